import type { DatabaseGrants, Users } from '../backend/users.js'
import type { Reporter } from './reporter.js'
import { isRefusal } from './site.js'

/**
 * The access levels that were granted on single collections. Dropping a collection clears them, so a user
 * who was kept out of it would get into the one that replaces it.
 */
export class CollectionGrants {
  #byUser: Map<string, Record<string, DatabaseGrants>> | undefined

  constructor(
    private readonly users: Users,
    private readonly reporter: Reporter,
  ) {}

  /** Runs `replace`, and then grants again what was granted on the collection before. */
  keepThrough<T>(database: string, collection: string, replace: () => T): T {
    const byUser = (this.#byUser ??= this.#read())
    const result = replace()
    for (const [user, grants] of byUser) {
      const level = grants[database]?.collections?.[collection]
      if (level !== 'rw' && level !== 'ro' && level !== 'none') continue
      try {
        this.users.grant(user, level, database, collection)
      } catch (error) {
        if (!isRefusal(error)) throw error
        this.reporter.note(
          `only an administrator can put back the access levels on '${collection}' of '${database}'`,
        )
      }
    }
    return result
  }

  /** One who is not an administrator sees only their own. */
  #read(): Map<string, Record<string, DatabaseGrants>> {
    return new Map(this.users.list().map(({ user }) => [user, this.users.grants(user)]))
  }
}
