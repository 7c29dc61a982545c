import type { Address, HttpRequest } from '../../http/message.js'
import { parseCookies } from './cookies.js'
import { splitPath } from './path.js'
import { parseQuery, type Fields } from './query-string.js'

/** ArangoDB's low-level request: `req._raw` in Foxx 3, and the base of the request in Foxx 2. */
export interface RawRequest {
  authorized: boolean
  user: string | null
  database: string
  url: string
  protocol: string
  portType: string
  server: Address
  client: Address
  headers: Record<string, string | undefined>
  cookies: Record<string, string>
  parameters: Fields
  requestType: string
  requestBody: string | undefined
  path: string
  prefix: string
  suffix: string[]
  rawSuffix: string[]
}

export function rawRequest(http: HttpRequest, mount: string): RawRequest {
  const depth = splitPath(mount).length
  return {
    authorized: http.authenticated,
    user: http.user ?? null,
    database: http.database,
    url: http.rawQuery ? `${http.rawPath}?${http.rawQuery}` : http.rawPath,
    protocol: http.protocol,
    portType: 'tcp/ip',
    server: { ...http.server },
    client: { ...http.client },
    headers: { ...http.headers },
    cookies: parseCookies(http.headers.cookie),
    parameters: parseQuery(http.rawQuery),
    requestType: http.method,
    requestBody: http.body.length > 0 ? http.body.toString() : undefined,
    path: http.rawPath,
    prefix: mount,
    suffix: http.segments.slice(depth),
    rawSuffix: splitPath(http.rawPath).slice(depth),
  }
}
