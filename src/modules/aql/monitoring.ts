import type { QueryMonitor } from '../../backend/query-monitor.js'
import { isObject, type ValueObject } from '../../values/value.js'
import { expectObject, optionsOf } from '../arguments.js'
import { currentDatabase } from '../scope.js'

const monitor = (): QueryMonitor => currentDatabase().queries.monitor

const changesOf = (changes: unknown): ValueObject | undefined =>
  changes === undefined ? undefined : expectObject(changes, 'properties')

const reachOf = (options: unknown): { allDatabases: boolean } => ({
  allDatabases: Boolean(optionsOf(options).all),
})

/** The exports of `@arangodb/aql/queries`. */
export const createQueries = (): object => ({
  properties: (changes?: unknown) => monitor().trackingProperties(changesOf(changes)),
  current: (options?: unknown) => monitor().current(reachOf(options)),
  slow: (options?: unknown) => monitor().slow(reachOf(options)),
  clearSlow: (options?: unknown) => monitor().clearSlow(reachOf(options)),
  /** Takes an id, or an entry of `current()`. */
  kill: (query: unknown) => monitor().kill(String(isObject(query) ? query.id : query), reachOf(query)),
})

/** The exports of `@arangodb/aql/cache`. */
export const createResultCache = (): object => ({
  properties: (changes?: unknown) => monitor().resultCacheProperties(changesOf(changes)),
  toArray: () => monitor().resultCacheEntries(),
  clear: () => monitor().clearResultCache(),
})

/** The exports of `@arangodb/aql/plan-cache`. */
export const createPlanCache = (): object => ({
  toArray: () => monitor().planCacheEntries(),
  clear: () => monitor().clearPlanCache(),
})
