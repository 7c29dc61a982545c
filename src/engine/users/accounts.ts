import { SYSTEM_DATABASE, type Backend } from '../../backend/backend.js'
import type { Collection } from '../../backend/collection.js'
import { allDocuments } from '../../backend/documents.js'
import { USERS } from '../../backend/system-collections.js'
import { resultOf } from '../../backend/write-outcome.js'
import { ArangoError, arangoError } from '../../values/errors.js'
import { isObject } from '../../values/value.js'
import type { Account } from './account.js'

/** Runs reads on committed data, whatever transaction the thread is in. */
export type OutsideTransaction = <T>(action: () => T) => T

const isAccount = (document: unknown): document is Account =>
  isObject(document) && typeof document.user === 'string' && isObject(document.authData)

const userNotFound = (name: string): ArangoError => arangoError('USER_NOT_FOUND', `user not found: ${name}`)

/** The documents of `_users`. Reads come from a copy in memory that follows the commits of every thread. */
export class Accounts {
  #committed = new Map<string, Account>()
  #changeToken: number | undefined

  constructor(
    private readonly superuser: Backend,
    private readonly outsideTransaction: OutsideTransaction,
  ) {}

  all(): ReadonlyMap<string, Account> {
    const token = this.superuser.database(SYSTEM_DATABASE).changeToken(USERS)
    if (token !== this.#changeToken) {
      this.#committed = this.outsideTransaction(() => this.#read())
      this.#changeToken = token
    }
    return this.#committed
  }

  /** For when another node's commit is known to be ahead of the change token. */
  reload(): void {
    this.#changeToken = undefined
  }

  find(name: string): Account | undefined {
    return this.all().get(name)
  }

  get(name: string): Account {
    const account = this.find(name)
    if (!account) throw userNotFound(name)
    return account
  }

  add(account: Account): void {
    this.#write((stored) => {
      if (stored.has(account.user)) throw arangoError('USER_DUPLICATE', `duplicate user: ${account.user}`)
      resultOf(this.#collection().insert([account]))
    })
  }

  /** Lets `edit` change the account in place, under the write lock, and stores it. */
  change<T>(name: string, edit: (account: Account) => T): T {
    return this.#write((stored) => {
      const account = stored.get(name)
      if (!account) throw userNotFound(name)
      const result = edit(account)
      resultOf(this.#collection().replace([account]))
      return result
    })
  }

  remove(name: string): void {
    this.#write((stored) => {
      const account = stored.get(name)
      if (!account) throw userNotFound(name)
      resultOf(this.#collection().remove([account]))
    })
  }

  #write<T>(action: (stored: Map<string, Account>) => T): T {
    const { transactions } = this.superuser.database(SYSTEM_DATABASE)
    return transactions.atomically([USERS], () => action(this.#read()))
  }

  #read(): Map<string, Account> {
    const documents = allDocuments(this.#collection())
    return new Map(documents.filter(isAccount).map((account) => [account.user, account]))
  }

  #collection(): Collection {
    return this.superuser.database(SYSTEM_DATABASE).collection(USERS)
  }
}
