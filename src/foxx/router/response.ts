import { readFileSync, statSync } from 'node:fs'
import { basename } from 'node:path'
import type { Chunk, HttpResponse } from '../../http/message.js'
import { JSON_TYPE } from '../../http/responses.js'
import { isObject, setAttribute } from '../../values/value.js'
import { jsonText } from './body-types.js'
import { formatCookies, type CookieOptions } from './cookies.js'
import { checkHeader, outgoingHeaders } from './headers.js'
import { expandType, typeOfFile, withCharset } from './media-types.js'
import { contentDisposition, vary } from './packages.js'
import { convert } from './payload.js'
import { RawResponse } from './raw-response.js'
import type { Exchange } from './request.js'
import type { RouterContext } from './service-router.js'
import { httpError, statusCodeOf, statusText, type Status } from './status.js'
import { encodeChunk, encodeEvent, streamOf, type Source, type StreamOptions } from './streams.js'

/** The `res` of a handler. Nothing is sent until the handler and all middleware have finished. */
export class FoxxResponse {
  readonly #exchange: Exchange
  /** The content type that `send` or `json` chose. A later call may choose again. */
  #chosenType: string | undefined
  #cookies: string[] | undefined
  #stream: AsyncIterable<Chunk> | undefined
  context: RouterContext
  headers: Record<string, unknown> = {}
  statusCode: number | undefined
  body: unknown

  constructor(exchange: Exchange) {
    this.#exchange = exchange
    this.context = exchange.service.context
  }

  get _raw(): RawResponse {
    return new RawResponse(this)
  }

  attachment(filename?: string): this {
    if (filename) this.headers['content-type'] ??= typeOfFile(filename)
    return this.set('content-disposition', contentDisposition()(filename || undefined))
  }

