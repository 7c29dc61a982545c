import type { QueryCursor, QueryRequest } from '../backend/queries.js'
import { ArangoError } from '../values/errors.js'
import type { Value, ValueObject } from '../values/value.js'
import { path } from './http/api.js'
import type { Link } from './link.js'

interface Batch {
  result: Value[]
  hasMore: boolean
  id?: string
  count?: number
  cached?: boolean
  extra?: ValueObject
  planCacheKey?: string
}

const STREAM_BATCH_SIZE = 1000
const BATCH_SIZE = 10_000
const TTL_SECONDS = 300

/** A query's rows, fetched batch by batch as they are taken. */
export class RemoteCursor implements QueryCursor {
  readonly count: number | undefined
  readonly cached: boolean
  readonly planCacheKey: string | undefined
  #batch: Batch
  #position = 0
  #extra: ValueObject
  #failure: Error | undefined

  constructor(
    private readonly link: Link,
    { query, bindVars, options = {} }: QueryRequest,
  ) {
    const { count, batchSize, ttl, memoryLimit, allowRetry, options: nested, ...others } = options
    // A streaming query would occupy its transaction, which must serve one request at a time, until its last row.
    const stream = options.stream === true && link.transactionId === undefined
    const first = link.transact<Batch>('POST', '/_api/cursor', {
      body: {
        query,
        bindVars: bindVars ?? undefined,
        count: !stream,
        batchSize: stream ? STREAM_BATCH_SIZE : BATCH_SIZE,
        ttl: Math.max(typeof ttl === 'number' ? ttl : 0, TTL_SECONDS),
        memoryLimit,
        options: { ...others, stream },
      },
    })
    this.#batch = first
    this.#extra = first.extra ?? {}
    this.count = options.stream ? undefined : first.count
    this.cached = first.cached ?? false
    this.planCacheKey = first.planCacheKey
  }

  hasMore(): boolean {
    while (this.#position >= this.#batch.result.length) {
      const { hasMore, id = '' } = this.#batch
      if (!hasMore) return false
      // If a batch is lost, asking again must not go on with the one after it.
      if (this.#failure) throw this.#failure
      try {
        this.#batch = this.link.call<Batch>('POST', path`/_api/cursor/${id}`)
      } catch (error) {
        throw (this.#failure = error as Error)
      }
      this.#position = 0
      this.#extra = this.#batch.extra ?? this.#extra
    }
    return true
  }

  take(limit: number): Value[] {
    const parts: Value[][] = []
    for (let missing = limit; missing > 0 && this.hasMore();) {
      const part = this.#batch.result.slice(this.#position, this.#position + missing)
      this.#position += part.length
      missing -= part.length
      parts.push(part)
    }
    return parts.flat()
  }

  extra(): ValueObject {
    return this.#extra
  }

  dispose(): void {
    const { hasMore, id = '' } = this.#batch
    this.#batch = { result: [], hasMore: false }
    try {
      if (hasMore) this.link.send('DELETE', path`/_api/cursor/${id}`)
    } catch (error) {
      // A server that cannot be told drops the cursor when its time is up.
      if (!(error instanceof ArangoError)) throw error
    }
  }
}
