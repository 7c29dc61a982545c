import { SYSTEM_DATABASE } from '../../backend/backend.js'
import type { QueryMonitor } from '../../backend/query-monitor.js'
import { arangoError } from '../../values/errors.js'
import type { ValueObject } from '../../values/value.js'
import { PlanList } from './plan-list.js'
import { ResultCache } from './result-cache.js'
import { abridge } from './running-queries.js'
import {
  RESULT_CACHE_DEFAULTS,
  SharedSettings,
  TRACKING_DEFAULTS,
  type ResultCacheSettings,
  type TrackingSettings,
} from './settings.js'
import type { Monitor } from './share.js'
import { hashOf } from './shared-records.js'
import { describeQuery, TrackedQuery, type TrackerParts } from './tracker.js'
import { administers, type MonitoredDatabase, type MonitoredQuery } from './view.js'

interface Reach {
  allDatabases?: boolean | undefined
}

const SERVER_GROUP = 0
const CACHE_MODES = ['off', 'on', 'demand']

/** Tracking and caches of one database. A user who does not administer it sees and kills only their own queries. */
export class DatabaseMonitor implements QueryMonitor {
  readonly results: ResultCache
  readonly plans: PlanList
  readonly #group: number
  readonly #trackerParts: TrackerParts
  readonly #tracking: SharedSettings<TrackingSettings>
  readonly #caching: SharedSettings<ResultCacheSettings>

  constructor(
    private readonly monitor: Monitor,
    private readonly view: MonitoredDatabase,
  ) {
    this.#group = hashOf(view.id)
    this.#trackerParts = { running: monitor.running, slow: monitor.slow, group: this.#group }
    this.#tracking = new SharedSettings(monitor.settings, this.#group, TRACKING_DEFAULTS)
    this.#caching = new SharedSettings(monitor.settings, SERVER_GROUP, RESULT_CACHE_DEFAULTS)
    this.results = new ResultCache(monitor.results, this.#caching, view, this.#group)
    this.plans = new PlanList(monitor.plans, view, this.#group)
  }

  /** The caller must `finish` what this returns. */
  track({ query, bindVars, options }: MonitoredQuery): TrackedQuery {
    const settings = this.#tracking.current
    const limit = settings.maxQueryStringLength
    return new TrackedQuery(this.#trackerParts, settings, {
      database: this.view.database.name,
      user: this.view.user ?? '',
      query: query.length > limit ? `${query.slice(0, limit)}... (${query.length - limit})` : query,
      bindVars: settings.enabled && settings.trackBindVars ? abridge(bindVars) : {},
      stream: options.stream === true,
      startedAt: Date.now(),
    })
  }

  trackingProperties(changes?: ValueObject): ValueObject {
    if (changes) {
      this.#assertAdministers(this.view.database.name)
      this.#tracking.change(changes)
    }
    return { ...this.#tracking.current }
  }

  current(reach: Reach = {}): ValueObject[] {
    const { database } = this.view
    const isEverywhere = this.#groupOf(reach) === undefined
    const running = this.monitor.running
      .list()
      .filter((query) => isEverywhere || query.database === database.name)
    return this.#visible(running.map((query) => describeQuery(query, 'executing')))
  }

  slow(reach: Reach = {}): ValueObject[] {
    return this.#visible(this.monitor.slow.list(this.#groupOf(reach)).map(({ head }) => head))
  }

  clearSlow(reach: Reach = {}): void {
    this.#assertAdministers(this.view.database.name)
    this.monitor.slow.clear(this.#groupOf(reach))
  }

  kill(id: string, reach: Reach = {}): void {
    if (!this.current(reach).some((query) => query.id === id)) {
      throw arangoError('QUERY_NOT_FOUND', `no query with the id '${id}' is running`)
    }
    this.monitor.running.kill(Number(id))
  }

  resultCacheProperties(changes?: ValueObject): ValueObject {
    if (changes) {
      this.#assertAdministers(this.view.database.name)
      if (typeof changes.mode === 'string' && !CACHE_MODES.includes(changes.mode)) {
        throw arangoError('BAD_PARAMETER', `mode must be one of ${CACHE_MODES.join(', ')}`)
      }
      const before = JSON.stringify(this.#caching.current)
      this.#caching.change(changes)
      if (JSON.stringify(this.#caching.current) !== before) this.monitor.results.clear()
    }
    return { ...this.#caching.current }
  }

  resultCacheEntries(): ValueObject[] {
    return this.results.entries()
  }

  clearResultCache(): void {
    this.#assertAdministers(this.view.database.name)
    this.monitor.results.clear(this.#group)
  }

  planCacheEntries(): ValueObject[] {
    return this.plans.entries()
  }

  clearPlanCache(): void {
    this.#assertAdministers(this.view.database.name)
    this.monitor.clearPlans(this.#group)
  }

  /** Undefined stands for all databases. */
  #groupOf({ allDatabases }: Reach): number | undefined {
    if (!allDatabases) return this.#group
    if (this.view.database.name !== SYSTEM_DATABASE) throw arangoError('ARANGO_USE_SYSTEM_DATABASE')
    this.#assertAdministers(SYSTEM_DATABASE)
    return undefined
  }

  #visible(queries: ValueObject[]): ValueObject[] {
    const { view } = this
    return administers(view, view.database.name) ? queries : queries.filter(({ user }) => user === view.user)
  }

  #assertAdministers(databaseName: string): void {
    if (administers(this.view, databaseName)) return
    throw arangoError('FORBIDDEN', `this needs write access to database '${databaseName}'`)
  }
}
