import type { PositionReader } from '../../../store/store.js'
import { KnownRows } from './known-rows.js'

/**
 * What the lookups of one thread have read, for all databases. It holds nothing that no query has asked for, so
 * no query waits for it to be filled. Once it has taken in `limit` bytes, it starts anew.
 */
export class RowCache {
  readonly #collections = new Map<string, KnownRows>()
  #bytes = 0

  constructor(private readonly limit: number) {}

  /** The rows as of a snapshot, or undefined if they have moved past that. `key` names the collection among all databases. */
  rowsAt(
    key: string,
    collection: number,
    reader: PositionReader,
    changeCount: number,
  ): KnownRows | undefined {
    if (this.limit === 0) return undefined
    if (this.#bytes > this.limit) {
      this.#collections.clear()
      this.#bytes = 0
    }
    let rows = this.#collections.get(key)
    if (!rows || (rows.changeCount < changeCount && !rows.catchUp(reader, changeCount))) {
      rows = new KnownRows(collection, changeCount, (bytes) => (this.#bytes += bytes))
      this.#collections.set(key, rows)
    }
    return rows.changeCount === changeCount ? rows : undefined
  }
}