  cookie(name: string, value: unknown, options?: CookieOptions | string | number): this {
    const settings =
      typeof options === 'string'
        ? { secret: options }
        : typeof options === 'number'
          ? { ttl: options }
          : options
    ;(this.#cookies ??= []).push(...formatCookies(name, String(value), settings ?? {}))
    return this
  }

  download(path: string, filename?: string): this {
    return this.attachment(filename || basename(path)).sendFile(path)
  }

  /** Sends each item of `source` as a server-sent event. */
  events(source: Source): this {
    this.set({ 'content-type': 'text/event-stream', 'cache-control': 'no-cache' })
    return this.#startStream(source, { encode: encodeEvent, keepAlive: ':\n\n' })
  }

  getHeader(name: string): unknown {
    const lower = name.toLowerCase()
    return Object.hasOwn(this.headers, lower) ? this.headers[lower] : undefined
  }

  json(data: unknown): this {
    this.body = jsonText(unwrapCursor(data), this.context.isDevelopment)
    this.#suggestType(JSON_TYPE)
    return this
  }

  redirect(status: Status, path?: string): this {
    if (path === undefined) {
      this.statusCode ??= 302
      return this.set('location', status)
    }
    return this.status(status === 'permanent' ? 301 : status).set('location', path)
  }

  removeHeader(name: string): this {
    delete this.headers[name.toLowerCase()]
    return this
  }

  send(data?: unknown, type?: string): this {
    const { route, service } = this.#exchange
    const declared = route.responses.get(this.statusCode ?? 200)
    const plain = unwrapCursor(data)
    const body = declared ? convert(declared, 'forClient', plain) : plain

    const stated = type && type !== 'auto' ? expandType(type) : declared?.types[0]
    const chosen = stated ?? guessType(body)
    if (stated) this.headers['content-type'] = this.#chosenType = withCharset(stated)
    else this.#suggestType(withCharset(chosen))
    this.body = service.types.write(body, chosen, this)
    return this
  }

  sendFile(path: string, options?: { lastModified?: boolean } | boolean): this {
    const lastModified = typeof options === 'boolean' ? options : options?.lastModified
    this.body = readFileSync(path)
    this.headers['content-type'] ??= typeOfFile(path)
    if (lastModified ?? !this.headers['last-modified']) {
      this.headers['last-modified'] = statSync(path).mtime.toUTCString()
    }
    return this
  }

  sendStatus(status: Status): this {
    const code = statusCodeOf(status)
    this.body = statusText(code)
    return this.status(code).set('content-type', withCharset('text/plain'))
  }

  set(name: string | Record<string, unknown>, value?: unknown): this {
    if (typeof name === 'string') return this.setHeader(name, value)
    for (const [key, each] of Object.entries(name ?? {})) this.setHeader(key, each)
    return this
  }

  setHeader(name: string, value: unknown): this {
    checkHeader(name, value)
    const lower = name.toLowerCase()
    if (lower === 'content-type') this.#chosenType = undefined
    setAttribute(this.headers, lower, value)
    return this
  }

  status(status: Status): this {
    this.statusCode = statusCodeOf(status)
    return this
  }

  /** Sends the items of `source` as the client takes them. */
  stream(source: Source, type?: string): this {
    if (type) this.type(type)
    this.headers['content-type'] ??= 'application/octet-stream'
    return this.#startStream(source, { encode: encodeChunk })
  }

  throw(status: Status, reason?: unknown, options?: unknown): never {
    throw httpError(status, reason, options)
  }

  type(type?: string): unknown {
    if (type) this.set('content-type', withCharset(expandType(type)))
    return this.headers['content-type']
  }

  vary(...names: (string | string[])[]): this {
    const earlier = [(this.headers.vary as string | string[] | undefined) ?? []].flat().join(', ')
    return this.set('vary', vary().append(earlier, names.flat()))
  }

  write(data: unknown): this {
    const earlier = toChunk(this.body)
    const added = toChunk(data)
    this.body =
      typeof earlier === 'string' && typeof added === 'string'
        ? earlier + added
        : Buffer.concat([Buffer.from(earlier), Buffer.from(added)])
    return this
  }

  #suggestType(type: string): void {
    const current = this.headers['content-type']
    if (current === undefined || current === this.#chosenType)
      this.headers['content-type'] = this.#chosenType = type
  }

  #startStream(source: Source, options: Omit<StreamOptions, 'onError'>): this {
    const { service, http } = this.#exchange
    this.body = this.#stream = streamOf(source, {
      ...options,
      onError: (error) => service.report(error, http),
    })
    return this
  }

  /** The headers and cookies that were set, fit to send. */
  static headersOf(res: FoxxResponse): HttpResponse['headers'] {
    const headers = outgoingHeaders(res.headers)
    if (!res.#cookies) return headers
    const cookies = [headers['set-cookie'] ?? [], res.#cookies].flat()
    return { ...headers, ...outgoingHeaders({ 'set-cookie': cookies }) }
  }

  static toHttp(res: FoxxResponse): HttpResponse {
    const headers = FoxxResponse.headersOf(res)
    const body = res.#stream && res.body === res.#stream ? res.#stream : toChunk(res.body)
    const empty = body === '' || (body instanceof Uint8Array && body.length === 0)
    const status = Number(res.statusCode ?? (empty ? 204 : 200))
    if (!Number.isInteger(status) || status < 200 || status > 999) {
      throw new RangeError(`${res.statusCode} is not a status that a response can have`)
    }
    if (status === 204 || status === 304) return { status, headers }
    headers['content-type'] ??= JSON_TYPE
    return { status, headers, body }
  }
}

function unwrapCursor(data: unknown): unknown {
  if (!isObject(data) || typeof data.toArray !== 'function' || typeof data.hasNext !== 'function') return data
  return (data as { toArray(): unknown }).toArray()
}

function guessType(body: unknown): string {
  if (body instanceof Uint8Array) return 'application/octet-stream'
  return typeof body === 'object' && body !== null ? 'application/json' : 'text/html'
}

function toChunk(data: unknown): Chunk {
  if (typeof data === 'string' || data instanceof Uint8Array) return data
  if (data === undefined || data === null) return ''
  return typeof data === 'object' ? JSON.stringify(data) : String(data as number | boolean)
}
