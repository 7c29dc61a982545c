import type { ValueObject } from '../values/value.js'
import type { Database } from './database.js'
import type { Users } from './users.js'

export const SYSTEM_DATABASE = '_system'

export interface NewUser {
  username: string
  passwd?: string
  active?: boolean
  extra?: ValueObject
}

export interface CreateDatabaseOptions {
  /** Cluster options such as `sharding` and `replicationFactor`. */
  options?: ValueObject
  users?: NewUser[]
}

/**
 * Where data lives, as seen by one thread and one user. Every call is synchronous and fails with an
 * `ArangoError`. Arguments may come straight from a request or a service: a backend validates them.
 */
export interface Backend {
  /** Whose rights apply. Undefined is the superuser, who may do everything. */
  readonly user: string | undefined
  readonly users: Users
  /** The same backend under another user's rights. Cheap enough to call for each request. */
  as(user: string | undefined): Backend
  /** Cheap enough to call for each request. Throws ARANGO_DATABASE_NOT_FOUND. */
  database(name: string): Database
  /** The databases that this user can access, sorted. */
  databaseNames(): string[]
  createDatabase(name: string, options?: CreateDatabaseOptions): void
  dropDatabase(name: string): void
  /** Fills an empty directory with a data folder that holds all databases, while writers go on. */
  backUp(directory: string): void
  /**
   * For what each of several nodes does at its start: runs `action` while no other node runs its own, with all
   * that those have committed in view. A backend without other nodes to ask need not have it.
   */
  inTurn?<T>(action: () => T | Promise<T>): Promise<T>
  /** Releases this thread's connections, for all users. */
  close(): void
}
