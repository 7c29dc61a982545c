import { decodeBasic } from '../../http/basic-credentials.js'
import { messageOf } from '../../values/errors.js'
import { ARANGODB_VERSION_NUMBER } from '../../values/version.js'
import { essenceOf } from './media-types.js'
import { parseMultipart, readForm, type Form } from './multipart.js'
import { originOf, type Origin } from './origin.js'
import { splitPath } from './path.js'
import { parseQuery } from './query-string.js'
import { rawRequest } from './raw-request.js'
import type { Exchange } from './request.js'
import { httpError } from './status.js'

type Credentials = { basic: { username?: string; password?: string } } | { bearer: string }

const trustsProxy = ({ service }: Exchange): boolean => service.context.trustProxy === true
const origin = (exchange: Exchange): Origin => originOf(exchange.http, trustsProxy(exchange))
const baseUrl = ({ http }: Exchange): string => `/_db/${encodeURIComponent(http.database)}`
const search = ({ http }: Exchange): string => (http.rawQuery ? `?${http.rawQuery}` : '')

/** The properties of `req` that few handlers read. Each is worked out when it is first asked for. */
export const LAZY_PROPERTIES = {
  _raw: ({ http, service }) => rawRequest(http, service.context.mount),
  arangoUser: ({ http }) => http.user ?? null,
  arangoVersion: ({ http }) => Number(http.headers['x-arango-version']) || ARANGODB_VERSION_NUMBER,
  auth: ({ http }) => credentialsOf(http.headers.authorization),
  authorized: ({ http }) => http.authenticated,
  baseUrl,
  database: ({ http }) => http.database,
  fields: (exchange) => formOf(exchange).fields,
  files: (exchange) => formOf(exchange).files,
  hostname: (exchange) => origin(exchange).hostname,
  originalUrl: (exchange) => baseUrl(exchange) + exchange.http.rawPath + search(exchange),
  path: pathInService,
  port: (exchange) => origin(exchange).port,
  protocol: (exchange) => origin(exchange).protocol,
  remoteAddress: (exchange) => origin(exchange).remoteAddresses[0],
  remoteAddresses: (exchange) => origin(exchange).remoteAddresses,
  remotePort: (exchange) => origin(exchange).remotePort,
  secure: (exchange) => origin(exchange).protocol === 'https',
  suffix: ({ http, service, route }) =>
    splitPath(http.rawPath)
      .slice(service.mountDepth + route.path.segments.length)
      .join('/'),
  trustProxy: trustsProxy,
  url: (exchange) => pathInService(exchange) + search(exchange),
  xhr: ({ http }) => http.headers['x-requested-with']?.toLowerCase() === 'xmlhttprequest',
} satisfies Record<string, (exchange: Exchange) => unknown>

export type LazyProperties = {
  [Name in keyof typeof LAZY_PROPERTIES]: ReturnType<(typeof LAZY_PROPERTIES)[Name]>
}

/**
 * ArangoDB gives handlers the path within the service, although its manual says within the database.
 * Services guard routes by it, so all spellings of a path that reach one route give the same text.
 */
function pathInService({ http, service }: Exchange): string {
  const encode = (segment: string): string => encodeURI(segment).replace(/[/?#]/g, encodeURIComponent)
  return `/${http.segments.slice(service.mountDepth).map(encode).join('/')}`
}

function credentialsOf(header = ''): Credentials | null {
  const [, scheme, value = ''] = /^(basic|bearer)(?: +(.*))?$/i.exec(header) ?? []
  if (!scheme) return null
  if (scheme.toLowerCase() === 'bearer') return { bearer: value }
  return { basic: value === '' ? {} : decodeBasic(value) }
}

function formOf({ http }: Exchange): Form {
  const type = http.headers['content-type'] ?? ''
  const essence = essenceOf(type)
  if (essence === 'application/x-www-form-urlencoded')
    return { files: [], fields: parseQuery(http.body.toString()) }
  try {
    return readForm(essence === 'multipart/form-data' ? parseMultipart(http.body, type) : [])
  } catch (cause) {
    throw httpError(400, messageOf(cause), { cause })
  }
}
