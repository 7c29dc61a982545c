import type { MessagePort } from 'node:worker_threads'
import type { ServerControl } from '../../api/server-control.js'
import type { Log } from '../../values/log.js'
import type { Mailbox } from '../mailbox.js'
import { valueOf, type FromWorker, type Outcome, type ResponseData } from '../protocol.js'
import type { Tickets } from '../tickets.js'

/** A worker's way to the front thread. */
export class FrontPort {
  readonly #asked = new Map<number, (outcome: Outcome) => void>()
  #lastId = 0
  #gathered = 0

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
    this.#gathered = 0
    this.port.postMessage(message)
  }

  /**
   * While work waits for this worker, the front thread looks into the mailbox by itself now and then. It is
   * woken once there are as many responses as requests, which leaves it time to bring more.
   */
  respond(response: ResponseData): void {
    if (this.mailbox.isEmpty) this.#gathered = 0
    if (!this.mailbox.put(response)) return this.post(response)
    if (++this.#gathered >= this.tickets.backlog) this.post(['mail'])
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
