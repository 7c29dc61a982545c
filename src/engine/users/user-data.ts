import type { AccessLevel, UserData } from '../../backend/users.js'
import { arangoError } from '../../values/errors.js'
import { toValue } from '../../values/json.js'
import { isObject, type ValueObject } from '../../values/value.js'
import type { Account } from './account.js'
import { hashPassword, type PasswordHash } from './passwords.js'

const MAX_NAME_LENGTH = 256

/** What a new account has, and what replacing one resets it to. */
export const DEFAULT_DATA = { passwd: '', active: true, extra: {} }

interface AccountChanges {
  password?: PasswordHash
  active?: boolean
  extra?: ValueObject
}

export function checkUserName(name: unknown): asserts name is string {
  if (typeof name !== 'string' || name === '' || name.length > MAX_NAME_LENGTH || name.startsWith(':role:')) {
    throw arangoError('USER_INVALID_NAME', `invalid user name: it must be 1 to ${MAX_NAME_LENGTH} characters`)
  }
}

export function checkLevel(level: unknown): asserts level is AccessLevel {
  if (level !== 'rw' && level !== 'ro' && level !== 'none') {
    throw arangoError('BAD_PARAMETER', "the access level must be 'rw', 'ro' or 'none'")
  }
}

export function checkUserData({ passwd, active, extra }: UserData): void {
  const refuse = (message: string): never => {
    throw arangoError('BAD_PARAMETER', message)
  }
  if (passwd != null && typeof passwd !== 'string') refuse("'passwd' must be a string")
  if (active != null && typeof active !== 'boolean') refuse("'active' must be a boolean")
  if (extra != null && !isObject(extra)) refuse("'extra' must be an object")
}

/** Hashing is slow, so it happens here, before the write lock is taken. */
export function prepareChanges(data: UserData, defaults: UserData = {}): AccountChanges {
  checkUserData(data)
  const passwd = data.passwd ?? defaults.passwd
  const active = data.active ?? defaults.active
  const extra = toValue(data.extra ?? defaults.extra ?? null)
  return {
    ...(typeof passwd === 'string' && { password: hashPassword(passwd) }),
    ...(typeof active === 'boolean' && { active }),
    ...(isObject(extra) && { extra }),
  }
}

export function applyChanges(account: Account, { password, active, extra }: AccountChanges): Account {
  if (password) account.authData.simple = password
  if (password || active === false) delete account.authData.sessionKey
  if (active !== undefined) account.authData.active = active
  if (extra) account.userData = extra
  return account
}

export const emptyAccount = (user: string): Account => ({
  user,
  source: 'LOCAL',
  authData: { active: true },
  databases: {},
})
