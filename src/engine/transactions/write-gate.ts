import { arangoError } from '../../values/errors.js'
import type { CollectionModel } from '../catalog/collection-model.js'
import type { Shared } from '../shared/index.js'

export interface WriteRequest {
  readonly collections: readonly CollectionModel[]
  /** Seconds. Undefined for the server's default. */
  readonly lockTimeout?: number | undefined
  /** The exclusive claims that do not keep this writer out. */
  readonly ownClaims?: readonly number[]
}

/** Lets one thread's writers into one database: one at a time, and none into a collection held exclusively. */
export class WriteGate {
  constructor(
    private readonly shared: Shared,
    private readonly thread: number,
    private readonly database: number,
    private readonly defaultTimeout: number,
  ) {}

  /** Returns the lock to hand to `leave`. */
  enter({ collections, lockTimeout = this.defaultTimeout, ownClaims }: WriteRequest): number {
    const { locks, claims } = this.shared
    const deadline = performance.now() + lockTimeout * 1000
    const names = collections.map(({ name }) => name)
    for (;;) {
      const lock = locks.acquire(this.thread, this.database, deadline)
      if (lock === undefined) {
        throw arangoError('LOCK_TIMEOUT', `timed out after ${lockTimeout} s waiting for the database's write lock`)
      }
      const claim = claims.find(this.database, names, ownClaims)
      if (claim === undefined) return lock
      locks.release(lock)
      const left = deadline - performance.now()
      // A transaction of this thread cannot end while the thread waits.
      if (left <= 0 || claims.threadOf(claim) === this.thread) {
        throw arangoError('LOCK_TIMEOUT', `a stream transaction holds ${names.join(' or ')} exclusively`)
      }
      claims.wait(claim, this.database, left)
    }
  }

  leave(lock: number): void {
    this.shared.locks.release(lock)
  }

  /** Keeps other writers out of the collections until the claims are released. */
  claim(collections: readonly CollectionModel[], lockTimeout: number | undefined): number[] {
    if (collections.length === 0) return []
    const lock = this.enter({ collections, lockTimeout })
    const taken: number[] = []
    try {
      for (const { name } of collections) taken.push(this.shared.claims.claim(this.thread, this.database, name))
      return taken
    } catch (error) {
      this.release(taken)
      throw error
    } finally {
      this.leave(lock)
    }
  }

  release(claims: readonly number[]): void {
    for (const claim of claims) this.shared.claims.release(claim)
  }
}
