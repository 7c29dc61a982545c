import { inspect } from 'node:util'
import type { QueryOptions, QueryRequest } from '../../backend/queries.js'
import { isObject, setAttribute, type ValueObject } from '../../values/value.js'
import { badParameter, optionalNumber, optionsOf } from '../arguments.js'
import { databaseOf, type ScopeSource } from '../scope.js'
import type { ArangoQueryCursor } from './cursor.js'
import { queryRequestOf, queryTextOf, runQuery } from './query-request.js'

/** A query that is put together step by step, and can be run many times. */
export class ArangoStatement {
  readonly #scope: ScopeSource
  #query: string
  #bindVars: Record<string, unknown>
  #options: QueryOptions

  constructor(scope: ScopeSource, data: unknown) {
    const { query, bindVars, options } = queryRequestOf(data)
    this.#scope = scope
    this.#query = query
    this.#bindVars = { ...optionsOf(bindVars) }
    this.#options = options ?? {}
  }

  /** Takes a name and a value, or an object that replaces all values. */
  bind(name: unknown, value?: unknown): void {
    if (isObject(name) && value === undefined) {
      this.#bindVars = { ...name }
    } else if (typeof name === 'string' || typeof name === 'number') {
      setAttribute(this.#bindVars, String(name), value)
    } else {
      throw badParameter('bind expects a name and a value, or one object with all values')
    }
  }

  getBindVariables(): Record<string, unknown> {
    return this.#bindVars
  }

  getQuery(): string {
    return this.#query
  }

  setQuery(query: unknown): void {
    this.#query = queryTextOf(query)
  }

  getOptions(): QueryOptions {
    return this.#options
  }

  setOptions(options: unknown): void {
    const { count, batchSize, cache } = this.#options
    this.#options = { count, batchSize, ...(cache === undefined ? {} : { cache }), ...optionsOf(options) }
  }

  getCount(): boolean {
    return Boolean(this.#options.count)
  }

  setCount(count: unknown): void {
    this.#options.count = Boolean(count)
  }

  getCache(): boolean | undefined {
    return this.#options.cache
  }

  setCache(cache: unknown): void {
    this.#options.cache = Boolean(cache)
  }

  getBatchSize(): number | null {
    return optionalNumber(this.#options.batchSize) ?? null
  }

  setBatchSize(size: number): void {
    if (size >= 1) this.#options.batchSize = Math.floor(size)
  }

  execute(): ArangoQueryCursor {
    return runQuery(databaseOf(this.#scope()), this.#request())
  }

  explain(options?: unknown): ValueObject {
    return databaseOf(this.#scope()).queries.explain(this.#request(options))
  }

  parse(): ValueObject {
    const { parsed, ...description } = databaseOf(this.#scope()).queries.parse(this.#query)
    return description
  }

  toString(): string {
    return '[object ArangoStatement]'
  }

  [inspect.custom](): string {
    return this.toString()
  }

  #request(options?: unknown): QueryRequest {
    return {
      query: this.#query,
      bindVars: this.#bindVars,
      options: { ...this.#options, ...optionsOf(options) },
    }
  }
}
