import type { Backend, NewUser } from '../../backend/backend.js'
import { ROOT_USER, WILDCARD, type AccessLevel, type Users } from '../../backend/users.js'
import { arangoError } from '../../values/errors.js'
import { isObject } from '../../values/value.js'
import { effectiveLevel, levelWithoutCode } from './access-levels.js'
import { clearGrant, hasGrant, setGrant } from './account.js'
import { Accounts, type OutsideTransaction } from './accounts.js'
import { AccountLogins } from './logins.js'
import { UserManager } from './manager.js'
import { checkUserData, checkUserName } from './user-data.js'

/** One thread's view of all users, and the engine's way to keep their grants in step with its databases. */
export class UserDirectory {
  readonly accounts: Accounts
  readonly logins: AccountLogins

  constructor(
    readonly superuser: Backend,
    outsideTransaction: OutsideTransaction,
    private readonly allowUserJavascript: boolean,
  ) {
    this.accounts = new Accounts(superuser, outsideTransaction)
    this.logins = new AccountLogins(this.accounts)
  }

  as(user: string | undefined): Users {
    return new UserManager(this, user)
  }

  accessLevel(user: string, database: string, collection?: string): AccessLevel {
    const account = this.accounts.find(user)
    if (!account) return 'none'
    return (this.allowUserJavascript ? effectiveLevel : levelWithoutCode)(account, database, collection)
  }

  checkNewUsers(users: unknown): void {
    if (users == null) return
    if (!Array.isArray(users) || !users.every(isObject)) {
      throw arangoError('HTTP_BAD_PARAMETER', "'users' must be an array of objects")
    }
    for (const user of users as Record<string, unknown>[]) {
      checkUserName(user.username ?? user.user)
      checkUserData(user)
    }
  }

  /** A listed user who exists already gets the rights, and keeps the password. */
  databaseCreated(database: string, creator: string | undefined, users?: readonly NewUser[] | null): void {
    const owners = new Set(creator === undefined ? [] : [creator])
    for (const data of users ?? []) {
      const name = data.username ?? (data as { user?: string }).user
      if (!this.accounts.find(name)) this.as(undefined).create(name, data)
      owners.add(name)
    }
    if (owners.size === 0 && this.accounts.find(ROOT_USER)) owners.add(ROOT_USER)
    for (const owner of owners) {
      this.accounts.change(owner, (account) => {
        setGrant(account, 'rw', database)
        setGrant(account, 'rw', database, WILDCARD)
      })
    }
  }

  databaseDropped(database: string): void {
    this.#forget(database)
  }

  collectionDropped(database: string, collection: string): void {
    this.#forget(database, collection)
  }

  #forget(database: string, collection?: string): void {
    for (const account of this.accounts.all().values()) {
      if (!hasGrant(account, database, collection)) continue
      this.accounts.change(account.user, (stored) => clearGrant(stored, database, collection))
    }
  }
}
