import type { Store } from '../store/store.js'

const MAX_IDLE = 3

/** One thread's connections to one database. The one used last is used next, since its cache is warm. */
export class ConnectionPool {
  readonly #idle: Store[] = []
  readonly #taken = new Set<Store>()
  #isClosed = false

  constructor(private readonly connect: () => Store) {}

  /** A connection outside any transaction. It stays in the pool, so it is good for single reads only. */
  get any(): Store {
    let store = this.#idle.at(-1)
    if (!store) this.#idle.push((store = this.connect()))
    return store
  }

  take(): Store {
    const store = this.#idle.pop() ?? this.connect()
    this.#taken.add(store)
    return store
  }

  /** Rolls back what is left of the connection's transaction. */
  give(store: Store): void {
    if (!this.#taken.delete(store)) return
    let isReusable = false
    try {
      store.rollback()
      isReusable = !this.#isClosed && this.#idle.length < MAX_IDLE
    } finally {
      if (isReusable) this.#idle.push(store)
      else store.close()
    }
  }

  /** Connections in use are closed when they come back. */
  drain(): void {
    this.#isClosed = true
    for (const store of this.#idle.splice(0)) store.close()
  }

  close(): void {
    this.drain()
    for (const store of this.#taken) this.give(store)
  }
}
