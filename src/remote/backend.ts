import { SYSTEM_DATABASE, type Backend, type CreateDatabaseOptions } from '../backend/backend.js'
import type { Database } from '../backend/database.js'
import type { Users } from '../backend/users.js'
import { arangoError, notImplemented } from '../values/errors.js'
import { isDatabaseName } from '../values/names.js'
import { RemoteDatabase } from './database.js'
import { path, type Api, type Credentials } from './http/api.js'
import { Link, type Site } from './link.js'
import { RemoteLogins } from './logins.js'
import { USERS } from './recent.js'
import { RemoteUsers } from './users.js'

interface Origin {
  readonly site: Site
  /** Those of the connection. They stand for the superuser. */
  readonly credentials: Credentials
  /** A database that the connection's user can access. Questions about the whole server go through it. */
  readonly home: string
}

/** A server behind ArangoDB's HTTP API. */
export class RemoteBackend implements Backend {
  readonly user: string | undefined

  constructor(
    private readonly origin: Origin,
    readonly logins = new RemoteLogins(new Link(origin.site, origin.credentials, undefined, origin.home)),
    user?: string,
  ) {
    this.user = user
  }

  get users(): Users {
    const { home } = this.origin
    return new RemoteUsers(this.#link(home), this.#observer(home), this.logins)
  }

  as(user: string | undefined): RemoteBackend {
    return user === this.user ? this : new RemoteBackend(this.origin, this.logins, user)
  }

  /** For routes that the interface lacks. */
  api(database: string): Api {
    return this.#link(database)
  }

  database(name: string): Database {
    if (name !== SYSTEM_DATABASE && !isDatabaseName(name)) throw arangoError('ARANGO_DATABASE_NOT_FOUND')
    const observer = this.#observer(name)
    observer.lookUp('exists', () => observer.call('GET', '/_api/database/current'))
    return new RemoteDatabase(this.#link(name), observer)
  }

  databaseNames(): string[] {
    const { user, origin } = this
    const names = this.#observer(origin.home).call<{ result: string[] }>('GET', '/_api/database/user').result
    return names.filter((name) => user === undefined || this.users.accessLevel(user, name) !== 'none').sort()
  }

  createDatabase(name: string, options?: CreateDatabaseOptions): void {
    const link = this.#link(SYSTEM_DATABASE)
    link.changingCatalog(() => link.call('POST', '/_api/database', { body: { ...options, name } }))
  }

  dropDatabase(name: string): void {
    const link = this.#link(SYSTEM_DATABASE)
    link.changingCatalog(() => link.call('DELETE', path`/_api/database/${name}`))
  }

  backUp(): void {
    throw notImplemented('a backup of data that ArangoDB keeps; use its own tools')
  }

  /** Idle sockets close by themselves, and keep no thread alive. */
  close(): void {}

  #observer(database: string): Link {
    return new Link(this.origin.site, this.origin.credentials, undefined, database)
  }

  #link(database: string): Link {
    const { user } = this
    if (user === undefined) return this.#observer(database)
    const credentials: Credentials = {
      authorization: () => this.#credentialsOf(user, database).authorization(),
      refusal: (...where) => this.#credentialsOf(user, database).refusal(...where),
    }
    return new Link(this.origin.site, credentials, user, database)
  }

  /**
   * A task or job may run for a user who has not logged in on this thread. The connection's credentials stand in
   * only where they open nothing that is closed to the user.
   */
  #credentialsOf(user: string, database: string): Credentials {
    const own = this.logins.credentialsOf(user)
    if (own) return own
    const closed = this.origin.site.recent.get(USERS, JSON.stringify(['closed', user, database]), () =>
      this.#closedTo(user, database),
    )
    if (closed.length === 0) return this.origin.credentials
    throw arangoError(
      'FORBIDDEN',
      `ArangoDB needs the credentials of '${user}', who cannot write to '${closed[0]}', and only a request of that user brings them`,
    )
  }

  /** Of `_system`, the database and its collections, those that the user cannot write to. */
  #closedTo(user: string, database: string): string[] {
    const { users } = this.as(undefined)
    const databases = [SYSTEM_DATABASE, database].filter((name) => users.accessLevel(user, name) !== 'rw')
    if (databases.length > 0) return databases
    // The list shows a wildcard that was never set as "none", so each candidate is asked about.
    return Object.entries(users.grants(user)[database]?.collections ?? {})
      .filter(([, level]) => level === 'ro' || level === 'none')
      .map(([name]) => name)
      .filter((name) => users.accessLevel(user, database, name) !== 'rw')
  }
}
