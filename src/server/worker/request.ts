import { SYSTEM_DATABASE } from '../../backend/backend.js'
import type { Address, HttpRequest } from '../../http/message.js'
import { arangoError } from '../../values/errors.js'
import type { Connection, RequestBody, RequestData } from '../protocol.js'

const NO_BODY = Buffer.alloc(0)
const DATABASE_PREFIX = /^\/+_db\/+([^/]+)/
const ABSOLUTE_FORM = /^https?:\/\/[^/?]*/i
const API_ROOTS = new Set(['_api', '_admin', '_open'])

function decode(segment: string): string {
  if (!segment.includes('%')) return segment
  try {
    return decodeURIComponent(segment)
  } catch {
    throw arangoError('HTTP_BAD_PARAMETER', `the path has an invalid percent-encoding: ${segment}`)
  }
}

function bufferOf(body: RequestBody | undefined): Buffer {
  if (body === undefined) return NO_BODY
  return typeof body === 'string'
    ? Buffer.from(body, 'latin1')
    : Buffer.from(body.buffer, body.byteOffset, body.length)
}

/** A request from the front thread. Its path is decoded here, once. */
export class WorkerRequest implements HttpRequest {
  readonly method: string
  readonly url: string
  readonly database: string
  readonly rawPath: string
  readonly segments: readonly string[]
  readonly rawQuery: string
  readonly headers: Record<string, string | undefined>
  body: Buffer
  authenticated = false
  user: string | undefined
  #connection: Connection | string

  constructor([, method, target, headersJson, connectionJson, body]: RequestData) {
    this.method = method
    const url = (this.url = target.startsWith('/') ? target : target.replace(ABSOLUTE_FORM, ''))
    const queryStart = url.indexOf('?')
    const path = queryStart < 0 ? url : url.slice(0, queryStart)
    const prefix = DATABASE_PREFIX.exec(path)
    this.database = prefix ? decode(prefix[1]!) : SYSTEM_DATABASE
    this.rawPath = (prefix ? path.slice(prefix[0].length) : path) || '/'
    this.segments = this.rawPath.split('/').filter(Boolean).map(decode)
    this.rawQuery = queryStart < 0 ? '' : url.slice(queryStart + 1)
    this.headers = JSON.parse(headersJson) as Record<string, string>
    this.#connection = connectionJson
    this.body = bufferOf(body)
  }

  get protocol(): Connection['protocol'] {
    return this.#parsedConnection().protocol
  }

  get client(): Address {
    return this.#parsedConnection().client
  }

  get server(): Address {
    return this.#parsedConnection().server
  }

  #parsedConnection(): Connection {
    if (typeof this.#connection === 'string') this.#connection = JSON.parse(this.#connection) as Connection
    return this.#connection
  }
}

/** Any other path belongs to a service. */
export const isForApi = ({ segments }: HttpRequest): boolean => API_ROOTS.has(segments[0] ?? '')
