import { AsyncLocalStorage } from 'node:async_hooks'
import { authorize } from '../../api/authorize.js'
import type { JobOwner } from '../../api/server-control.js'
import type { Backend } from '../../backend/backend.js'
import { isStream, type Answer, type HttpRequest, type HttpResponse } from '../../http/message.js'
import { failure } from '../../http/responses.js'
import { ArangoError, arangoError } from '../../values/errors.js'
import { bodyTooLarge } from '../body-limit.js'
import type { Settings } from '../options.js'
import { routeKeyOf, type RequestData } from '../protocol.js'
import { compressBody, decompressBody } from './compression.js'
import { isForConsole, serveConsole } from './console-page.js'
import { describeFault } from './faults.js'
import type { FrontPort } from './front-port.js'
import type { Gate } from './gate.js'
import { isForApi, WorkerRequest } from './request.js'
import { forTransport, type Streams } from './streams.js'

/** Gives undefined where no service has a route. */
export type Services = (request: HttpRequest) => HttpResponse | undefined | Promise<HttpResponse | undefined>

interface ResponderParts {
  settings: Settings
  backend: Backend
  front: FrontPort
  gate: Gate
  streams: Streams
  api(request: HttpRequest): Answer
  services: Services
}

/** Bodies that nobody has vouched for are not inflated beyond this. */
const MAX_ANONYMOUS_API_BODY = 2 ** 20

/** Takes a request from its first check to its reply. It stays synchronous for as long as the handler does. */
export class Responder {
  readonly #ticketOfOrigin = new AsyncLocalStorage<number>()
  /** The tickets whose handlers have not finished yet. */
  readonly #awaited = new Set<number>()

  constructor(private readonly parts: ResponderParts) {}

  /** Gives a promise if the reply has to wait for one. */
  serve(ticket: number, data: RequestData): Promise<void> | undefined {
    try {
      const request = new WorkerRequest(data)
      const answer = this.#ticketOfOrigin.run(ticket, () => this.#answer(request))
      if (answer instanceof Promise) return this.#replyLater(ticket, request, answer)
      this.#reply(ticket, request, answer)
    } catch (error) {
      this.#fail(ticket, error)
    }
    return undefined
  }

  /** For an error that nothing caught. It fails the request that caused it, if that still waits. */
  failCurrent(error: unknown): void {
    this.parts.front.log('error', 'general', `nothing caught this error: ${describeFault(error)}`)
    const ticket = this.#ticketOfOrigin.getStore()
    if (ticket !== undefined && this.#awaited.has(ticket))
      this.#fail(ticket, arangoError('HTTP_SERVER_ERROR'))
  }

  /** Checks the credentials of an asynchronous job before it is queued. */
  admit(data: RequestData): { owner: JobOwner; authenticated: boolean } {
    const request = new WorkerRequest(data)
    this.parts.gate.identify(request)
    const { user, database, authenticated } = request
    if (isForApi(request)) authorize(request, 'read', this.parts.backend)
    return { owner: { user, database }, authenticated }
  }

  /** The response with all of its body, to be stored. */
  async answerWhole(data: RequestData): Promise<HttpResponse> {
    const { status, headers, body } = await this.#answer(new WorkerRequest(data))
    if (!isStream(body)) return { status, headers, body: body && forTransport(body) }
    const { maxBodySize } = this.parts.settings
    const chunks: Buffer[] = []
    let length = 0
    for await (const chunk of body) {
      chunks.push(Buffer.from(chunk))
      length += Buffer.byteLength(chunk)
      if (length > maxBodySize) throw bodyTooLarge(maxBodySize)
    }
    return { status, headers, body: forTransport(Buffer.concat(chunks)) }
  }

  #answer(request: WorkerRequest): Answer {
    const { gate, settings } = this.parts
    if (isForConsole(request)) return serveConsole(request)
    gate.identify(request)
    if (request.method === 'OPTIONS') return { status: 200, headers: {} }
    if (isForApi(request)) {
      decompressBody(request, request.authenticated ? settings.maxBodySize : MAX_ANONYMOUS_API_BODY)
      return this.parts.api(request)
    }
    decompressBody(request, settings.maxBodySize)
    const orNotFound = (response: HttpResponse | undefined): HttpResponse =>
      response ??
      failure(arangoError('HTTP_NOT_FOUND', `unknown path '${request.rawPath}'${hintFor(request)}`))
    const answer = this.parts.services(request)
    return answer instanceof Promise ? answer.then(orNotFound) : orNotFound(answer)
  }

  async #replyLater(ticket: number, request: HttpRequest, answer: Promise<HttpResponse>): Promise<void> {
    this.#awaited.add(ticket)
    try {
      const response = await answer
      if (this.#awaited.has(ticket)) this.#reply(ticket, request, response)
    } catch (error) {
      this.#fail(ticket, error)
    }
  }

  #fail(ticket: number, error: unknown): void {
    if (!(error instanceof ArangoError)) this.parts.front.log('error', 'requests', describeFault(error))
    this.#reply(ticket, undefined, failure(error))
  }

  #reply(ticket: number, request: HttpRequest | undefined, response: HttpResponse): void {
    const { front, streams, settings } = this.parts
    this.#awaited.delete(ticket)
    if (request) compressBody(request, response, settings.compressResponseThreshold)
    const { status, headers, body, route } = response
    const fromService = request !== undefined && !isForApi(request)
    const routeKey = request && route && routeKeyOf(request.database, route.service, route.path)
    if (headers['transfer-encoding']) delete headers['transfer-encoding']

    if (!isStream(body)) {
      front.respond(['response', ticket, status, headers, body && forTransport(body), fromService, routeKey])
    } else if (request?.method === 'HEAD') {
      streams.discard(body[Symbol.asyncIterator]())
      front.respond(['response', ticket, status, headers, undefined, fromService, routeKey])
    } else {
      front.post(['stream', ticket, status, headers, undefined, fromService, routeKey])
      void streams.pump(ticket, body)
    }
  }
}

const hintFor = ({ segments }: HttpRequest): string =>
  segments[0] === 'dev'
    ? '; the /dev/ mounts of ArangoDB 2.4 and older are not supported: install the service, or use reynard dev'
    : ''
