import { MAX_THREADS } from '../../backend/thread-ids.js'
import { isObject, type Value, type ValueObject } from '../../values/value.js'

/** What is known of a query when it starts. */
export interface QueryFacts {
  readonly database: string
  readonly user: string
  readonly query: string
  readonly bindVars: ValueObject
  readonly stream: boolean
  /** Milliseconds since the epoch. */
  readonly startedAt: number
}

export interface Progress {
  readonly modificationQuery: boolean
  readonly warnings: number
  readonly peakMemoryUsage: number
}

export interface RunningQuery extends QueryFacts, Progress {
  readonly id: number
  readonly isKilled: boolean
}

export interface RunningMemory {
  readonly slots: SharedArrayBuffer
  readonly texts: SharedArrayBuffer
}

const SLOTS = 2048
const TEXT_BYTES = 16 * 1024
const BIND_VALUE_BYTES = 4096
const MEMORY_STEP = 32 * 1024

// The fields of a slot fill one cache line. The id counter follows the last slot.
const [OWNER, ID, KILLED_ID, LENGTH, WRITES, WARNINGS, MEMORY, FIELDS] = [0, 1, 2, 3, 4, 5, 6, 16]
const LAST_ID = SLOTS * FIELDS

export const createRunningMemory = (): RunningMemory => ({
  slots: new SharedArrayBuffer((LAST_ID + 1) * Uint32Array.BYTES_PER_ELEMENT),
  texts: new SharedArrayBuffer(SLOTS * TEXT_BYTES),
})

/**
 * The running queries of all threads, without a lock. A thread fills a slot and sets its id last, and a
 * reader trusts what it read only if the id is still the same afterwards.
 */
export class RunningQueries {
  readonly #slots: Uint32Array
  readonly #texts: Buffer

  constructor(
    memory: RunningMemory,
    private readonly thread: number,
  ) {
    this.#slots = new Uint32Array(memory.slots)
    this.#texts = Buffer.from(memory.texts)
  }

  newId(): number {
    return Atomics.add(this.#slots, LAST_ID, 1) || this.newId()
  }

  /** Returns the query's slot, or undefined when all are taken. */
  add(id: number, facts: QueryFacts): number | undefined {
    const slot = this.#claim()
    if (slot === undefined) return undefined
    const base = slot * FIELDS
    this.#slots.fill(0, base + KILLED_ID, base + FIELDS)
    this.#slots[base + LENGTH] = this.#texts.write(encode(facts), slot * TEXT_BYTES, TEXT_BYTES)
    Atomics.store(this.#slots, base + ID, id)
    return slot
  }

  update(slot: number, { modificationQuery, warnings, peakMemoryUsage }: Progress): void {
    const base = slot * FIELDS
    this.#slots[base + WRITES] = Number(modificationQuery)
    this.#slots[base + WARNINGS] = warnings
    this.#slots[base + MEMORY] = peakMemoryUsage / MEMORY_STEP
  }

  remove(slot: number): void {
    Atomics.store(this.#slots, slot * FIELDS + ID, 0)
    Atomics.store(this.#slots, slot * FIELDS + OWNER, 0)
  }

  removeAllOfThread(): void {
    for (let slot = 0; slot < SLOTS; slot++) {
      if (this.#load(slot, OWNER) === this.thread + 1) this.remove(slot)
    }
  }

  /** The flag names the query, so it cannot hit a later one in the same slot. */
  kill(id: number): void {
    for (let slot = 0; slot < SLOTS; slot++) {
      if (this.#load(slot, ID) === id) Atomics.store(this.#slots, slot * FIELDS + KILLED_ID, id)
    }
  }

  isKilled(slot: number, id: number): boolean {
    return this.#load(slot, KILLED_ID) === id
  }

  list(): RunningQuery[] {
    const queries: RunningQuery[] = []
    for (let slot = 0; slot < SLOTS; slot++) {
      const id = this.#load(slot, ID)
      if (id === 0) continue
      const text = this.#texts.toString(
        'utf8',
        slot * TEXT_BYTES,
        slot * TEXT_BYTES + this.#load(slot, LENGTH),
      )
      const state = {
        id,
        isKilled: this.isKilled(slot, id),
        modificationQuery: this.#load(slot, WRITES) === 1,
        warnings: this.#load(slot, WARNINGS),
        peakMemoryUsage: this.#load(slot, MEMORY) * MEMORY_STEP,
      }
      if (this.#load(slot, ID) === id) queries.push({ ...(JSON.parse(text) as QueryFacts), ...state })
    }
    return queries.sort((a, b) => a.id - b.id)
  }

  #load(slot: number, field: number): number {
    return Atomics.load(this.#slots, slot * FIELDS + field)
  }

  #claim(): number | undefined {
    const first = (this.thread * SLOTS) / MAX_THREADS
    for (let tried = 0; tried < SLOTS; tried++) {
      const slot = (first + tried) % SLOTS
      if (Atomics.compareExchange(this.#slots, slot * FIELDS + OWNER, 0, this.thread + 1) === 0) return slot
    }
    return undefined
  }
}

function encode(facts: QueryFacts): string {
  const text = JSON.stringify(facts)
  if (Buffer.byteLength(text) <= TEXT_BYTES) return text
  const query = facts.query.slice(0, facts.query.length / 2)
  return encode({ ...facts, query, bindVars: {}, user: facts.user.slice(0, 256) })
}

/** Replaces large values, which would cost more to record than to use. */
export function abridge(bindVars: ValueObject): ValueObject {
  const fits = (value: Value): boolean => bytesLeftAfter(value, BIND_VALUE_BYTES) >= 0
  if (fits(bindVars)) return bindVars
  return Object.fromEntries(
    Object.entries(bindVars).map(([name, value]) => [name, fits(value) ? value : '<omitted>']),
  )
}

/** A rough measure that stops as soon as the budget is spent. */
function bytesLeftAfter(value: Value, budget: number): number {
  if (typeof value === 'string') return budget - value.length
  let left = budget - 8
  for (const part of Array.isArray(value) ? value : isObject(value) ? Object.values(value) : []) {
    if (left < 0) break
    left = bytesLeftAfter(part, left - 4)
  }
  return left
}
