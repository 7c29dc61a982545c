import type { WriteIntent } from '../../store/store.js'
import { arangoError } from '../../values/errors.js'
import type { CollectionModel } from '../catalog/collection-model.js'
import type { Engine } from '../engine.js'
import type { Shared } from '../shared/index.js'

/** Keeps other writers out of some collections. */
export interface Claim {
  readonly collections: readonly CollectionModel[]
  readonly slots: readonly number[]
  release(): void
}

export interface WriteRequest {
  readonly collections: readonly CollectionModel[]
  /** `optimistic` and `single` promise that the action can be run again. The default is `exclusive`. */
  readonly mode?: WriteIntent['mode']
  /** Seconds. Undefined for the server's default. */
  readonly lockTimeout?: number | undefined
  /** The writer's own claim, which does not keep it out. */
  readonly claim?: Claim | undefined
}

/** What `enter` gives when the store does the locking. */
const NO_LOCK = -1

/** Lets one thread's writers into one database: one at a time, and none into a collection held exclusively. */
export class WriteGate {
  private readonly shared: Shared
  private readonly thread: number

  constructor(
    private readonly engine: Engine,
    private readonly database: number,
  ) {
    this.shared = engine.shared
    this.thread = engine.thread
  }

  /** Returns the lock to hand to `leave`. */
  enter({ collections, lockTimeout = this.engine.lockTimeout, claim: own }: WriteRequest): number {
    const { locks, claims } = this.shared
    const deadline = performance.now() + lockTimeout * 1000
    const names = collections.map(({ name }) => name)
    for (;;) {
      const lock = this.engine.folder.isShared ? NO_LOCK : locks.acquire(this.thread, this.database, deadline)
      if (lock === undefined) {
        throw arangoError(
          'LOCK_TIMEOUT',
          `timed out after ${lockTimeout} s waiting for the database's write lock`,
        )
      }
      const claim = claims.find(this.database, names, own?.slots)
      if (claim === undefined) return lock
      this.leave(lock)
      const left = deadline - performance.now()
      // A transaction of this thread cannot end while the thread waits.
      if (left <= 0 || claims.threadOf(claim) === this.thread) {
        throw arangoError('LOCK_TIMEOUT', `a stream transaction holds ${names.join(' or ')} exclusively`)
      }
      claims.wait(claim, this.database, left)
    }
  }

  leave(lock: number): void {
    if (lock !== NO_LOCK) this.shared.locks.release(lock)
  }

  /** It binds the threads of this process only. */
  claim(request: WriteRequest): Claim {
    const { claims } = this.shared
    const { collections } = request
    const slots: number[] = []
    const release = (): void => slots.splice(0).forEach((slot) => claims.release(slot))
    const lock = this.enter(request)
    try {
      for (const { name } of collections) slots.push(claims.claim(this.thread, this.database, name))
      return { collections, slots, release }
    } catch (error) {
      release()
      throw error
    } finally {
      this.leave(lock)
    }
  }
}
