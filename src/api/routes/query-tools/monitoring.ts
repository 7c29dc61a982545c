import type { QueryMonitor } from '../../../backend/query-monitor.js'
import type { HttpResponse } from '../../../http/message.js'
import { json, success } from '../../../http/responses.js'
import type { ApiRequest } from '../../request.js'
import { route, type Method, type Route } from '../../route.js'

const monitorRoute = (
  method: Method,
  path: string,
  handle: (monitor: QueryMonitor, request: ApiRequest) => HttpResponse | void,
): Route => route(method, path, (request) => handle(request.db.queries.monitor, request) ?? success())

const reachOf = (request: ApiRequest): { allDatabases: boolean } => ({
  allDatabases: request.flag('all') ?? false,
})

export const monitoringRoutes: Route[] = [
  route('GET', '/_api/query/rules', ({ db }) => json(db.queries.rules())),
  route('GET', '/_api/aql-builtin', ({ db }) => json({ functions: db.queries.builtinFunctions() })),

  monitorRoute('GET', '/_api/query/properties', (monitor) => success(monitor.trackingProperties())),
  monitorRoute('PUT', '/_api/query/properties', (monitor, request) =>
    success(monitor.trackingProperties(request.object())),
  ),
  monitorRoute('GET', '/_api/query/current', (monitor, request) => json(monitor.current(reachOf(request)))),
  monitorRoute('GET', '/_api/query/slow', (monitor, request) => json(monitor.slow(reachOf(request)))),
  monitorRoute('DELETE', '/_api/query/slow', (monitor, request) => monitor.clearSlow(reachOf(request))),
  monitorRoute('DELETE', '/_api/query/:id', (monitor, request) =>
    monitor.kill(request.param('id'), reachOf(request)),
  ),

  monitorRoute('GET', '/_api/query-cache/properties', (monitor) => json(monitor.resultCacheProperties())),
  monitorRoute('PUT', '/_api/query-cache/properties', (monitor, request) =>
    json(monitor.resultCacheProperties(request.object())),
  ),
  monitorRoute('GET', '/_api/query-cache/entries', (monitor) => json(monitor.resultCacheEntries())),
  monitorRoute('DELETE', '/_api/query-cache', (monitor) => monitor.clearResultCache()),

  monitorRoute('GET', '/_api/query-plan-cache', (monitor) => json(monitor.planCacheEntries())),
  monitorRoute('DELETE', '/_api/query-plan-cache', (monitor) => monitor.clearPlanCache()),
]
