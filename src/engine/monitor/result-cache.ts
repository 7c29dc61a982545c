import type { PreparedQuery } from '../../aql/prepared-query.js'
import { timestamp } from '../../values/time.js'
import type { Value, ValueObject } from '../../values/value.js'
import type { ResultCacheSettings, SharedSettings } from './settings.js'
import { hashOf, type SharedRecords } from './shared-records.js'
import { canRead, catalogVersion, type MonitoredDatabase, type MonitoredQuery } from './view.js'

interface QueryResult {
  readonly rows: Value[]
  readonly extra: ValueObject
}

/** The place of one query in the cache. */
interface CachePlace {
  /** A fresh copy of the stored result, if it is still valid. */
  readonly hit: QueryResult | undefined
  store(result: QueryResult): void
}

type Sources = Pick<PreparedQuery, 'reads' | 'readsUnlisted'>

export interface ResultHead extends Sources {
  /** The text that the key is the hash of. */
  readonly identity: string
  readonly dataVersion: string
  readonly entry: ValueObject
}

/** Results that all threads share. An entry is valid while the change tokens of its collections stay the same. */
export class ResultCache {
  constructor(
    private readonly records: SharedRecords<ResultHead>,
    private readonly settings: SharedSettings<ResultCacheSettings>,
    private readonly view: MonitoredDatabase,
    private readonly group: number,
  ) {}

  /** Undefined for a query that the cache does not take. Call it before the query's snapshot is taken. */
  placeOf(prepared: PreparedQuery, { query, bindVars, options }: MonitoredQuery): CachePlace | undefined {
    const { mode, includeSystem, maxEntrySize, maxResults, maxResultsSize } = this.settings.current
    const isWanted = mode === 'on' ? options.cache !== false : mode === 'demand' && options.cache === true
    if (
      !isWanted ||
      options.stream ||
      options.profile ||
      !prepared.deterministic ||
      prepared.writes.length > 0
    )
      return
    const { reads, readsUnlisted } = prepared
    if (!includeSystem && reads.some((name) => name.startsWith('_'))) return
    const collections = this.#collectionsOf(prepared)
    if (!canRead(this.view, collections)) return

    const identity = JSON.stringify([query, bindVars, options.fullCount ?? false, options.optimizer])
    const key = hashOf(identity)
    const dataVersion = this.#dataVersion(collections)
    const startedAt = Date.now()
    const found = this.records.hit(
      this.group,
      key,
      (head) => head.identity === identity && head.dataVersion === dataVersion,
    )
    return {
      hit: found && (JSON.parse(found.body) as QueryResult),
      store: ({ rows, extra }) => {
        if (Array.isArray(extra.warnings) && extra.warnings.length > 0) return
        if (rows.length > maxEntrySize) return
        const body = JSON.stringify({ rows, extra })
        if (Buffer.byteLength(body) > Math.min(maxEntrySize, maxResultsSize)) return
        const runTime = (Date.now() - startedAt) / 1000
        const entry = { query, bindVars, results: rows.length, runTime, started: timestamp(startedAt) }
        const head = { identity, dataVersion, reads, readsUnlisted, entry }
        this.records.put(this.group, key, head, { records: maxResults, bytes: maxResultsSize }, body)
      },
    }
  }

  entries(): ValueObject[] {
    return this.records.list(this.group).flatMap(({ key, head, size, hits }) => {
      const collections = this.#collectionsOf(head)
      if (!canRead(this.view, collections) || head.dataVersion !== this.#dataVersion(collections)) return []
      return { hash: String(key), ...head.entry, size, hits, dataSources: [...head.reads] }
    })
  }

  #collectionsOf({ reads, readsUnlisted }: Sources): readonly string[] {
    return readsUnlisted
      ? this.view.database.collections().map((collection) => collection.info().name)
      : reads
  }

  /** It holds the names too, since users who may read different collections must not share a traversal's result. */
  #dataVersion(collections: readonly string[]): string {
    const tokens = collections.map((name) => this.view.database.changeToken(name))
    return JSON.stringify([catalogVersion(this.view), collections, tokens])
  }
}
