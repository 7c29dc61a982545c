import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Socket } from 'node:net'
import { callerOf, NESTED_REQUEST_HEADER } from '../../http/nested-requests.js'
import { arangoError, type ArangoError } from '../../values/errors.js'
import type { Settings } from '../options.js'
import type { Pool } from '../pool/pool.js'
import type { Channel, Task } from '../pool/task.js'
import type { Connection, Reply, RequestBody, RequestData } from '../protocol.js'
import { AccountChanges, isAccountChange } from './account-changes.js'
import { addressedThread } from './addressing.js'
import type { AsyncJobs } from './async-jobs.js'
import { BodyReader, hasBody } from './bodies.js'
import { Exchange, type ExchangeContext } from './exchange.js'
import type { Figures } from './figures.js'
import { NodeOutlet, type Outlet, type RequestHead } from './outlet.js'
import type { PlainRequest } from './plain/request.js'
import { METHODS } from './response-headers.js'

const MAX_URL_LENGTH = 16 * 1024

const describeConnection = (socket: Socket): Connection => ({
  protocol: 'encrypted' in socket ? 'https' : 'http',
  client: { address: socket.remoteAddress ?? '', port: socket.remotePort ?? 0 },
  server: { address: socket.localAddress ?? '', port: socket.localPort ?? 0 },
})

class RequestTask implements Task {
  readonly createdAt = performance.now()

  constructor(
    private readonly exchange: Exchange,
    readonly work: RequestData,
    readonly thread: number | undefined,
    readonly caller: number | undefined,
  ) {}

  get streaming(): boolean {
    return this.exchange.streaming
  }

  receive(reply: Reply, worker: Channel): void {
    this.exchange.receive(reply, worker)
  }

  fail(error: ArangoError): void {
    this.exchange.fail(error)
  }
}

/** Turns requests from sockets into work for the pool, and refuses those that it must not take. */
export class Intake implements ExchangeContext {
  /** While true, only the calls that running handlers make to their own server are taken. */
  draining = false

  readonly #bodies: BodyReader
  readonly #accountChanges: AccountChanges
  readonly #connections = new WeakMap<Socket, string>()

  constructor(
    readonly settings: Settings,
    readonly pool: Pool,
    readonly figures: Figures,
    private readonly jobs: AsyncJobs,
  ) {
    this.#accountChanges = new AccountChanges(pool)
    this.#bodies = new BodyReader(settings.maxBodySize)
  }

  readonly handle = (request: IncomingMessage, response: ServerResponse): void => {
    const exchange = new Exchange(this, request as RequestHead, new NodeOutlet(response))
    const refusal = this.#refusal(exchange.request)
    if (refusal) return exchange.fail(refusal)
    if (!hasBody(request)) return this.#submit(exchange, undefined)
    this.#bodies.read(
      request,
      response,
      (body) => this.#submit(exchange, body),
      (error) => exchange.fail(error),
    )
  }

  readonly handlePlain = (request: PlainRequest, outlet: Outlet): void => {
    const exchange = new Exchange(this, request, outlet)
    const refusal = this.#refusal(request)
    if (refusal) exchange.fail(refusal)
    else this.#submit(exchange, request.body)
  }

  #refusal({ method, url, headers }: RequestHead): ArangoError | undefined {
    if (!METHODS.has(method)) return arangoError('HTTP_METHOD_NOT_ALLOWED', `method not allowed: ${method}`)
    if (url.length > MAX_URL_LENGTH) {
      return arangoError('RESOURCE_LIMIT', `the URL is longer than ${MAX_URL_LENGTH} bytes`, { status: 414 })
    }
    if (this.draining && callerOf(headers[NESTED_REQUEST_HEADER]) === undefined)
      return arangoError('SHUTTING_DOWN')
    const patience = Number(headers['x-arango-queue-time-seconds'])
    if (patience > 0 && this.pool.queueTime > patience && this.pool.figures().queued > 0) {
      this.figures.queueTimeViolations++
      return arangoError('QUEUE_TIME_REQUIREMENT_VIOLATED')
    }
    return undefined
  }

  #submit(exchange: Exchange, body: RequestBody | undefined): void {
    const { method, url, headers, socket } = exchange.request
    const caller = callerOf(headers[NESTED_REQUEST_HEADER])
    if (caller !== undefined) delete headers[NESTED_REQUEST_HEADER]
    const work: RequestData = ['request', method, url, JSON.stringify(headers), this.#describe(socket), body]
    const thread = addressedThread(url, headers)
    exchange.bytesReceived = body?.length ?? 0

    const mode = headers['x-arango-async']
    if (mode !== 'true' && mode !== 'store') {
      const isOrdered = caller === undefined && thread === undefined && isAccountChange(method, url)
      const line = isOrdered ? this.#accountChanges : this.pool
      return line.submit(new RequestTask(exchange, work, thread, caller))
    }
    this.figures.asyncRequests++
    this.jobs.accept(work, thread, mode === 'store').then(
      (response) => exchange.respond(response),
      (error: ArangoError) => exchange.fail(error),
    )
  }

  #describe(socket: Socket): string {
    let json = this.#connections.get(socket)
    if (json === undefined) this.#connections.set(socket, (json = JSON.stringify(describeConnection(socket))))
    return json
  }
}
