import { setTimeout as delay } from 'node:timers/promises'
import { hashName } from '../values/hash.js'
import type { MaybePromise } from './steps.js'

const SLOTS = 1024
const POLL_MS = 5

/** Both waits are bounded: a thread may have died, and a teardown script may call its own service. */
const MAX_DRAIN_SECONDS = 3
const MAX_CLOSED_SECONDS = 10

// The cells of a slot.
const INSIDE = 0
const CLOSED_UNTIL = 1

/**
 * Holds a service's requests back, on all threads, from its teardown until its successor is set up, when
 * they would miss their collections. Services that share a slot only wait for each other.
 */
export class Turnstiles {
  readonly #cells: Int32Array

  static allocate(): SharedArrayBuffer {
    return new SharedArrayBuffer(2 * SLOTS * Int32Array.BYTES_PER_ELEMENT)
  }

  constructor(memory: SharedArrayBuffer) {
    this.#cells = new Int32Array(memory)
  }

  /** Runs `action` at once if the way is open. */
  pass<T>(database: string, mount: string, action: () => MaybePromise<T>): MaybePromise<T> {
    const slot = slotOf(database, mount)
    const leave = (): number => Atomics.sub(this.#cells, slot + INSIDE, 1)
    Atomics.add(this.#cells, slot + INSIDE, 1)
    const closedUntil = Atomics.load(this.#cells, slot + CLOSED_UNTIL)
    if (closedUntil > 0 && closedUntil > process.uptime()) {
      leave()
      return delay(POLL_MS).then(() => this.pass(database, mount, action))
    }
    let result: MaybePromise<T> | undefined
    try {
      return (result = action()) instanceof Promise ? result.finally(leave) : result
    } finally {
      if (!(result instanceof Promise)) leave()
    }
  }

  /** Resolves when the requests that had passed are answered. */
  async close(database: string, mount: string): Promise<void> {
    const slot = slotOf(database, mount)
    const now = process.uptime()
    Atomics.store(this.#cells, slot + CLOSED_UNTIL, now + MAX_CLOSED_SECONDS)
    while (Atomics.load(this.#cells, slot + INSIDE) > 0 && process.uptime() < now + MAX_DRAIN_SECONDS) {
      await delay(POLL_MS)
    }
  }

  open(database: string, mount: string): void {
    Atomics.store(this.#cells, slotOf(database, mount) + CLOSED_UNTIL, 0)
  }
}

const slotOf = (database: string, mount: string): number =>
  2 * ((hashName(database) ^ hashName(mount)) & (SLOTS - 1))
