import { SYSTEM_DATABASE } from '../../backend/backend.js'
import {
  ROOT_USER,
  WILDCARD,
  type AccessLevel,
  type AccessTokens,
  type DatabaseGrants,
  type Logins,
  type UserData,
  type UserInfo,
  type Users,
} from '../../backend/users.js'
import { compareStrings } from '../../values/collation.js'
import { arangoError, isError } from '../../values/errors.js'
import { mergeObjects } from '../../values/merge.js'
import { AccountAccessTokens } from './access-tokens.js'
import { clearGrant, grantedLevel, infoOf, setGrant, type Account } from './account.js'
import type { Accounts } from './accounts.js'
import type { UserDirectory } from './directory.js'
import {
  applyChanges,
  checkLevel,
  checkUserName,
  DEFAULT_DATA,
  emptyAccount,
  prepareChanges,
} from './user-data.js'

/** The accounts, as far as one user may see and change them. */
export class UserManager implements Users {
  readonly #accounts: Accounts

  constructor(
    private readonly directory: UserDirectory,
    private readonly actor: string | undefined,
  ) {
    this.#accounts = directory.accounts
  }

  get logins(): Logins {
    return this.directory.logins
  }

  get accessTokens(): AccessTokens {
    return new AccountAccessTokens(this.#accounts, (user) => this.#requireAccessTo(user))
  }

  accessLevel(user: string, database: string, collection?: string): AccessLevel {
    return this.directory.accessLevel(user, database, collection)
  }

  list(): UserInfo[] {
    const seesAll = this.#isAdministrator()
    return [...this.#accounts.all().values()]
      .filter((account) => seesAll || account.user === this.actor)
      .map(infoOf)
      .sort((a, b) => compareStrings(a.user, b.user))
  }

  exists(user: string): boolean {
    this.#requireAccessTo(user)
    return this.#accounts.find(user) !== undefined
  }

  ensureRoot(password?: string): boolean {
    this.#requireAdministrator()
    if (!this.#accounts.find(ROOT_USER)) {
      const root = emptyAccount(ROOT_USER)
      setGrant(root, 'rw', SYSTEM_DATABASE)
      setGrant(root, 'rw', WILDCARD)
      setGrant(root, 'rw', WILDCARD, WILDCARD)
      try {
        this.#accounts.add(root)
      } catch (error) {
        // Another node has started at the same time.
        if (!isError(error, 'USER_DUPLICATE')) throw error
        this.#accounts.reload()
      }
    }
    // An unchanged password is left alone, so that root's sessions outlive a restart.
    if (password !== undefined && this.logins.verify(ROOT_USER, password) === undefined) {
      this.update(ROOT_USER, { passwd: password })
    }
    return this.#accounts.get(ROOT_USER).authData.simple !== undefined
  }

  get(user: string): UserInfo {
    this.#requireAccessTo(user)
    return infoOf(this.#accounts.get(user))
  }

  create(user: string, data: UserData = {}): UserInfo {
    this.#requireAdministrator()
    checkUserName(user)
    const account = applyChanges(emptyAccount(user), prepareChanges(data, DEFAULT_DATA))
    this.#accounts.add(account)
    return infoOf(account)
  }

  replace(user: string, data: UserData): UserInfo {
    this.#requireAccessTo(user)
    const changes = prepareChanges(data, DEFAULT_DATA)
    return this.#accounts.change(user, (account) => {
      // Root keeps its rights, or a change of password would leave nobody to give them back.
      if (user !== ROOT_USER) account.databases = {}
      return infoOf(applyChanges(account, changes))
    })
  }

  update(user: string, data: UserData): UserInfo {
    this.#requireAccessTo(user)
    const changes = prepareChanges(data)
    return this.#accounts.change(user, (account) => {
      const extra = changes.extra && mergeObjects(account.userData ?? {}, changes.extra)
      return infoOf(applyChanges(account, { ...changes, ...(extra && { extra }) }))
    })
  }

  remove(user: string): void {
    this.#requireAdministrator()
    if (user === ROOT_USER) throw arangoError('FORBIDDEN', 'the root user cannot be removed')
    this.#accounts.remove(user)
  }

  grant(user: string, level: unknown, database: string, collection?: string): void {
    this.#requireAdministrator()
    checkLevel(level)
    this.#checkTarget(database, collection)
    if (level !== 'rw') protectRoot(user, database, collection)
    this.#accounts.change(user, (account) => setGrant(account, level, database, collection))
  }

  revoke(user: string, database: string, collection?: string): void {
    this.#requireAdministrator()
    protectRoot(user, database, collection)
    this.#accounts.change(user, (account) => clearGrant(account, database, collection))
  }

  grants(user: string): Record<string, DatabaseGrants> {
    this.#requireAccessTo(user)
    const account = this.#accounts.get(user)
    const visible = this.directory.superuser.as(this.#isAdministrator() ? undefined : user).databaseNames()
    return {
      ...Object.fromEntries(visible.map((database) => [database, this.#grantsIn(account, database)])),
      [WILDCARD]: { permission: grantedLevel(account, WILDCARD) ?? 'none' },
    }
  }

  #grantsIn(account: Account, database: string): DatabaseGrants {
    const collections = this.directory.superuser.database(database).collections()
    const names = collections.map((collection) => collection.info().name)
    return {
      permission: grantedLevel(account, database) ?? 'undefined',
      collections: {
        ...Object.fromEntries(
          names.map((name) => [name, grantedLevel(account, database, name) ?? 'undefined']),
        ),
        [WILDCARD]: grantedLevel(account, database, WILDCARD) ?? 'none',
      },
    }
  }

  #checkTarget(database: string, collection: string | undefined): void {
    const namesCollection = collection !== undefined && collection !== WILDCARD
    if (database === WILDCARD) {
      if (namesCollection)
        throw arangoError('BAD_PARAMETER', 'a grant on a collection must name its database')
      return
    }
    const found = this.directory.superuser.database(database)
    if (!namesCollection) return
    if (collection.startsWith('_')) {
      throw arangoError('FORBIDDEN', 'the access level of a system collection cannot be changed')
    }
    found.collection(collection)
  }

  #isAdministrator(): boolean {
    return this.actor === undefined || this.accessLevel(this.actor, SYSTEM_DATABASE) === 'rw'
  }

  #requireAdministrator(): void {
    if (!this.#isAdministrator())
      throw arangoError('FORBIDDEN', 'managing users needs write access to _system')
  }

  #requireAccessTo(user: string): void {
    if (user !== this.actor) this.#requireAdministrator()
  }
}

function protectRoot(user: string, database: string, collection: string | undefined): void {
  if (user === ROOT_USER && database === SYSTEM_DATABASE && collection === undefined) {
    throw arangoError('FORBIDDEN', "root's access to _system cannot be lowered")
  }
}
