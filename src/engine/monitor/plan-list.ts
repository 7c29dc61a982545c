import type { PreparedQuery } from '../../aql/prepared-query.js'
import { timestamp } from '../../values/time.js'
import type { ValueObject } from '../../values/value.js'
import { hashOf, type SharedRecords } from './shared-records.js'
import { canRead, catalogVersion, type MonitoredDatabase, type MonitoredQuery } from './view.js'

export interface PlanHead {
  readonly catalogVersion: string
  readonly dataSources: string[]
  readonly entry: ValueObject
}

const MAX_PLANS = 128

/**
 * Each thread caches the plans of all its queries. This is the list that the API shows of them, which as
 * in ArangoDB holds the queries that set `usePlanCache`.
 */
export class PlanList {
  constructor(
    private readonly records: SharedRecords<PlanHead>,
    private readonly view: MonitoredDatabase,
    private readonly group: number,
  ) {}

  /** Returns the `planCacheKey` if the plan was listed already. */
  note(prepared: PreparedQuery, { query, options }: MonitoredQuery): string | undefined {
    if (!options.usePlanCache) return undefined
    const bindVars = prepared.pinnedBindVars
    const fullCount = options.fullCount ?? false
    const key = hashOf(JSON.stringify([query, bindVars, fullCount]))
    const version = catalogVersion(this.view)
    if (this.records.hit(this.group, key, (head) => head.catalogVersion === version)) return String(key)

    const entry = { query, queryHash: hashOf(query), bindVars, fullCount, created: timestamp(Date.now()) }
    const dataSources = [...new Set([...prepared.reads, ...prepared.writes])]
    this.records.put(this.group, key, { catalogVersion: version, dataSources, entry }, { records: MAX_PLANS })
    return undefined
  }

  entries(): ValueObject[] {
    const version = catalogVersion(this.view)
    return this.records
      .list(this.group)
      .filter(({ head }) => head.catalogVersion === version && canRead(this.view, head.dataSources))
      .map(({ key, head, hits, size }) => ({
        hash: String(key),
        ...head.entry,
        dataSources: head.dataSources,
        hits,
        memoryUsage: size,
      }))
  }
}
