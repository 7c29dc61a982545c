import type { HttpResponse } from '../../http/message.js'
import type { RequestHead } from './outlet.js'

type Headers = HttpResponse['headers']

export const METHODS = new Set(['DELETE', 'GET', 'HEAD', 'OPTIONS', 'PATCH', 'POST', 'PUT'])

const API_EXPOSED_HEADERS =
  'etag, content-encoding, content-length, location, server, x-arango-errors, x-arango-async-id, x-arango-queue-time-seconds'

function addCors(
  headers: Headers,
  request: RequestHead,
  origin: string,
  fromService: boolean,
  trustedOrigins: readonly string[],
): void {
  headers['access-control-expose-headers'] ??= fromService
    ? Object.keys(headers)
        .filter((name) => !name.startsWith('access-control-'))
        .join(', ')
    : API_EXPOSED_HEADERS
  headers['access-control-allow-origin'] ??= origin
  headers['access-control-allow-credentials'] ??= String(
    trustedOrigins.includes(origin) || trustedOrigins.includes('*'),
  )
  addVary(headers, 'origin')
  if (request.method !== 'OPTIONS') return
  const requested = request.headers['access-control-request-headers']
  if (requested) headers['access-control-allow-headers'] = requested
  headers['access-control-allow-methods'] = [...METHODS].join(', ')
  headers['access-control-max-age'] = '1800'
}

export function addVary(headers: Headers, name: string): void {
  headers.vary = [headers.vary ?? [], name].flat().join(', ')
}

/** Adds what every response carries. What a service has set itself stays. */
export function addStandardHeaders(
  headers: Headers,
  request: RequestHead,
  status: number,
  fromService: boolean,
  trustedOrigins: readonly string[],
): void {
  const { origin } = request.headers
  if (origin !== undefined) addCors(headers, request, origin, fromService, trustedOrigins)
  headers['x-content-type-options'] ??= 'nosniff'
  if (fromService) return
  headers['cache-control'] ??= 'no-store'
  headers['content-security-policy'] ??= "frame-ancestors 'self'; form-action 'self';"
  if (status === 503) headers['retry-after'] ??= '1'
  if (status !== 401) return
  if ('x-omit-www-authenticate' in request.headers) delete headers['www-authenticate']
  else headers['www-authenticate'] ??= ['Basic realm="ArangoDB"', 'Bearer token_type="JWT", realm="ArangoDB"']
}
