import { bridgeTo } from '../../bridge/index.js'
import { arangoError, type ArangoError } from '../../values/errors.js'
import type { Fault, Reply } from './transport.js'

const transport = bridgeTo<typeof import('./transport.js')>(new URL('./transport.js', import.meta.url))

export interface ConnectionOptions {
  /** URLs without credentials. Each must lead to the same data. */
  readonly endpoints: readonly string[]
  /** PEM certificates to trust in place of the system's. */
  readonly ca?: string | undefined
  /** Seconds. A server that answers nothing for one and a half times this long counts as down. */
  readonly timeout?: number | undefined
}

interface Request {
  readonly method: string
  readonly path: string
  readonly headers: Record<string, string>
  readonly body?: string | undefined
  /** Whether sending it twice does no harm. */
  readonly isRepeatable: boolean
}

const DEFAULT_TIMEOUT_SECONDS = 60

/** After every endpoint has failed, requests fail at once for this long, so that they do not pile up. */
const PAUSE_MS = 500

const REPORT_INTERVAL_MS = 10_000

const isOverloaded = ({ status }: Reply): boolean => status === 502 || status === 503 || status === 504

/** One thread's way to a server or a cluster. It stays with an endpoint until that one fails. */
export class Connection {
  #current: number
  #quietUntil = 0
  #outage: { until: number; message: string } | undefined

  /**
   * Threads that start at different positions share the endpoints among them. With `report`, that alone
   * learns where and why a request failed, since the errors may reach anybody.
   */
  constructor(
    private readonly options: ConnectionOptions,
    position = 0,
    private readonly report?: (fault: string) => void,
  ) {
    this.#current = position % options.endpoints.length
  }

  get endpoint(): string {
    return this.options.endpoints[this.#current] ?? ''
  }

  send({ isRepeatable, ...request }: Request): Reply {
    if (this.#outage && performance.now() < this.#outage.until) throw unreachable(this.#outage.message)
    const { endpoints } = this.options
    const reasons: string[] = []
    let refusal: Reply | undefined
    for (let tries = endpoints.length; tries > 0; tries--) {
      const { endpoint } = this
      const outcome = this.#exchange(request, isRepeatable)
      if ('status' in outcome && !(isRepeatable && isOverloaded(outcome))) return outcome
      this.#current = (this.#current + 1) % endpoints.length
      if ('status' in outcome) refusal = outcome
      else if (outcome.stage === 'unsent' || isRepeatable) reasons.push(`${endpoint} (${outcome.reason})`)
      else throw outcomeUnknown(this.#describe(`${endpoint} (${outcome.reason})`))
    }
    if (refusal) return refusal
    this.#outage = {
      until: performance.now() + PAUSE_MS,
      message: `no answer from ${this.#describe(reasons.join(', '))}`,
    }
    throw unreachable(this.#outage.message)
  }

  #describe(fault: string): string {
    if (!this.report) return fault
    const now = performance.now()
    if (now > this.#quietUntil) {
      this.#quietUntil = now + REPORT_INTERVAL_MS
      this.report(`no answer from ${fault}`)
    }
    return 'the database'
  }

  #exchange(request: Omit<Request, 'isRepeatable'>, isRepeatable: boolean): Reply | Fault {
    const { ca, timeout = DEFAULT_TIMEOUT_SECONDS } = this.options
    const exchange = { ...request, endpoint: this.endpoint, ca, patienceMs: timeout * 1000 }
    const outcome = transport.send(exchange)
    // A kept socket may have died unnoticed, which says nothing about the server.
    return isRepeatable && 'stage' in outcome && outcome.stage === 'reset'
      ? transport.send(exchange)
      : outcome
  }
}

const unreachable = (message: string): ArangoError => arangoError('SIMPLE_CLIENT_COULD_NOT_CONNECT', message)

const outcomeUnknown = (server: string): ArangoError =>
  arangoError(
    'SIMPLE_CLIENT_COULD_NOT_READ',
    `the connection to ${server} was lost; the request may or may not have taken effect, and was not repeated`,
  )
