import type { ValueObject } from '../values/value.js'

export type AccessLevel = 'rw' | 'ro' | 'none'

export const ROOT_USER = 'root'

/** Stands for every database, or every collection, that has no grant of its own. */
export const WILDCARD = '*'

export interface UserInfo extends ValueObject {
  user: string
  active: boolean
  extra: ValueObject
}

/** Checked by the backend: `passwd` is a string, `active` a boolean and `extra` an object. */
export interface UserData {
  passwd?: unknown
  active?: unknown
  extra?: unknown
}

/** What was granted, as opposed to what applies. */
export interface DatabaseGrants {
  permission: AccessLevel | 'undefined'
  collections?: Record<string, AccessLevel | 'undefined'>
}

export interface AccessTokenInfo extends ValueObject {
  id: number
  name: string
  fingerprint: string
  /** Seconds since 1970. */
  valid_until: number
  created_at: number
  active: boolean
}

export interface AccessTokens {
  list(user: string): AccessTokenInfo[]
  /** The only time that the token itself is shown. */
  create(user: string, name: unknown, validUntil: unknown): AccessTokenInfo & { token: string }
  remove(user: string, id: number): void
}

/** Whom a session token stands for. An undefined user is the superuser. */
export interface Identity {
  readonly user: string | undefined
}

/** Proving who one is. These calls need no rights. */
export interface Logins {
  /**
   * The name of the active user that the password or access token belongs to, or undefined.
   * With an access token, `user` may be empty. Slow, unless the same credentials were verified before.
   */
  verify(user: string, secret: string): string | undefined
  /** A JWT that ends after `seconds`, or as soon as the password or access token it came from does. */
  issueToken(user: string, secret: string, seconds: number): string | undefined
  /** A new JWT in place of a valid one, if that one ends soon. */
  renewToken(token: string, seconds: number): string | undefined
  /** Accepts the tokens issued here, and those that someone signed with `sharedSecret`. */
  verifyToken(token: string, sharedSecret?: string): Identity | undefined
}

/**
 * Accounts and their rights. Changing them needs write access to `_system`, except that users may
 * read their own account and change its password, extra data and access tokens.
 */
export interface Users {
  readonly logins: Logins
  readonly accessTokens: AccessTokens
  /** The level that applies after defaults and wildcards. Cheap enough to call for each operation. */
  accessLevel(user: string, database: string, collection?: string): AccessLevel
  /** The accounts that the current user may see, sorted by name. */
  list(): UserInfo[]
  exists(user: string): boolean
  /** Creates root if it is missing, and sets its password if one is given. Tells whether root has a password. */
  ensureRoot(password?: string): boolean
  /** Throws USER_NOT_FOUND, as does every other call that names a missing user. */
  get(user: string): UserInfo
  create(user: string, data?: UserData): UserInfo
  replace(user: string, data: UserData): UserInfo
  update(user: string, data: UserData): UserInfo
  remove(user: string): void
  /** Without `collection`, sets the level of the database itself. Both may be the wildcard. */
  grant(user: string, level: unknown, database: string, collection?: string): void
  revoke(user: string, database: string, collection?: string): void
  /** For each existing database and the wildcard. */
  grants(user: string): Record<string, DatabaseGrants>
}
