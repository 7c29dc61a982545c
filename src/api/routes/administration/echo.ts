import { parseCookies } from '../../../foxx/router/cookies.js'
import type { HttpResponse } from '../../../http/message.js'
import { json } from '../../../http/responses.js'
import { isAdministrator } from '../../../modules/code.js'
import type { ApiRequest } from '../../request.js'
import { route, type Route } from '../../route.js'

function echo(request: ApiRequest): HttpResponse {
  const { http, backend, host } = request
  const suffix = http.segments.slice(2)
  const rawSuffix = http.rawPath.split('/').filter(Boolean).slice(2)
  const scheme = http.protocol === 'https' ? 'ssl' : 'tcp'
  return json({
    authorized: http.authenticated,
    user: http.user ?? null,
    isAdminUser: isAdministrator({ backend, database: http.database, host: host.modules }),
    database: http.database,
    url: http.url,
    protocol: http.protocol,
    portType: 'tcp',
    server: { ...http.server, endpoint: `${scheme}://${http.server.address}:${http.server.port}` },
    client: { ...http.client, id: String(http.client.port) },
    internals: {},
    prefix: '/',
    headers: http.headers,
    requestType: http.method,
    requestBody: request.text(),
    rawRequestBody: [...http.body],
    parameters: Object.fromEntries(new URLSearchParams(http.rawQuery)),
    cookies: parseCookies(http.headers.cookie),
    suffix,
    rawSuffix,
    path: `/${suffix.join('/')}`,
  })
}

export const echoRoute: Route = route('ANY', '/_admin/echo/*', echo)
