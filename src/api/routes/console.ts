// What the web console needs beyond ArangoDB's API.
import type { ServiceManager } from '../../foxx/index.js'
import { bundleOfRoutes, bundleWithRoutes, readRoutes } from '../../foxx/object/editing.js'
import type { ServiceRegistry } from '../../foxx/registry.js'
import type { HttpResponse } from '../../http/message.js'
import { json, noContent } from '../../http/responses.js'
import { ArangoError, arangoError } from '../../values/errors.js'
import { isObject, type ValueObject } from '../../values/value.js'
import type { ApiRequest } from '../request.js'
import { route, type Route } from '../route.js'
import { queryTextOf } from './data/cursors.js'
import { foxxRoute, installRoute, mountOf } from './services/route.js'

const registryOf = ({ host, http }: ApiRequest): ServiceRegistry => host.foxx.registry(http.database)

/** A query that is still being typed is no failed request, so its fault comes with status 200. */
function checkQuery(request: ApiRequest): HttpResponse {
  const query = queryTextOf(request.object())
  try {
    request.db.queries.parse(query)
    return json({ fault: null })
  } catch (error) {
    if (error instanceof ArangoError) return json({ fault: error.errorMessage })
    throw error
  }
}

function routesFileIn({ file }: ValueObject): ValueObject {
  if (!isObject(file)) throw arangoError('HTTP_BAD_PARAMETER', "the attribute 'file' must be an object")
  return file
}

async function createFromRoutes(manager: ServiceManager, request: ApiRequest): Promise<HttpResponse> {
  const mount = mountOf(request)
  return json(await manager.install(mount, bundleOfRoutes(mount, routesFileIn(request.object()))), 201)
}

async function saveRoutes(manager: ServiceManager, request: ApiRequest): Promise<HttpResponse> {
  const mount = mountOf(request)
  const body = request.object()
  const { warnings } = await manager.upgrade(
    mount,
    bundleWithRoutes(registryOf(request), mount, routesFileIn(body), body.revision),
  )
  return json({ ...readRoutes(registryOf(request), mount), warnings })
}

export const consoleRoutes: Route[] = [
  route(
    'GET',
    '/_open/console',
    ({ host }) => json({ authentication: host.settings.authentication }),
    'public',
  ),
  route('POST', '/_api/query/check', checkQuery),
  foxxRoute('GET', '/routes', (_, request) =>
    json(readRoutes(registryOf(request), mountOf(request)) ?? null),
  ),
  installRoute('POST', '/routes', createFromRoutes),
  installRoute('PUT', '/routes', saveRoutes),
  foxxRoute('GET', '/traffic', async (_, request) =>
    json(await request.host.server.traffic(request.http.database, mountOf(request))),
  ),
  installRoute('POST', '/jobs/:key/retry', (_, request) => {
    request.host.foxx.jobs(request.http.database).retry(request.param('key'))
    return noContent()
  }),
]
