import type { Database } from '../../backend/database.js'
import type { QueryOptions } from '../../backend/queries.js'
import { GRAPHS, USER_FUNCTIONS } from '../../backend/system-collections.js'
import type { Users } from '../../backend/users.js'
import type { ValueObject } from '../../values/value.js'

/** One database as one user sees it. */
export interface MonitoredDatabase {
  readonly database: Database
  /** Differs from that of an earlier database with the same name. */
  readonly id: string
  /** Undefined is the superuser. */
  readonly user: string | undefined
  readonly users: Pick<Users, 'accessLevel'>
  /** Differs after a change to the collections or their indexes, and is the same on every thread. */
  schemaVersion(): number
}

export interface MonitoredQuery {
  readonly query: string
  readonly bindVars: ValueObject
  readonly options: QueryOptions
}

export const canRead = (
  { database, user, users }: MonitoredDatabase,
  collections: readonly string[],
): boolean =>
  user === undefined || collections.every((name) => users.accessLevel(user, database.name, name) !== 'none')

export const administers = ({ user, users }: MonitoredDatabase, databaseName: string): boolean =>
  user === undefined || users.accessLevel(user, databaseName) === 'rw'

/** Changes whenever a plan made before may no longer be right. */
export const catalogVersion = (view: MonitoredDatabase): string =>
  [view.schemaVersion(), view.database.changeToken(GRAPHS), view.database.changeToken(USER_FUNCTIONS)].join()
