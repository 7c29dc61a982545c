import type { Backend } from '../backend/backend.js'
import type { Database } from '../backend/database.js'
import type { HttpRequest } from '../http/message.js'
import { arangoError } from '../values/errors.js'
import { parseJson } from '../values/json.js'
import { isObject, type Value, type ValueObject } from '../values/value.js'
import type { ApiHost } from './host.js'

const TRUE_WORDS = new Set(['true', 'yes', 'on', 'y', '1'])

/** A matched and authorised request, with readers for its parts. */
export class ApiRequest {
  #query: URLSearchParams | undefined

  constructor(
    readonly http: HttpRequest,
    readonly host: ApiHost,
    /** Under the rights of the request's user. */
    readonly backend: Backend,
    private readonly params: ReadonlyMap<string, string>,
  ) {}

  get db(): Database {
    return this.backend.database(this.http.database)
  }

  /** A parameter of the route's path; `*` gives the rest. */
  param(name: string): string {
    return this.params.get(name) ?? ''
  }

  query(name: string): string | undefined {
    this.#query ??= new URLSearchParams(this.http.rawQuery)
    return this.#query.get(name) ?? undefined
  }

  flag(name: string): boolean | undefined {
    const text = this.query(name)
    return text === undefined ? undefined : TRUE_WORDS.has(text.toLowerCase())
  }

  text(): string {
    return this.http.body.toString()
  }

  json(): Value {
    return parseJson(this.text())
  }

  /** The body as an object. An empty body is an empty object. */
  object(): ValueObject {
    const body = this.http.body.length === 0 ? {} : this.json()
    if (!isObject(body)) throw arangoError('BAD_PARAMETER', 'the request body must be a JSON object')
    return body
  }
}
