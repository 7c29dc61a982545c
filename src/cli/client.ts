import { request as httpRequest, type IncomingMessage } from 'node:http'
import { request as httpsRequest } from 'node:https'
import { buffer } from 'node:stream/consumers'
import { SYSTEM_DATABASE } from '../backend/backend.js'
import { ROOT_USER } from '../backend/users.js'
import { parseServerUrl } from '../remote/http/url.js'
import { arangoError, ArangoError, codeOf, messageOf } from '../values/errors.js'
import { stringifyJson } from '../values/json.js'
import { isObject } from '../values/value.js'
import { flag, usageError, type FlagValues } from './flags.js'
import { findRootPassword } from './local-servers.js'

/** The flags of every command that talks to a server. */
export const CLIENT_FLAGS = {
  server: flag.or(flag.text('URL', 'The server'), 'http://127.0.0.1:8529'),
  database: flag.or(flag.text('NAME', 'The database'), SYSTEM_DATABASE),
  username: flag.text('NAME', `The user (default: ${ROOT_USER})`),
  password: flag.text('PASSWORD', 'Not needed where a server on this machine made it'),
  json: flag.switch('Print JSON, for scripts'),
}

/** Where to connect, and as whom. */
export interface Target {
  /** Without credentials, and without a slash at its end. */
  readonly url: string
  readonly database: string
  readonly username: string
  readonly password: string
}

/** Credentials come from the flags, the URL, or for root from where `reynard serve` has them. */
export function targetOf(flags: Omit<FlagValues<typeof CLIENT_FLAGS>, 'json'>): Target {
  const server = parseServerUrl(flags.server)
  if (!server) throw usageError('the server must be a URL such as http://127.0.0.1:8529')
  const username = flags.username ?? (server.username || ROOT_USER)
  const localPassword = (): string | undefined =>
    username === ROOT_USER ? findRootPassword(server.url) : undefined
  return {
    url: server.endpoint,
    database: flags.database,
    username,
    password: flags.password ?? (server.password || localPassword()) ?? '',
  }
}

export interface RequestOptions {
  /** Undefined values are left out. */
  query?: Record<string, string | number | boolean | undefined>
  headers?: Record<string, string>
  /** Bytes are sent as they are, and anything else as JSON. */
  body?: unknown
}

function refusalOf({ statusCode: code = 0 }: IncomingMessage, body: Buffer, target: Target): ArangoError {
  if (code === 401) {
    const message = `${target.url} does not let '${target.username}' into '${target.database}': check --username, --password and --database`
    return arangoError('HTTP_UNAUTHORIZED', message)
  }
  const fields = parseOrUndefined(body)
  if (isObject(fields) && typeof fields.errorMessage === 'string') {
    return new ArangoError({ code, errorNum: Number(fields.errorNum), errorMessage: fields.errorMessage })
  }
  return arangoError('FAILED', `${target.url} answered with status ${code}`, { status: code })
}

function parseOrUndefined(body: Buffer): unknown {
  try {
    return JSON.parse(body.toString())
  } catch {
    return undefined
  }
}

/** Calls the HTTP API of one database. A status of 400 or more is thrown as an `ArangoError`. */
export class Client {
  constructor(readonly target: Target) {}

  /** The answer's JSON, or undefined for an empty answer. `path` is such as `/_api/version`. */
  async json<T = unknown>(method: string, path: string, options?: RequestOptions): Promise<T> {
    const body = await this.bytes(method, path, options)
    const value = parseOrUndefined(body)
    if (value !== undefined || body.length === 0) return value as T
    throw arangoError('HTTP_CORRUPTED_JSON', `${this.target.url} did not answer with JSON`)
  }

  async bytes(method: string, path: string, options?: RequestOptions): Promise<Buffer> {
    return buffer(await this.stream(method, path, options)).catch(this.#noAnswer)
  }

  /** The body of a successful answer, as it arrives. */
  async stream(method: string, path: string, options: RequestOptions = {}): Promise<IncomingMessage> {
    const response = await this.#send(method, path, options).catch(this.#noAnswer)
    if (response.statusCode! < 400) return response
    throw refusalOf(response, await buffer(response).catch(this.#noAnswer), this.target)
  }

  readonly #noAnswer = (cause: unknown): never => {
    const reason = messageOf(cause) || codeOf(cause)
    const message = `no answer from ${this.target.url} (${reason}); is the server running?`
    throw arangoError('SIMPLE_CLIENT_COULD_NOT_CONNECT', message, { cause })
  }

  async #send(
    method: string,
    path: string,
    { query = {}, headers, body }: RequestOptions,
  ): Promise<IncomingMessage> {
    const { url, database, username, password } = this.target
    const target = new URL(`${url}/_db/${encodeURIComponent(database)}${path}`)
    for (const [name, value] of Object.entries(query)) {
      if (value !== undefined) target.searchParams.set(name, String(value))
    }
    const isJson = body !== undefined && !(body instanceof Uint8Array)
    const payload = isJson ? Buffer.from(stringifyJson(body)) : body
    const send = target.protocol === 'https:' ? httpsRequest : httpRequest
    const allHeaders = {
      ...(isJson && { 'content-type': 'application/json' }),
      ...(payload && { 'content-length': payload.length }),
      ...headers,
    }
    return new Promise<IncomingMessage>((resolve, reject) => {
      send(target, { method, auth: `${username}:${password}`, headers: allHeaders }, resolve)
        .on('error', reject)
        .end(payload)
    })
  }
}
