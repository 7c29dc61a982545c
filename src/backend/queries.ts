import type { Value, ValueObject } from '../values/value.js'
import type { QueryMonitor } from './query-monitor.js'

/** The `options` of `POST /_api/cursor`. Those not named here are accepted and ignored. */
export interface QueryOptions {
  /** Computes rows as they are taken, over a snapshot. Otherwise the query runs to its end at once. */
  stream?: boolean
  fullCount?: boolean
  failOnWarning?: boolean
  maxWarningCount?: number
  maxRuntime?: number
  memoryLimit?: number
  profile?: boolean | number
  cache?: boolean
  usePlanCache?: boolean
  allPlans?: boolean
  optimizer?: { rules?: string[] }
  [other: string]: unknown
}

export interface QueryRequest {
  query: string
  /** Any JavaScript values, taken as `JSON.stringify` would take them. */
  bindVars?: unknown
  options?: QueryOptions | undefined
}

export interface QueryWarning extends ValueObject {
  code: number
  message: string
}

export interface RuleInfo extends ValueObject {
  name: string
  description: string
}

export interface QueryCursor {
  /** The number of rows, unless the query streams. */
  readonly count: number | undefined
  /** Whether the rows came from the result cache. */
  readonly cached: boolean
  readonly planCacheKey?: string | undefined
  hasMore(): boolean
  /** The next rows, at most `limit`. The caller may change them. */
  take(limit: number): Value[]
  /** `warnings`, `stats`, and `profile` and `plan` if asked for. Complete once the last row is taken. */
  extra(): ValueObject
  dispose(): void
}

export interface Queries {
  readonly monitor: QueryMonitor
  run(request: QueryRequest): QueryCursor
  /** The body of `POST /_api/query`, without `error` and `code`. */
  parse(query: string): ValueObject
  /** The body of `POST /_api/explain`, without `error` and `code`. */
  explain(request: QueryRequest): ValueObject
  /** The body of `GET /_api/query/rules`. */
  rules(): RuleInfo[]
  /** The entries of `GET /_api/aql-builtin`. */
  builtinFunctions(): ValueObject[]
}

/** How many documents `NEAR` gives without a limit. */
export const DEFAULT_NEAR_LIMIT = 100
