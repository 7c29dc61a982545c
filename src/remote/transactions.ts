import type {
  StreamTransaction,
  TransactionOptions,
  Transactions,
  TransactionStatus,
} from '../backend/transactions.js'
import { ArangoError, arangoError } from '../values/errors.js'
import { path, type Method } from './http/api.js'
import type { Link } from './link.js'

interface State {
  result: { id: string; status: TransactionStatus }
}

class RemoteTransaction implements StreamTransaction {
  constructor(
    private readonly link: Link,
    readonly id: string,
    private readonly writes: readonly string[] = [],
  ) {}

  status(): TransactionStatus {
    return this.#call('GET').result.status
  }

  run<T>(action: () => T): T {
    const { site, database, transactionId: outer } = this.link
    site.transactions.set(database, this.id)
    try {
      return action()
    } finally {
      if (outer === undefined) site.transactions.delete(database)
      else site.transactions.set(database, outer)
    }
  }

  commit(): void {
    this.link.changingDocuments(this.writes, () => this.#call('PUT'))
  }

  abort(): void {
    this.#call('DELETE')
  }

  /** A commit that was repeated elsewhere could report a failure although the first had succeeded. */
  #call(method: Method): State {
    return this.link.call(method, path`/_api/transaction/${this.id}`, { isRepeatable: method !== 'PUT' })
  }
}

/** All are stream transactions. A coordinator passes a request on to the one that holds its transaction. */
export class RemoteTransactions implements Transactions {
  constructor(private readonly link: Link) {}

  run<T>(options: TransactionOptions, action: () => T): T {
    if (this.link.transactionId !== undefined) throw arangoError('TRANSACTION_NESTED')
    const transaction = this.begin(options)
    let result: T
    try {
      result = transaction.run(action)
    } catch (error) {
      abandon(transaction)
      throw error
    }
    transaction.commit()
    return result
  }

  /** Callers count on no other writer coming between their reads and their writes. */
  atomically<T>(writeCollections: string[], action: () => T): T {
    return this.link.transactionId === undefined
      ? this.run({ collections: { exclusive: writeCollections } }, action)
      : action()
  }

  begin({ collections: given, ...options }: TransactionOptions): StreamTransaction {
    const { link } = this
    const named = (names: string[] = []): string[] =>
      names.map((name) => link.site.dialect.collectionName(link.database, name))
    const collections = {
      read: named(given.read),
      write: named(given.write),
      exclusive: named(given.exclusive),
    }
    const { result } = link.call<State>('POST', '/_api/transaction/begin', {
      body: { ...options, collections },
    })
    return new RemoteTransaction(link, result.id, [...collections.write, ...collections.exclusive])
  }

  get(id: string): StreamTransaction {
    const transaction = new RemoteTransaction(this.link, id)
    this.link.lookUp(`transaction ${id}`, () => transaction.status())
    return transaction
  }

  list(): { id: string; state: TransactionStatus }[] {
    return this.link.call<{ transactions: { id: string; state: TransactionStatus }[] }>(
      'GET',
      '/_api/transaction',
    ).transactions
  }
}

/** The action's error is the one to report. A server that cannot be told aborts when the transaction has been idle. */
function abandon(transaction: StreamTransaction): void {
  try {
    transaction.abort()
  } catch (error) {
    if (!(error instanceof ArangoError)) throw error
  }
}
