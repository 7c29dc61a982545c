import type {
  AtomicOptions,
  StreamTransaction,
  TransactionOptions,
  Transactions,
  TransactionStatus,
} from '../../backend/transactions.js'
import { arangoError } from '../../values/errors.js'
import type { Rights } from '../rights.js'
import type { Session } from '../session.js'
import { Declaration } from './declaration.js'
import { Stream } from './stream.js'
import type { Transaction } from './transaction.js'

export class EngineTransactions implements Transactions {
  constructor(
    private readonly session: Session,
    private readonly rights: Rights,
  ) {}

  run<T>(options: TransactionOptions, action: () => T): T {
    if (this.session.transaction) throw arangoError('TRANSACTION_NESTED', 'nested transactions detected')
    const declaration = this.#declare(options)
    const run = (transaction: Transaction): T => {
      declaration.configure(transaction)
      return action()
    }
    const { writable: collections, lockTimeout } = declaration
    return collections.length > 0
      ? this.session.write({ collections, lockTimeout }, run)
      : this.session.read(run)
  }

  atomically<T>(writeCollections: string[], action: () => T, { isRepeatable }: AtomicOptions = {}): T {
    const { writable: collections } = this.#declare({ collections: { write: writeCollections } })
    return this.session.writeWhole({ collections, mode: isRepeatable ? 'optimistic' : 'exclusive' }, () =>
      action(),
    )
  }

  begin(options: TransactionOptions): StreamTransaction {
    const stream = new Stream(this.session, this.rights.user, this.#declare(options))
    this.session.engine.streams.add(stream)
    return stream
  }

  get(id: string): StreamTransaction {
    return this.session.engine.streams.get(id, this.session, this.rights.user)
  }

  list(): { id: string; state: TransactionStatus }[] {
    const ids = this.session.engine.shared.streams.ids(this.session.id, this.rights.user)
    return ids.map((id) => ({ id, state: 'running' }))
  }

  #declare(options: TransactionOptions): Declaration {
    return new Declaration(options, this.session, this.rights)
  }
}
