import type { Catalog, DataSource } from '../../aql/data-source.js'
import type { DatabaseMonitor } from '../monitor/index.js'

/** A snapshot that outlasts a call. Whoever opens it must close it. */
export interface OpenSource {
  readonly source: DataSource
  close(): void
}

/** What queries need of one database, for one user on one thread. */
export interface QueryContext {
  readonly monitor: DatabaseMonitor
  /** For planning. It needs no transaction. */
  readonly catalog: Catalog
  /** Differs when a plan made before may no longer be right, and after the plan cache was cleared. */
  catalogVersion(): string
  /** Whether the caller is inside a transaction, or inside another query. */
  isInTransaction(): boolean
  /** Runs `action` over one snapshot, or in the caller's transaction. The source ends with the call. */
  read<T>(action: (source: DataSource) => T): T
  /**
   * Like `read`, but it may write to `collections`, and a throw takes back all its writes. Where writers run
   * in parallel, an `action` that loses a race is run again, so it must start from nothing each time.
   */
  write<T>(collections: readonly string[], action: (source: DataSource) => T): T
  /** For a streaming cursor that only reads. It is no part of the caller's transaction. */
  openSnapshot(): OpenSource
}
