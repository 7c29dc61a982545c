import type { AccessLevel, UserInfo } from '../../backend/users.js'
import { setAttribute, type ValueObject } from '../../values/value.js'
import type { PasswordHash } from './passwords.js'

interface Permissions {
  read?: boolean
  write?: boolean
}

interface CollectionGrant {
  permissions?: Permissions
}

interface DatabaseGrant extends CollectionGrant {
  collections?: Record<string, CollectionGrant>
}

export interface StoredAccessToken {
  id: number
  name: string
  fingerprint: string
  valid_until: number
  created_at: number
  hash: string
}

/** A document of `_users`, in ArangoDB's shape. */
export interface Account {
  _key?: string
  user: string
  source: string
  authData: {
    active: boolean
    /** Without it, no password opens the account. */
    simple?: PasswordHash
    /** Signs this user's JWTs. A new password removes it, which ends them all. */
    sessionKey?: string
    accessTokens?: StoredAccessToken[]
    lastAccessTokenId?: number
  }
  databases?: Record<string, DatabaseGrant>
  userData?: ValueObject
}

export const infoOf = (account: Account): UserInfo => ({
  user: account.user,
  active: account.authData.active,
  extra: structuredClone(account.userData ?? {}),
})

const own = <T>(record: Record<string, T> | undefined, name: string): T | undefined =>
  record && Object.hasOwn(record, name) ? record[name] : undefined

/** The level that was granted for exactly this name, if any. */
export function grantedLevel(
  account: Account,
  database: string,
  collection?: string,
): AccessLevel | undefined {
  const grant = own(account.databases, database)
  const permissions = (collection === undefined ? grant : own(grant?.collections, collection))?.permissions
  if (!permissions) return undefined
  if (permissions.write) return 'rw'
  return permissions.read ? 'ro' : 'none'
}

export function setGrant(account: Account, level: AccessLevel, database: string, collection?: string): void {
  const permissions = { read: level !== 'none', write: level === 'rw' }
  const grant = own(account.databases, database) ?? {}
  if (collection === undefined) grant.permissions = permissions
  else setAttribute((grant.collections ??= {}), collection, { permissions })
  setAttribute((account.databases ??= {}), database, grant)
}

/** Clearing a database's grant clears those of its collections too. */
export function clearGrant(account: Account, database: string, collection?: string): void {
  if (collection === undefined) delete account.databases?.[database]
  else delete own(account.databases, database)?.collections?.[collection]
}

export const hasGrant = (account: Account, database: string, collection?: string): boolean =>
  collection === undefined
    ? own(account.databases, database) !== undefined
    : grantedLevel(account, database, collection) !== undefined
