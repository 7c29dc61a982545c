import type { MessagePort } from 'node:worker_threads'
import type { ServerControl } from '../../api/server-control.js'
import type { Log } from '../../values/log.js'
import type { Mailbox } from '../mailbox.js'
import { valueOf, type FromWorker, type Outcome, type ResponseData } from '../protocol.js'
import type { Tickets } from '../tickets.js'

/** While more work waits, responses gather for this long before the front thread is woken for them. */
const GATHER_MS = 1

/** A worker's way to the front thread. */
export class FrontPort {
  readonly #asked = new Map<number, (outcome: Outcome) => void>()
  #lastId = 0

  #unannouncedSince: number | undefined

  constructor(
    private readonly port: MessagePort,
    private readonly mailbox: Mailbox,
    private readonly tickets: Tickets,
  ) {}

  readonly log: Log = (level, topic, message) => this.post(['log', level, topic, message])

  readonly control = new Proxy({} as ServerControl, {
    get:
      (_, name: keyof ServerControl) =>
      (...args: unknown[]) =>
        this.#ask(name, args),
  })

  post(message: FromWorker): void {
    // The front thread empties the mailbox at any message.
    this.#unannouncedSince = undefined
    this.port.postMessage(message)
  }

  /** While work waits for this worker, the front thread looks into the mailbox by itself now and then. */
  respond(response: ResponseData): void {
    if (!this.mailbox.put(response)) return this.post(response)
    const now = performance.now()
    this.#unannouncedSince ??= now
    if (this.tickets.backlog === 0 || now - this.#unannouncedSince >= GATHER_MS) this.post(['mail'])
  }

  answered(id: number, outcome: Outcome): void {
    this.#asked.get(id)?.(outcome)
    this.#asked.delete(id)
  }

  async #ask(name: keyof ServerControl, args: unknown[]): Promise<unknown> {
    const id = ++this.#lastId
    this.post(['ask', id, name, args])
    return valueOf(await new Promise<Outcome>((resolve) => this.#asked.set(id, resolve)))
  }
}
