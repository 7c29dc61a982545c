import type { HttpRequest } from '../../http/message.js'
import type { CompiledRoute, PathParams } from './compile.js'
import { readCookie, type SigningOptions } from './cookies.js'
import { defaultPort } from './origin.js'
import { accepts, rangeParser, typeIs, type Ranges } from './packages.js'
import { parseQuery, withQuery } from './query-string.js'
import { LAZY_PROPERTIES, type LazyProperties } from './request-properties.js'
import { findNamed, pathTo } from './reverse.js'
import type { RouterContext, ServiceRouter } from './service-router.js'

/** The router's own record of a request. */
export interface Exchange {
  readonly http: HttpRequest
  readonly service: ServiceRouter
  readonly route: CompiledRoute
  bodyParsed: boolean
}

export const EXCHANGE = Symbol('exchange')

type Offers = (string | string[])[]
type Negotiated = string | string[] | false

/** Services overwrite properties of `req`, so each lazy one becomes a plain one when first touched. */
function withLazyProperties(): new () => LazyProperties {
  class LazyRequest {}
  for (const [name, compute] of Object.entries(LAZY_PROPERTIES)) {
    const settle = (req: object, value: unknown): unknown => {
      Object.defineProperty(req, name, { value, writable: true, enumerable: true, configurable: true })
      return value
    }
    Object.defineProperty(LazyRequest.prototype, name, {
      get(this: FoxxRequest) {
        return settle(this, compute(this[EXCHANGE]))
      },
      set(this: FoxxRequest, value: unknown) {
        settle(this, value)
      },
    })
  }
  return LazyRequest as new () => LazyProperties
}

/** The `req` of a handler. */
export class FoxxRequest extends withLazyProperties() {
  readonly #exchange: Exchange
  #headers: Record<string, unknown> | undefined
  #queryParams: Record<string, unknown> | undefined
  context: RouterContext
  method: string
  pathParams: PathParams
  rawBody: Buffer
  body: unknown

  constructor(exchange: Exchange, pathParams: PathParams) {
    super()
    this.#exchange = exchange
    this.context = exchange.service.context
    this.method = exchange.http.method
    this.pathParams = pathParams
    this.body = this.rawBody = exchange.http.body
  }

  get [EXCHANGE](): Exchange {
    return this.#exchange
  }

  get headers(): Record<string, unknown> {
    return (this.#headers ??= { ...this.#exchange.http.headers })
  }

  set headers(headers: Record<string, unknown>) {
    this.#headers = headers
  }

  get queryParams(): Record<string, unknown> {
    return (this.#queryParams ??= parseQuery(this.#exchange.http.rawQuery))
  }

  set queryParams(params: Record<string, unknown>) {
    this.#queryParams = params
  }

  accepts(...types: Offers): Negotiated {
    return accepts()(this).types(types.flat())
  }

  acceptsCharsets(...charsets: Offers): Negotiated {
    return accepts()(this).charsets(charsets.flat())
  }

  acceptsEncodings(...encodings: Offers): Negotiated {
    return accepts()(this).encodings(encodings.flat())
  }

  acceptsLanguages(...languages: Offers): Negotiated {
    return accepts()(this).languages(languages.flat())
  }

  cookie(name: string, options?: SigningOptions | string): string | null {
    const signing = typeof options === 'string' ? { secret: options } : (options ?? {})
    return readCookie(this.#exchange.http.headers.cookie, name, signing)
  }

  get(name: string): unknown {
    const lower = name.toLowerCase()
    if (lower === 'referer' || lower === 'referrer') return this.headers.referer ?? this.headers.referrer
    return Object.hasOwn(this.headers, lower) ? this.headers[lower] : undefined
  }

  header(name: string): unknown {
    return this.get(name)
  }

  is(...types: Offers): string | false {
    return typeIs().is(this.#exchange.http.headers['content-type'] ?? '', types.flat())
  }

  json(): unknown {
    return this.rawBody.length === 0 ? undefined : JSON.parse(this.rawBody.toString())
  }

  makeAbsolute(path: string, query?: string | object): string {
    const port = this.port === defaultPort(this.protocol) ? '' : `:${this.port}`
    const base = `${this.protocol}://${this.hostname}${port}${this.baseUrl}${this.context.mount}`
    return withQuery(path === '' || path.startsWith('/') ? base + path : `${base}/${path}`, query)
  }

  param(name: string): unknown {
    if (Object.hasOwn(this.pathParams, name)) return this.pathParams[name]
    return Object.hasOwn(this.queryParams, name) ? this.queryParams[name] : undefined
  }

  range(size = Infinity): Ranges | number | undefined {
    const { range } = this.#exchange.http.headers
    return range === undefined ? undefined : rangeParser()(size, range)
  }

  reverse(name: string, params?: object, suffix?: string): string {
    const { service, route } = this.#exchange
    return pathTo(findNamed(service.routes, name, route), params ?? {}, this.pathParams, suffix)
  }
}
