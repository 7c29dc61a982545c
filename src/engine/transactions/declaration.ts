import type { TransactionOptions } from '../../backend/transactions.js'
import { arangoError } from '../../values/errors.js'
import { isObject } from '../../values/value.js'
import type { CollectionModel } from '../catalog/collection-model.js'
import type { Rights } from '../rights.js'
import type { Session } from '../session.js'
import type { Transaction } from './transaction.js'

/** A transaction's options, checked against the schema and the user's rights. */
export class Declaration {
  /** These include the exclusive ones. */
  readonly writable: readonly CollectionModel[]
  readonly exclusive: readonly CollectionModel[]
  /** Undefined for the server's default. */
  readonly lockTimeout: number | undefined
  readonly #readable: readonly CollectionModel[]

  constructor(
    private readonly options: TransactionOptions,
    session: Session,
    rights: Rights,
  ) {
    const { collections, lockTimeout } = options
    if (!isObject(collections)) throw invalid("'collections' must be an object")
    if (lockTimeout !== undefined && !(lockTimeout >= 0))
      throw invalid("'lockTimeout' must be 0 or more seconds")
    const resolve = (names: unknown): CollectionModel[] =>
      [names ?? []].flat().map((name: unknown) => {
        if (typeof name !== 'string') throw invalid('collections are declared by their names')
        return session.schemaWith(name).get(name)
      })
    this.#readable = resolve(collections.read)
    this.exclusive = resolve(collections.exclusive)
    this.writable = [...new Set([...resolve(collections.write), ...this.exclusive])]
    this.lockTimeout = lockTimeout === 0 ? Infinity : lockTimeout
    for (const { name } of this.#readable) rights.assertCanRead(name)
    for (const { name } of this.writable) rights.assertCanWrite(name)
  }

  configure(transaction: Transaction, maxSize = Infinity): void {
    const { allowImplicit, waitForSync, maxTransactionSize } = this.options
    if (allowImplicit === false) transaction.readable = this.#readable
    transaction.waitForSync = waitForSync === true
    transaction.maxSize = Math.min(maxSize, maxTransactionSize || Infinity)
  }
}

const invalid = (problem: string): Error => arangoError('BAD_PARAMETER', `invalid transaction: ${problem}`)
