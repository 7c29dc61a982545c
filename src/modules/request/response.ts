import { requireBundled } from '../bundled.js'
import type { Incoming } from './exchange.js'
import type { RequestOptions } from './outgoing.js'

function parseIfJson(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

export class IncomingResponse {
  status: number
  statusCode: number
  message: string
  headers: Record<string, string>
  rawBody: Buffer | undefined
  /** Stays text with `json: true`, since services parse it themselves or read `json`. */
  body: string | Buffer | undefined
  json: unknown

  constructor({ status, message, headers, body }: Incoming, options: RequestOptions) {
    this.status = this.statusCode = status
    this.message = message
    this.headers = headers
    if (!body || (status >= 400 && options.returnBodyOnError === false)) return
    this.body = this.rawBody = Buffer.from(body.buffer, body.byteOffset, body.byteLength)
    if (options.encoding === null) return
    this.body = this.rawBody.toString(options.encoding)
    if (options.json || /\bjson\b/.test(headers['content-type'] ?? '')) this.json = parseIfJson(this.body)
  }

  /** Throws an HTTP error if the status is one. */
  throw(message?: string): void {
    if (this.status < 400) return
    const createError = requireBundled('http-errors') as (status: number, message: string) => Error
    throw Object.assign(createError(this.status, message ?? this.message), { details: this })
  }
}
