import type { ValueObject } from '../values/value.js'

/** Query tracking and the query caches, across all threads. Shapes are those of the HTTP API. */
export interface QueryMonitor {
  trackingProperties(changes?: ValueObject): ValueObject
  current(options?: { allDatabases?: boolean }): ValueObject[]
  slow(options?: { allDatabases?: boolean }): ValueObject[]
  clearSlow(options?: { allDatabases?: boolean }): void
  /** Throws QUERY_NOT_FOUND. */
  kill(id: string, options?: { allDatabases?: boolean }): void
  resultCacheProperties(changes?: ValueObject): ValueObject
  resultCacheEntries(): ValueObject[]
  clearResultCache(): void
  planCacheEntries(): ValueObject[]
  clearPlanCache(): void
}
