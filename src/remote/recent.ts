import { BoundedMap } from '../values/bounded-map.js'
import { hashName } from '../values/hash.js'

const SLOTS = 1024
const MAX_ENTRIES = 10_000

/** How long a change that was made elsewhere can go unnoticed. */
export const FRESH_MS = 500

export const createChangeCounters = (): SharedArrayBuffer =>
  new SharedArrayBuffer(SLOTS * Int32Array.BYTES_PER_ELEMENT)

const keyOf = (topic: string, question: string): string => `${topic}\n${question}`

const slotOf = (topic: string): number => hashName(topic) & (SLOTS - 1)

/**
 * Answers of the server that are reused for a moment. Each belongs to a topic, and any thread that
 * shares the counters can end all of a topic's answers at once.
 */
export class RecentAnswers {
  readonly #counters: Int32Array
  readonly #entries = new BoundedMap<string, { value: unknown; until: number; changes: number }>(MAX_ENTRIES)

  constructor(counters = createChangeCounters()) {
    this.#counters = new Int32Array(counters)
  }

  /** An undefined answer is not kept. */
  get<T>(topic: string, question: string, ask: () => T): T {
    const changes = this.#changesOf(topic)
    const known = this.#entries.get(keyOf(topic, question))
    if (known?.changes === changes && performance.now() < known.until) return known.value as T
    const value = ask()
    if (value !== undefined) this.set(topic, question, value, changes)
    return value
  }

  set(topic: string, question: string, value: unknown, changes = this.#changesOf(topic)): void {
    this.#entries.set(keyOf(topic, question), { value, changes, until: performance.now() + FRESH_MS })
  }

  #changesOf(topic: string): number {
    return Atomics.load(this.#counters, slotOf(topic))
  }

  forget(topic: string): void {
    Atomics.add(this.#counters, slotOf(topic), 1)
  }

  /** Forgets also when `change` throws, since it may have taken effect all the same. */
  changing<T>(topics: readonly string[], change: () => T): T {
    try {
      return change()
    } finally {
      for (const topic of topics) this.forget(topic)
    }
  }
}

/** Databases, collections and graphs. */
export const CATALOG = 'catalog'

export const USERS = 'users'

export const documentsOf = (database: string, collection: string): string => `${database}/${collection}`
