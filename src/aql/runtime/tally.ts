import type { Value } from '../../values/value.js'
import type { Run } from './run.js'

const POINTER_BYTES = 8
const HEADER_BYTES = 24
const SAMPLED_ELEMENTS = 8
const SAMPLED_DEPTH = 4
/** One value in so many is measured, and stands for those after it. */
const SAMPLE_INTERVAL = 16

/** Estimates the size of a value, without the parts that it shares with `previous`. */
function sizeOf(value: Value, previous: Value | undefined, depth: number): number {
  if (value === previous || value === null) return POINTER_BYTES
  if (typeof value === 'string') return HEADER_BYTES + value.length
  if (typeof value !== 'object') return POINTER_BYTES
  const parts = Array.isArray(value) ? value : Object.values(value)
  if (depth === SAMPLED_DEPTH || parts.length === 0) return HEADER_BYTES + parts.length * POINTER_BYTES
  const before = Array.isArray(previous)
    ? previous
    : typeof previous === 'object'
      ? Object.values(previous ?? {})
      : []
  const sampled = depth === 0 && parts.length <= 64 ? parts.length : Math.min(parts.length, SAMPLED_ELEMENTS)
  let bytes = 0
  for (let position = 0; position < sampled; position++)
    bytes += sizeOf(parts[position] ?? null, before[position], depth + 1)
  return HEADER_BYTES + Math.round((bytes * parts.length) / sampled)
}

/** Counts the memory of the values that one step holds against the query's limit. */
export class Tally {
  #bytes = 0
  #count = 0
  #typicalSize = 0
  #previous: Value | undefined

  constructor(
    private readonly run: Run,
    /** What holding a value costs beyond the value. */
    private readonly overhead = 0,
  ) {}

  add(value: Value): void {
    if (this.#count < SAMPLE_INTERVAL || this.#count % SAMPLE_INTERVAL === 0) {
      this.#typicalSize = sizeOf(value, this.#previous, 0) + this.overhead
    }
    this.#previous = value
    this.#count++
    this.#bytes += this.#typicalSize
    this.run.hold(this.#typicalSize)
  }

  release(): void {
    this.run.hold(-this.#bytes)
    this.#bytes = 0
  }
}

/** Rows or results, counted while they are gathered. */
export class Gathering<T extends Value = Value> {
  readonly values: T[] = []
  readonly #tally: Tally

  constructor(run: Run) {
    this.#tally = new Tally(run)
  }

  add(value: T): void {
    this.#tally.add(value)
    this.values.push(value)
  }

  finish(): T[] {
    this.#tally.release()
    return this.values
  }
}
