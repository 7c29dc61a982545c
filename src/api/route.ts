import type { Answer } from '../http/message.js'
import type { ApiRequest } from './request.js'

/**
 * Who may call a route. The backend checks the rights on each collection besides.
 * - `public`: anyone
 * - `authenticated`: any valid credentials, whatever their rights on the database
 * - `read`: access to the request's database
 * - `administer`: write access to the request's database
 * - `server`: write access to `_system`
 */
export type Access = 'public' | 'authenticated' | 'read' | 'administer' | 'server'

export type Method = 'GET' | 'HEAD' | 'POST' | 'PUT' | 'PATCH' | 'DELETE' | 'ANY'

export type Handler = (request: ApiRequest) => Answer

export interface Route {
  readonly method: Method
  /** `:name` matches one segment and a final `*` the rest. A literal segment wins over a parameter. */
  readonly path: string
  readonly access: Access
  readonly handle: Handler
}

/** A route is private unless it says otherwise. */
export const route = (method: Method, path: string, handle: Handler, access: Access = 'read'): Route => ({
  method,
  path,
  access,
  handle,
})
