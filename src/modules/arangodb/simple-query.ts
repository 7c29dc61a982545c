import type { QueryOptions, QueryRequest } from '../../backend/queries.js'
import type { Value } from '../../values/value.js'
import { badParameter } from '../arguments.js'
import { aql, type AqlQuery } from './aql.js'
import type { CollectionHandle } from './collection-handle.js'
import type { ArangoQueryCursor } from './cursor.js'
import { runQuery } from './query-request.js'
import { ResultSet } from './result-set.js'
import type { Selection } from './selections.js'

/** How a simple query was refined by `skip`, `limit` and `distance`. */
interface Refinement {
  readonly skip: number
  readonly limit: number | undefined
  readonly distanceName: string | undefined
}

const UNREFINED: Refinement = { skip: 0, limit: undefined, distanceName: undefined }

export const requestOn = (
  collection: CollectionHandle,
  { query, bindVars }: AqlQuery,
  options?: QueryOptions,
): QueryRequest => ({ query, bindVars: { ...bindVars, '@collection': collection.info().name }, options })

export function expectCount(value: unknown, name: string): number {
  const count = typeof value === 'string' ? Number(value) : value
  if (typeof count !== 'number' || !(count >= 0)) throw badParameter(`${name} must be a non-negative number`)
  return Math.min(Math.floor(count), Number.MAX_SAFE_INTEGER)
}

/** A query on one collection. It runs when its first row is asked for. */
export class SimpleQuery extends ResultSet {
  readonly #collection: CollectionHandle
  readonly #select: (refinement: Refinement) => Selection
  readonly #refinement: Refinement
  #cursor: ArangoQueryCursor | undefined
  #batchSize: number | undefined

  constructor(
    collection: CollectionHandle,
    select: (refinement: Refinement) => Selection,
    refinement = UNREFINED,
  ) {
    super()
    this.#collection = collection
    this.#select = select
    this.#refinement = refinement
  }

  /** `skip` and `limit` apply in the order of their calls, and each gives a new query. */
  skip(count: unknown): SimpleQuery {
    const { skip, limit } = this.#refinement
    const more = expectCount(count ?? 0, 'skip')
    return this.#refined({
      skip: skip + more,
      limit: limit === undefined ? undefined : Math.max(0, limit - more),
    })
  }

  limit(count: unknown): SimpleQuery {
    if (count === undefined || count === null) return this.#refined({})
    return this.#refined({ limit: Math.min(expectCount(count, 'limit'), this.#refinement.limit ?? Infinity) })
  }

  /** Makes a geo query add each document's distance in metres. */
  distance(name = 'distance'): SimpleQuery {
    return this.#refined({ distanceName: name })
  }

  clone(): SimpleQuery {
    return new SimpleQuery(this.#collection, this.#select, this.#refinement)
  }

  /** The AQL query that this one stands for. */
  toRequest(): QueryRequest {
    const { skip, limit } = this.#refinement
    const window = this.#isWindowed()
      ? aql`LIMIT ${skip}, ${limit ?? Number.MAX_SAFE_INTEGER - skip}`
      : undefined
    return requestOn(this.#collection, aql`${this.#select(this.#refinement)} ${window} RETURN doc`)
  }

  execute(batchSize?: number): void {
    if (batchSize !== undefined) this.setBatchSize(batchSize)
    this.#rows()
  }

  hasNext(): boolean {
    return this.#rows().hasNext()
  }

  next(): Value | undefined {
    return this.#rows().next()
  }

  toArray(): Value[] {
    return this.#rows().toArray()
  }

  get _documents(): Value[] {
    return this.#rows()._documents
  }

  /** The number of matches. Only with `true` do `skip` and `limit` count. */
  count(applyWindow = false): number {
    if (applyWindow || !this.#isWindowed()) return this.#rows().count() ?? 0
    const counting = aql`${this.#select(this.#refinement)} COLLECT WITH COUNT INTO total RETURN total`
    return runQuery(this.#collection.database(), requestOn(this.#collection, counting)).next() as number
  }

  getBatchSize(): number | undefined {
    return this.#batchSize
  }

  setBatchSize(size: number): void {
    if (size >= 1) this.#batchSize = Math.floor(size)
  }

  dispose(): void {
    this.#cursor?.dispose()
    this.#cursor = undefined
  }

  toJSON(): object {
    const { skip, limit = null } = this.#refinement
    const _collection = { _id: this.#collection.info().id, _dbName: this.#collection.databaseName }
    return { _collection, _skip: skip, _limit: limit, _execution: this.#cursor ?? null }
  }

  override toString(): string {
    return `[object SimpleQuery on "${this.#collection.info().name}"]`
  }

  #isWindowed(): boolean {
    return this.#refinement.skip > 0 || this.#refinement.limit !== undefined
  }

  #rows(): ArangoQueryCursor {
    return (this.#cursor ??= runQuery(this.#collection.database(), this.toRequest()))
  }

  #refined(changes: Partial<Refinement>): SimpleQuery {
    if (this.#cursor) throw badParameter('a simple query cannot be changed once it has run')
    return new SimpleQuery(this.#collection, this.#select, { ...this.#refinement, ...changes })
  }
}
