export interface TransactionOptions {
  collections: {
    read?: string[] | undefined
    write?: string[] | undefined
    exclusive?: string[] | undefined
  }
  /** With false, reading an undeclared collection fails. */
  allowImplicit?: boolean | undefined
  waitForSync?: boolean | undefined
  /** Seconds to wait for the write lock. */
  lockTimeout?: number | undefined
  maxTransactionSize?: number | undefined
}

export type TransactionStatus = 'running' | 'committed' | 'aborted'

export interface StreamTransaction {
  readonly id: string
  status(): TransactionStatus
  /** Every call on the same database that `action` makes is part of this transaction. */
  run<T>(action: () => T): T
  /**
   * Waits, without blocking the thread, while an exclusive transaction keeps the commit out. `commit` cannot
   * wait for one that lives on its own thread. Undefined if there is none.
   */
  awaitTurn?(): Promise<void> | undefined
  commit(): void
  abort(): void
}

export interface AtomicOptions {
  /** Whether the action may be run again, which lets it run beside other writers of its collections. */
  readonly isRepeatable?: boolean
}

export interface Transactions {
  /**
   * Runs a JavaScript transaction: every call on the same database that `action` makes is part of it,
   * and a throw rolls all of them back. Throws TRANSACTION_NESTED inside another transaction.
   */
  run<T>(options: TransactionOptions, action: () => T): T
  /** Like `run`, but inside another transaction it becomes part of that one. */
  atomically<T>(writeCollections: string[], action: () => T, options?: AtomicOptions): T
  /** A stream transaction lives on the thread that began it; see `threadOfId`. */
  begin(options: TransactionOptions): StreamTransaction
  /** Finds one of this thread, also for a while after its end. Throws TRANSACTION_NOT_FOUND. */
  get(id: string): StreamTransaction
  /** The running stream transactions of all threads. */
  list(): { id: string; state: TransactionStatus }[]
}
