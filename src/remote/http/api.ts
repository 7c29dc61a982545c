import { ArangoError, arangoError } from '../../values/errors.js'
import { stringifyJson } from '../../values/json.js'
import { isObject, type ValueObject } from '../../values/value.js'
import type { Connection } from './connection.js'
import type { Reply } from './transport.js'

export type Method = 'GET' | 'HEAD' | 'POST' | 'PUT' | 'PATCH' | 'DELETE'

export interface CallOptions {
  /** Undefined values are left out. */
  query?: Record<string, string | number | boolean | undefined>
  headers?: Record<string, string | undefined>
  /** Sent as JSON. A bigint keeps its digits. */
  body?: unknown
  /** Sent as it is, in place of `body`. */
  text?: string | undefined
  /** Whether sending it twice does no harm. True for GET and HEAD. */
  isRepeatable?: boolean
  /** In place of `JSON.parse`. */
  parse?: (text: string) => unknown
}

export interface Credentials {
  /** The header's value, asked for at each request. */
  authorization(): string | undefined
  /** The error for a 401. */
  refusal(endpoint: string, database: string): ArangoError
}

/** A template tag that encodes each value as one segment. */
export const path = (strings: TemplateStringsArray, ...segments: (string | number)[]): string =>
  String.raw(
    strings,
    ...segments.map((segment) => encodeURIComponent(Buffer.from(String(segment)).toString())),
  )

const defined = (record: Record<string, string | number | boolean | undefined> = {}): [string, string][] =>
  Object.entries(record).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, String(value)] as [string, string]],
  )

/** The error in a response's body, or in an entry of a batch. */
export function errorIn({ error, code, errorNum, errorMessage, ...details }: ValueObject): ArangoError {
  const made = new ArangoError({
    errorNum: Number(errorNum),
    errorMessage: typeof errorMessage === 'string' ? errorMessage : '',
    code: typeof code === 'number' ? code : undefined,
  })
  if (Object.keys(details).length > 0) made.details = details
  return made
}

/** The HTTP API of one database, under one user's credentials. */
export class Api {
  constructor(
    private readonly connection: Connection,
    private readonly credentials: Credentials,
    readonly database: string,
  ) {}

  /** The reply, whatever its status. */
  send(method: Method, route: string, { query, headers, body, text, isRepeatable }: CallOptions = {}): Reply {
    const search = new URLSearchParams(defined(query)).toString()
    return this.connection.send({
      method,
      path: path`/_db/${this.database}` + route + (search && `?${search}`),
      headers: Object.fromEntries(
        defined({
          authorization: this.credentials.authorization(),
          'content-type': body === undefined ? undefined : 'application/json',
          ...headers,
        }),
      ),
      body: body === undefined ? text : stringifyJson(body),
      isRepeatable: isRepeatable ?? (method === 'GET' || method === 'HEAD'),
    })
  }

  /** The reply's JSON, without `error` and `code`. A status of 400 or more is thrown. */
  call<T = ValueObject>(method: Method, route: string, options: CallOptions = {}): T {
    const { status, text } = this.send(method, route, options)
    const { endpoint } = this.connection
    if (status === 401) throw this.credentials.refusal(endpoint, this.database)
    let body: unknown
    try {
      body = (options.parse ?? JSON.parse)(text || '{}')
    } catch {
      // Left undefined: a proxy's error page, or another kind of server.
    }
    if (status >= 400 && isObject(body) && typeof body.errorNum === 'number') {
      throw errorIn({ ...(body as ValueObject), code: status })
    }
    if (status >= 300 || body === undefined) {
      const message = `${endpoint} gave an answer with status ${status} that is not from ArangoDB's HTTP API`
      throw arangoError('SIMPLE_CLIENT_UNKNOWN_ERROR', message)
    }
    if (!isObject(body)) return body as T
    const { error, code, ...fields } = body
    return fields as T
  }
}

/** Gives undefined where `call` throws an error with status 404. */
export function unlessMissing<T>(call: () => T): T | undefined {
  try {
    return call()
  } catch (error) {
    if (error instanceof ArangoError && error.code === 404) return undefined
    throw error
  }
}
