import type { QueryCursor } from '../../backend/queries.js'
import type { Value, ValueObject } from '../../values/value.js'
import { ResultSet } from './result-set.js'

const STREAM_BATCH_SIZE = 1000

/** The rows of a query. Unless it streams, all of them are in `_documents`, which services read. */
export class ArangoQueryCursor extends ResultSet {
  _documents: Value[]
  readonly _countTotal: number | undefined
  _current = 0
  readonly #source: QueryCursor
  #batchSize: number | undefined
  #streaming: boolean

  constructor(source: QueryCursor) {
    super()
    this.#source = source
    this.#streaming = source.count === undefined
    this._countTotal = source.count
    this._documents = source.count ? source.take(source.count) : []
  }

  hasNext(): boolean {
    while (this._current >= this._documents.length) {
      if (!this.#streaming || !this.#source.hasMore()) return false
      this._documents = this.#source.take(this.#batchSize ?? STREAM_BATCH_SIZE)
      this._current = 0
    }
    return true
  }

  next(): Value | undefined {
    return this.hasNext() ? this._documents[this._current++] : undefined
  }

  toArray(): Value[] {
    if (this.#streaming) return [...this]
    const rest = this._documents.slice(this._current)
    this._current = this._documents.length
    return rest
  }

  count(): number | undefined {
    return this._countTotal
  }

  getExtra(): ValueObject {
    return this.#source.extra()
  }

  get _extra(): ValueObject {
    return this.getExtra()
  }

  get _cached(): boolean {
    return this.#source.cached
  }

  getBatchSize(): number | undefined {
    return this.#batchSize
  }

  setBatchSize(size: number): void {
    if (size >= 1) this.#batchSize = Math.floor(size)
  }

  /** The query has run already. Old code calls this all the same. */
  execute(): this {
    return this
  }

  dispose(): void {
    this.#source.dispose()
    this.#streaming = false
    this._documents = []
  }

  /** The attributes that clients find when a service sends a cursor inside another value. */
  toJSON(): object {
    const { _documents, _countTotal, _cached, _extra, _current } = this
    return {
      _documents,
      _countTotal,
      _skip: 0,
      _limit: null,
      _cached,
      _extra,
      _countQuery: _countTotal,
      _current,
      _stop: _documents.length,
    }
  }

  override toString(): string {
    const count = this._countTotal === undefined ? '' : `, count: ${this._countTotal}`
    return `[object ArangoQueryCursor${count}, results cached: ${this._cached}]`
  }
}
