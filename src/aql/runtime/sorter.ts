import { compareValues } from '../../values/compare.js'
import type { Value } from '../../values/value.js'
import type { Run } from './run.js'
import { Tally } from './tally.js'

/** With a limit, rows are sorted and cut when there are twice as many as needed, and this many more. */
const SLACK = 64

const compare = (a: Value, b: Value): number =>
  typeof a === 'number' && typeof b === 'number' ? a - b : compareValues(a, b)

/** A stable sort of rows that start with their keys. It keeps no more than it needs for the first `limit`. */
export class Sorter {
  readonly #rows: Value[][] = []
  readonly #tally: Tally
  /** The last of the best rows, once there are enough. */
  #worst: Value[] | undefined
  #count = 0

  constructor(
    private readonly run: Run,
    /** For each key, 1 to ascend or -1 to descend. */
    private readonly signs: readonly number[],
    private readonly limit = Infinity,
  ) {
    this.#tally = new Tally(run)
  }

  /** Whether the first key alone rules a row out, so that it need not be built. */
  rejects(key: Value): boolean {
    return this.#worst !== undefined && this.signs[0]! * compare(key, this.#worst[0] ?? null) > 0
  }

  add(row: Value[]): void {
    if (this.#worst && this.#compareRows(row, this.#worst) >= 0) return
    if (!this.#worst) this.#tally.add(row)
    if (this.#rows.push(row) >= 2 * this.limit + SLACK) this.#worst = this.#cut().at(-1)
  }

  finish(): Value[][] {
    this.#tally.release()
    return this.#cut()
  }

  #cut(): Value[][] {
    this.#rows.sort(this.#compareRows)
    if (this.#rows.length > this.limit) this.#rows.length = this.limit
    return this.#rows
  }

  readonly #compareRows = (a: Value[], b: Value[]): number => {
    if ((++this.#count & 0xfff) === 0) this.run.checkpoint()
    for (let key = 0; key < this.signs.length; key++) {
      const order = compare(a[key] as Value, b[key] as Value)
      if (order !== 0) return order * this.signs[key]!
    }
    return 0
  }
}
