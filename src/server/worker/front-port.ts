import type { MessagePort } from 'node:worker_threads'
import type { ServerControl } from '../../api/server-control.js'
import type { Log } from '../../values/log.js'
import { valueOf, type FromWorker, type Outcome } from '../protocol.js'

/** A worker's way to the front thread. */
export class FrontPort {
  readonly #asked = new Map<number, (outcome: Outcome) => void>()
  #lastId = 0

  constructor(private readonly port: MessagePort) {}

  readonly log: Log = (level, topic, message) => this.post(['log', level, topic, message])

  readonly control = new Proxy({} as ServerControl, {
    get:
      (_, name: keyof ServerControl) =>
      (...args: unknown[]) =>
        this.#ask(name, args),
  })

  post(message: FromWorker): void {
    this.port.postMessage(message)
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
