import type { StreamTransaction, TransactionStatus } from '../../backend/transactions.js'
import { expectText } from '../arguments.js'
import { databaseOf, type Scope } from '../scope.js'
import { ArangoCollection } from './collection.js'
import type { ArangoQueryCursor } from './cursor.js'
import { queryRequestOf, runQuery } from './query-request.js'
import { transactionOptionsOf } from './transaction-options.js'

const COLLECTION_METHODS = [
  'count',
  'document',
  'exists',
  'insert',
  'name',
  'remove',
  'replace',
  'save',
  'truncate',
  'update',
] as const

type TransactionCollection = Pick<
  ArangoCollection,
  (typeof COLLECTION_METHODS)[number] | 'isArangoCollection'
>

interface TransactionState {
  id: string
  status: TransactionStatus
}

/** What `db._createTransaction` returns. It stays with the user and database that began it. */
export class ArangoTransaction {
  readonly #scope: Scope
  readonly #transaction: StreamTransaction

  constructor(scope: Scope, options: unknown) {
    this.#scope = { ...scope }
    this.#transaction = databaseOf(scope).transactions.begin(transactionOptionsOf(options))
  }

  id(): string {
    return this.#transaction.id
  }

  status(): TransactionState {
    return { id: this.id(), status: this.#transaction.status() }
  }

  running(): boolean {
    return this.#transaction.status() === 'running'
  }

  commit(): TransactionState {
    this.#transaction.commit()
    return this.status()
  }

  abort(): TransactionState {
    this.#transaction.abort()
    return this.status()
  }

  query(...args: Parameters<typeof queryRequestOf>): ArangoQueryCursor {
    return this.#transaction.run(() => runQuery(databaseOf(this.#scope), queryRequestOf(...args)))
  }

  collection(nameOrCollection: unknown): TransactionCollection {
    const name =
      nameOrCollection instanceof ArangoCollection
        ? nameOrCollection.name()
        : expectText(nameOrCollection, 'the collection name')
    const collection = new ArangoCollection(() => this.#scope, databaseOf(this.#scope).collection(name))
    const methods = COLLECTION_METHODS.map((method) => [
      method,
      (...args: unknown[]) =>
        this.#transaction.run((): unknown => Reflect.apply(collection[method], collection, args)),
    ])
    return { ...Object.fromEntries(methods), isArangoCollection: true } as TransactionCollection
  }
}
