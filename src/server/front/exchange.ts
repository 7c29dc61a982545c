import type { Chunk, HttpResponse } from '../../http/message.js'
import { failure } from '../../http/responses.js'
import { arangoError, messageOf, type ArangoError } from '../../values/errors.js'
import type { Settings } from '../options.js'
import type { Channel } from '../pool/task.js'
import type { Reply, ResponseData } from '../protocol.js'
import type { Figures } from './figures.js'
import { hasNoBody, type Outlet, type RequestHead } from './outlet.js'
import { addStandardHeaders } from './response-headers.js'

export interface ExchangeContext {
  readonly settings: Settings
  readonly figures: Figures
  readonly pool: { readonly queueTime: number }
  readonly draining: boolean
}

const lengthOf = (body: Chunk | undefined): number => (body === undefined ? 0 : Buffer.byteLength(body))

/** Writes the answer to one request, from a worker's replies or from the front thread itself. */
export class Exchange {
  readonly createdAt = performance.now()
  streaming = false
  bytesReceived = 0

  constructor(
    private readonly context: ExchangeContext,
    readonly request: RequestHead,
    private readonly outlet: Outlet,
  ) {}

  receive(reply: Reply, worker: Channel): void {
    switch (reply[0]) {
      case 'response':
        return this.#send(reply)
      case 'stream':
        return this.#beginStream(reply, worker)
      case 'chunk': {
        const [, ticket, chunk] = reply
        if (this.streaming) this.outlet.write(chunk, () => worker.post(['written', ticket, chunk.length]))
        return
      }
      case 'end':
        // Only a broken connection tells the client that a stream which has begun is not whole.
        if (this.streaming) return reply[2] ? this.outlet.end() : this.outlet.abort()
        return
      case 'outcome':
        return
    }
  }

  respond({ status, headers, body }: HttpResponse): void {
    this.#send(['response', 0, status, headers, body as Chunk | undefined, false, undefined])
  }

  fail(error: ArangoError, headers?: HttpResponse['headers']): void {
    if (!this.outlet.hasBegun) this.respond(failure(error, headers))
    else if (this.streaming) this.outlet.abort()
  }

  #send(data: ResponseData): void {
    const [, , status, headers, body] = data
    const length = lengthOf(body)
    if (hasNoBody(status)) delete headers['content-length']
    else if (this.request.method === 'HEAD') headers['content-length'] ??= String(length)
    else headers['content-length'] = String(length)
    this.#answer(data, length, () => this.outlet.send(status, headers, body))
  }

  #beginStream(data: ResponseData, worker: Channel): void {
    const [, ticket, status, headers] = data
    const cancel = (): void => worker.post(['cancel', ticket])
    this.streaming = this.#answer(data, 0, () => this.outlet.begin(status, headers, cancel))
    if (!this.streaming) cancel()
  }

  /** False if the client got an error instead. */
  #answer(
    [, , status, headers, , fromService, routeKey]: ResponseData,
    length: number,
    write: () => void,
  ): boolean {
    const { settings, figures, pool, draining } = this.context
    addStandardHeaders(headers, this.request, status, fromService, settings.trustedOrigins)
    headers['x-arango-queue-time-seconds'] = pool.queueTime === 0 ? '0.000000' : pool.queueTime.toFixed(6)
    if (draining) headers.connection = 'close'
    try {
      write()
    } catch (error) {
      this.fail(arangoError('INTERNAL', `the response cannot be sent: ${messageOf(error)}`))
      return false
    }
    figures.record({
      method: this.request.method,
      status,
      routeKey,
      seconds: (performance.now() - this.createdAt) / 1000,
      queueSeconds: pool.queueTime,
      bytesReceived: this.bytesReceived,
      bytesSent: length,
    })
    return true
  }
}
