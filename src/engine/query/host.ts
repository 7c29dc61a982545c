import type { Catalog, DataSource } from '../../aql/data-source.js'
import type { QueryOptions } from '../../backend/queries.js'
import type { Monitor, MonitoredDatabase } from '../monitor/index.js'

export interface QueryNeeds {
  readonly reads: readonly string[]
  readonly writes: readonly string[]
  /** The session stays open between calls, while other work goes on. Such a query writes nothing. */
  readonly outlivesCall: boolean
  readonly options: QueryOptions
}

/** The transaction of one query, or its part in the transaction that is running already. */
export interface QuerySession {
  readonly source: DataSource
  /** Exactly one of the two is called. */
  commit(): void
  /** Takes back the query's own writes. */
  rollback(): void
}

/** What queries need from one database, as one user sees it. */
export interface QueryHost extends MonitoredDatabase {
  readonly monitor: Monitor
  /** For planning, which happens outside any session. */
  readonly catalog: Catalog
  /** While true, the result cache is not used and a cursor does not stream. */
  isInTransaction(): boolean
  /** Checks the user's rights, and takes the write lock if there are `writes`. */
  begin(needs: QueryNeeds): QuerySession
}
