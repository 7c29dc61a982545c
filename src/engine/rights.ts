import type { AccessLevel } from '../backend/users.js'
import { arangoError } from '../values/errors.js'
import type { UserDirectory } from './users/directory.js'

/** What one user may do in one database. The superuser, who has no name, may do everything. */
export class Rights {
  constructor(
    private readonly directory: UserDirectory,
    readonly user: string | undefined,
    private readonly database: string,
  ) {}

  canRead(collection?: string): boolean {
    return this.#level(collection) !== 'none'
  }

  assertCanRead(collection: string): void {
    if (this.canRead(collection)) return
    throw arangoError(
      'FORBIDDEN',
      `forbidden: user '${this.user}' has no access to collection '${collection}'`,
    )
  }

  assertCanWrite(collection: string): void {
    if (this.#level(collection) === 'rw') return
    this.assertCanRead(collection)
    throw arangoError('ARANGO_READ_ONLY', `read only: user '${this.user}' cannot write to '${collection}'`)
  }

  /** To create, change or drop collections and indexes, or in `_system` databases. */
  assertCanAdminister(collection?: string): void {
    if (this.#level() === 'rw' && this.#level(collection) === 'rw') return
    const target = `database '${this.database}'${collection === undefined ? '' : ` and collection '${collection}'`}`
    throw arangoError('FORBIDDEN', `forbidden: this needs write access to ${target}`)
  }

  #level(collection?: string): AccessLevel {
    return this.user === undefined ? 'rw' : this.directory.accessLevel(this.user, this.database, collection)
  }
}
