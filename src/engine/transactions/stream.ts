import { setTimeout as delay } from 'node:timers/promises'
import { newThreadBoundId } from '../../backend/thread-ids.js'
import type { StreamTransaction, TransactionStatus } from '../../backend/transactions.js'
import { Overlay } from '../../store/overlay/overlay.js'
import { arangoError } from '../../values/errors.js'
import type { CollectionModel } from '../catalog/collection-model.js'
import type { Session } from '../session.js'
import type { Declaration } from './declaration.js'
import { lostRace, replay } from './replay.js'
import type { Transaction } from './transaction.js'
import type { Claim } from './write-gate.js'

const MAX_SIZE = 512 * 1024 * 1024
const TURN_CHECK_MS = 5

/** A private write set over a snapshot. It holds no lock while it is open, unless it is exclusive. */
export class Stream implements StreamTransaction {
  readonly id: string
  readonly startedAt = Date.now()
  usedAt = this.startedAt
  #status: TransactionStatus = 'running'
  /** Undefined once the transaction has ended. */
  #open: { transaction: Transaction; overlay: Overlay; claim: Claim | undefined } | undefined
  readonly #listing: number

  constructor(
    readonly session: Session,
    readonly user: string | undefined,
    private readonly declaration: Declaration,
  ) {
    const { thread, shared } = session.engine
    const { writable, exclusive, lockTimeout } = declaration
    this.id = newThreadBoundId(thread)
    this.#listing = shared.streams.add(thread, session.id, user, this.id)
    let claim: Claim | undefined
    try {
      if (exclusive.length > 0) claim = session.claim({ collections: exclusive, lockTimeout })
      const transaction = session.openSnapshot(writable)
      declaration.configure(transaction, MAX_SIZE)
      transaction.assertUnraced = (collection, key) => this.#assertUnraced(transaction, collection, key)
      this.#open = { transaction, overlay: transaction.store as Overlay, claim }
    } catch (error) {
      claim?.release()
      shared.streams.remove(this.#listing)
      throw error
    }
  }

  status(): TransactionStatus {
    return this.#status
  }

  run<T>(action: () => T): T {
    if (!this.#open) {
      throw this.#status === 'aborted' ? arangoError('TRANSACTION_ABORTED') : this.#hasEnded()
    }
    try {
      return this.session.within(this.#open.transaction, action)
    } finally {
      this.usedAt = Date.now()
    }
  }

  awaitTurn(): Promise<void> | undefined {
    return this.#isKeptOut() ? this.#waitForTurn() : undefined
  }

  commit(): void {
    if (this.#status === 'committed') return
    if (!this.#open) throw this.#hasEnded()
    const { transaction, overlay, claim } = this.#open
    const { writable, lockTimeout } = this.declaration
    const collections = writable.filter(({ name }) => transaction.changed.has(name))
    try {
      if (collections.length > 0) {
        this.session.writeApart({ collections, mode: 'optimistic', lockTimeout, claim }, (target) => {
          target.waitForSync = transaction.waitForSync
          for (const collection of collections) replay(overlay, collection, target)
        })
      }
      this.#end('committed')
    } finally {
      this.#end('aborted')
    }
  }

  abort(): void {
    if (this.#status === 'committed') throw this.#hasEnded()
    this.#end('aborted')
  }

  #isKeptOut(): boolean {
    if (!this.#open) return false
    const { engine, id } = this.session
    const { transaction, claim } = this.#open
    const holder = engine.shared.claims.find(id, [...transaction.changed], claim?.slots)
    return holder !== undefined && engine.shared.claims.threadOf(holder) === engine.thread
  }

  async #waitForTurn(): Promise<void> {
    const { lockTimeout = this.session.engine.lockTimeout } = this.declaration
    const deadline = performance.now() + lockTimeout * 1000
    while (this.#isKeptOut() && performance.now() < deadline) {
      this.usedAt = Date.now()
      await delay(TURN_CHECK_MS)
    }
  }

  #end(status: TransactionStatus): void {
    if (!this.#open) return
    const { transaction, claim } = this.#open
    this.#open = undefined
    this.#status = status
    this.usedAt = Date.now()
    this.session.engine.shared.streams.remove(this.#listing)
    claim?.release()
    this.session.closeSnapshot(transaction)
  }

  #hasEnded(): Error {
    const message = `transaction ${this.id} was already ${this.#status}`
    return arangoError('TRANSACTION_DISALLOWED_OPERATION', message)
  }

  /** The commit checks this again, under the lock. Here it only tells the client early. */
  #assertUnraced({ connection }: Transaction, collection: CollectionModel, key: string): void {
    const [seen] = connection.get(collection.id, [key])
    const [latest] = this.session.store.get(collection.id, [key])
    if (seen?.[1] !== latest?.[1]) throw lostRace(collection, key)
  }
}
