import { JSON_TYPE } from '../../../http/responses.js'
import { isObject, setAttribute } from '../../../values/value.js'
import type { CookieOptions } from '../../router/cookies.js'
import type { FoxxResponse } from '../../router/index.js'
import { withCharset } from '../../router/media-types.js'
import { signingOf, type Signed } from './request.js'

/** The `res` of a 2.x handler. Services and `@arangodb/actions` write to its fields directly. */
export class LegacyResponse {
  readonly #res: FoxxResponse
  responseCode: number | undefined
  contentType: string | undefined
  headers: Record<string, unknown> = {}
  body: unknown
  bodyFromFile: string | undefined
  /** `base64decode` is how services sent bytes before there were buffers. */
  transformations: string[] | undefined

  constructor(res: FoxxResponse) {
    this.#res = res
  }

  /** Hands the answer to the router. */
  static finish(legacy: LegacyResponse): void {
    const { responseCode = 200, contentType, headers, body, bodyFromFile, transformations } = legacy
    const res = legacy.#res.status(Number(responseCode)).set(headers)
    if (contentType) res.set('content-type', contentType)
    if (bodyFromFile) res.sendFile(bodyFromFile, false)
    else if (body !== undefined) {
      res.body = transformations?.includes('base64decode') ? Buffer.from(body as string, 'base64') : body
    }
    res.headers['content-type'] ??= withCharset('text/plain')
  }

  /** The response of the router that this one stands for. */
  static targetOf(legacy: LegacyResponse): FoxxResponse {
    return legacy.#res
  }

  status(code: number): this {
    this.responseCode = code
    return this
  }

  set(name: string | Record<string, unknown>, value?: unknown): this {
    for (const [key, each] of isObject(name) ? Object.entries(name) : [[name, value] as const]) {
      setAttribute((this.headers ??= {}), key.toLowerCase(), each)
      if (key.toLowerCase() === 'content-type') this.contentType = each as string
    }
    return this
  }

  json(value: unknown): this {
    this.contentType = JSON_TYPE
    this.body = JSON.stringify(value)
    this.bodyFromFile = undefined
    return this
  }

  send(value: unknown): this {
    if (typeof value === 'object' && !Buffer.isBuffer(value)) return this.json(value)
    this.contentType ??= Buffer.isBuffer(value) ? 'application/octet-stream' : withCharset('text/html')
    this.body = value
    return this
  }

  sendFile(path: string, { lastModified = false } = {}): this {
    const { body, headers } = this.#res.sendFile(path, lastModified)
    this.contentType ??= headers['content-type'] as string
    this.body = body
    return this
  }

  cookie(name: string, value: unknown, options?: (CookieOptions & Signed) | number): this {
    const settings = typeof options === 'number' ? { ttl: options } : options
    this.#res.cookie(name, value, { ...settings, ...signingOf(settings) })
    return this
  }
}
