import type { ToWorker } from '../protocol.js'

/** Hands over the front thread's messages in order. */
export class Inbox {
  #messages: ToWorker[] = []
  #isPaused = false

  /** `receive` gives a promise if it has begun something asynchronous. */
  constructor(private readonly receive: (message: ToWorker) => Promise<void> | void) {}

  add(messages: ToWorker[]): void {
    this.#messages = this.#messages.concat(messages)
    if (!this.#isPaused) this.#drain()
  }

  /** A promise gets a turn before the next message, which may block the thread for long. */
  readonly #drain = (): void => {
    const messages = this.#messages
    let count = 0
    let pending: Promise<void> | void = undefined
    while (!pending && count < messages.length) pending = this.receive(messages[count++]!)
    this.#messages = messages.slice(count)
    this.#isPaused = this.#messages.length > 0
    if (this.#isPaused) setImmediate(this.#drain)
  }
}
