import { arangoError } from '../../values/errors.js'
import type { Session } from '../session.js'
import type { Stream } from './stream.js'

/** An old snapshot keeps the store from reusing space, however busy its transaction is. */
const MAX_AGE_MS = 60 * 60_000
const KEEP_ENDED_MS = 10 * 60_000
const MAX_KEPT = 10_000

/** One thread's stream transactions, those that have lately ended included. */
export class StreamRegistry {
  readonly #streams = new Map<string, Stream>()
  #timer: NodeJS.Timeout | undefined

  constructor(private readonly idleTimeoutMs: number) {}

  add(stream: Stream): void {
    this.#streams.set(stream.id, stream)
    this.#timer ??= setInterval(() => this.#sweep(), Math.min(1000, this.idleTimeoutMs)).unref()
  }

  get(id: string, session: Session, user: string | undefined): Stream {
    const stream = this.#streams.get(id)
    if (stream?.session === session && (user === undefined || user === stream.user)) return stream
    throw arangoError(
      'TRANSACTION_NOT_FOUND',
      `transaction '${id}' not found: it has expired, or another node has it (several nodes need sticky routing)`,
    )
  }

  abortAll(session: Session): void {
    for (const stream of this.#streams.values()) {
      if (stream.session === session && stream.status() === 'running') stream.abort()
    }
  }

  close(): void {
    clearInterval(this.#timer)
    this.#timer = undefined
  }

  #sweep(): void {
    const now = Date.now()
    for (const stream of this.#streams.values()) {
      if (stream.status() === 'running') {
        if (now - stream.usedAt > this.idleTimeoutMs || now - stream.startedAt > MAX_AGE_MS) stream.abort()
      } else if (now - stream.usedAt > KEEP_ENDED_MS || this.#streams.size > MAX_KEPT) {
        this.#streams.delete(stream.id)
      }
    }
    if (this.#streams.size === 0) this.close()
  }
}
