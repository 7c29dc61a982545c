import { WILDCARD, type AccessLevel, type Users } from '../backend/users.js'
import { expectText } from './arguments.js'
import { currentScope } from './scope.js'

/** The level that applies. Throws unless the user exists and the caller may see the account. */
export function levelOf(users: Users, user: string, database: string, collection?: string): AccessLevel {
  users.get(user)
  return users.accessLevel(user, database, collection)
}

/** The databases that the user can access, with the level that applies. */
export function databaseLevels(users: Users, user: string): Record<string, AccessLevel> {
  const levels = Object.keys(users.grants(user))
    .filter((database) => database !== WILDCARD)
    .map((database) => [database, users.accessLevel(user, database)] as const)
  return Object.fromEntries(levels.filter(([, level]) => level !== 'none'))
}

const users = (): Users => currentScope().backend.users

/** The exports of `@arangodb/users`. */
export const createUsers = (): object => ({
  save: (user: string, passwd?: unknown, active?: unknown, extra?: unknown) =>
    users().create(user, { passwd, active, extra }),
  replace: (user: string, passwd?: unknown, active?: unknown, extra?: unknown) =>
    users().replace(user, { passwd, active, extra }),
  update: (user: string, passwd?: unknown, active?: unknown, extra?: unknown) =>
    users().update(user, { passwd, active, extra }),
  remove: (user: string) => users().remove(user),
  document: (user: string) => users().get(user),
  exists: (user: string) => users().exists(user),
  all: () => users().list(),
  isValid: (user: unknown, password: unknown) =>
    typeof user === 'string' &&
    typeof password === 'string' &&
    users().logins.verify(user, password) === user,
  currentUser: () => currentScope().backend.user ?? null,
  isAuthActive: () => currentScope().host.authenticationEnabled,
  /** Every thread follows changes to the accounts by itself. */
  reload: () => {},
  grantDatabase: (user: string, database: string, level: unknown = 'rw') =>
    users().grant(user, level, database),
  revokeDatabase: (user: string, database: string) => users().revoke(user, database),
  grantCollection: (user: string, database: string, collection: unknown, level: unknown = 'rw') =>
    users().grant(user, level, database, expectText(collection, 'the collection')),
  revokeCollection: (user: string, database: string, collection: unknown) =>
    users().revoke(user, database, expectText(collection, 'the collection')),
  permission: (user: string, database?: string, collection?: string) =>
    database === undefined ? databaseLevels(users(), user) : levelOf(users(), user, database, collection),
  permissionFull: (user: string) => users().grants(user),
})
