import { getHeapStatistics } from 'node:v8'
import type { PositionReader } from '../../store/store.js'
import type { CollectionModel } from '../catalog/collection-model.js'
import type { Transaction } from '../transactions/transaction.js'
import { ColumnCache } from './columns/cache.js'
import type { ColumnTable } from './columns/table.js'
import { RowCache } from './rows/cache.js'
import type { KnownRows } from './rows/known-rows.js'

const DEFAULT_LIMIT = getHeapStatistics().heap_size_limit / 8

/** What one thread keeps in memory of the collections that its queries read. */
export class QueryCaches {
  readonly columns: ColumnCache
  readonly rows: RowCache

  /** The bytes for columns. Rows get half as many. */
  constructor(limit = DEFAULT_LIMIT) {
    this.columns = new ColumnCache(limit)
    this.rows = new RowCache(limit / 2)
  }
}

interface Parts {
  readonly database: number
  readonly transaction: Transaction
  readonly caches: QueryCaches
  /** Such a cursor adds nothing to the caches, since its memory must stay flat. */
  readonly isStreaming: boolean
}

/**
 * One collection as one transaction reads it by position, with the caches that match its snapshot. Ask for
 * them anew for each read, since other queries of the thread may run while this one is paused.
 */
export class PositionSource {
  readonly #key: string
  #changeCount: number | undefined

  constructor(
    readonly collection: CollectionModel,
    readonly store: PositionReader,
    readonly parts: Parts,
  ) {
    this.#key = `${parts.database}/${collection.id}`
  }

  columnTable(): ColumnTable | undefined {
    const { store, collection, parts } = this
    // A transaction that has written to the collection sees what no other does.
    if (parts.transaction.changed.has(collection.name)) return undefined
    this.#changeCount ??= store.changeCount(collection.id)
    return parts.caches.columns.tableAt(this.#key, collection.id, store, this.#changeCount)
  }

  /** A writer goes without, since what it looks up is about to change. */
  knownRows(): KnownRows | undefined {
    const { store, collection, parts } = this
    if (parts.isStreaming || parts.transaction.mayWrite(collection.name)) return undefined
    this.#changeCount ??= store.changeCount(collection.id)
    return parts.caches.rows.rowsAt(this.#key, collection.id, store, this.#changeCount)
  }
}
