import { inspect } from 'node:util'
import type { Value } from '../../values/value.js'

/** What cursors and simple queries have in common: rows that can be read once, front to back. */
export abstract class ResultSet implements Iterable<Value> {
  /** Tells a response to send the rows. */
  get isArangoResultSet(): boolean {
    return true
  }

  abstract hasNext(): boolean
  /** Undefined after the last row. */
  abstract next(): Value | undefined
  /** The rows that have not been read yet. */
  abstract toArray(): Value[]
  abstract dispose(): void
  abstract toString(): string

  *[Symbol.iterator](): Iterator<Value> {
    while (this.hasNext()) yield this.next() ?? null
  }

  [inspect.custom](): string {
    return this.toString()
  }
}
