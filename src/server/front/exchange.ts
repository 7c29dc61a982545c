import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Chunk, HttpResponse } from '../../http/message.js'
import { failure } from '../../http/responses.js'
import { arangoError, messageOf, type ArangoError } from '../../values/errors.js'
import type { Settings } from '../options.js'
import type { Channel } from '../pool/task.js'
import type { Reply, ResponseData } from '../protocol.js'
import type { Figures } from './figures.js'
import { addStandardHeaders } from './response-headers.js'

export interface ExchangeContext {
  readonly settings: Settings
  readonly figures: Figures
  readonly pool: { readonly queueTime: number }
  readonly draining: boolean
}

const hasNoBody = (status: number): boolean => status === 204 || status === 304

const lengthOf = (body: Chunk | undefined): number => (body === undefined ? 0 : Buffer.byteLength(body))

/** Writes the answer to one request, from a worker's replies or from the front thread itself. */
export class Exchange {
  readonly createdAt = performance.now()
  streaming = false
  bytesReceived = 0

  constructor(
    private readonly context: ExchangeContext,
    readonly request: IncomingMessage,
    private readonly response: ServerResponse,
  ) {}

  receive(reply: Reply, worker: Channel): void {
    switch (reply[0]) {
      case 'response':
        return this.#send(reply)
      case 'stream':
        return this.#beginStream(reply, worker)
      case 'chunk': {
        const [, ticket, chunk] = reply
        if (this.streaming) this.response.write(chunk, () => worker.post(['written', ticket, chunk.length]))
        return
      }
      case 'end':
        // Only a broken connection tells the client that a stream which has begun is not whole.
        if (reply[2]) this.response.end()
        else if (this.streaming) this.response.destroy()
        return
      case 'outcome':
        return
    }
  }

  respond({ status, headers, body }: HttpResponse): void {
    this.#send(['response', 0, status, headers, body as Chunk | undefined, false, undefined])
  }

  fail(error: ArangoError, headers?: HttpResponse['headers']): void {
    if (this.response.headersSent) this.response.destroy()
    else this.respond(failure(error, headers))
  }

  #send(data: ResponseData): void {
    const [, , status, headers, body] = data
    const length = lengthOf(body)
    if (hasNoBody(status)) delete headers['content-length']
    else if (this.request.method === 'HEAD') headers['content-length'] ??= String(length)
    else headers['content-length'] = String(length)
    if (this.#writeHead(data, length)) this.response.end(body)
  }

  #beginStream(data: ResponseData, worker: Channel): void {
    const cancel = (): void => worker.post(['cancel', data[1]])
    if (this.response.destroyed || !this.#writeHead(data, 0)) return cancel()
    this.streaming = true
    this.response.once('close', cancel)
    this.response.flushHeaders()
  }

  #writeHead([, , status, headers, , fromService, routeKey]: ResponseData, length: number): boolean {
    const { settings, figures, pool, draining } = this.context
    addStandardHeaders(headers, this.request, status, fromService, settings.trustedOrigins)
    headers['x-arango-queue-time-seconds'] = pool.queueTime === 0 ? '0.000000' : pool.queueTime.toFixed(6)
    if (draining) headers.connection = 'close'
    try {
      this.response.writeHead(status, headers)
    } catch (error) {
      this.response.statusMessage = ''
      for (const name of this.response.getHeaderNames()) this.response.removeHeader(name)
      this.fail(arangoError('INTERNAL', `the response cannot be sent: ${messageOf(error)}`))
      return false
    }
    figures.record({
      method: this.request.method ?? '',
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
