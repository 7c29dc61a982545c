import { createContext } from 'preact'
import { useContext } from 'preact/hooks'
import { bodyOf, exchange, path, refuseFailure, type Query, type RequestOptions } from './http.js'
import { credentials, renewSession } from './session.js'

const SYSTEM_DATABASE = '_system'

/** More than any list that a view shows at once. */
const WHOLE_RESULT = 10_000

/** The HTTP API of one database. Work that is under way keeps its database when the user switches. */
export class Database {
  readonly prefix: string

  constructor(
    readonly name: string,
    readonly isWritable = false,
  ) {
    this.prefix = path`/_db/${name}`
  }

  /** Throws unless the request succeeds. */
  async send(method: string, target: string, options: RequestOptions = {}): Promise<Response> {
    const headers = { ...credentials(), ...options.headers }
    const response = await exchange(method, this.prefix + target, { ...options, headers })
    if (response.status === 401) await renewSession()
    return refuseFailure(response)
  }

  async call<T = unknown>(method: string, target: string, options?: RequestOptions): Promise<T> {
    return bodyOf<T>(await this.send(method, target, options))
  }

  get<T>(target: string, query: Query = {}): Promise<T> {
    return this.call<T>('GET', target, { query })
  }

  /** For the answers that hold their data under `result`. */
  async result<T>(target: string, query?: Query): Promise<T> {
    return (await this.get<{ result: T }>(target, query)).result
  }

  /** For a query with few rows. */
  async rows<T>(query: string, bindVars: object = {}, headers?: Record<string, string>): Promise<T[]> {
    const body = { query, bindVars, batchSize: WHOLE_RESULT }
    return (await this.call<{ result: T[] }>('POST', '/_api/cursor', { body, headers })).result
  }
}

export const system = new Database(SYSTEM_DATABASE)

export const CurrentDatabase = createContext(system)

export const useDatabase = (): Database => useContext(CurrentDatabase)
