import type { HttpResponse } from '../../../http/message.js'
import { json, success } from '../../../http/responses.js'
import { createTasks, type Tasks } from '../../../modules/tasks/index.js'
import type { ApiRequest } from '../../request.js'
import { route, type Route } from '../../route.js'
import { assertMayRunJavascript, scopeOf } from './scope.js'

const tasksOf = (request: ApiRequest): Tasks => createTasks(() => scopeOf(request))

function register(request: ApiRequest, id?: string): HttpResponse {
  assertMayRunJavascript(request)
  const definition = request.object()
  return json(tasksOf(request).register({ ...definition, id: id ?? definition.id }))
}

function unregister(request: ApiRequest): HttpResponse {
  tasksOf(request).unregister(request.param('id'))
  return success()
}

export const taskRoutes: Route[] = [
  route('GET', '/_api/tasks', (request) => json(tasksOf(request).get())),
  route('GET', '/_api/tasks/:id', (request) => json(tasksOf(request).get(request.param('id')))),
  route('POST', '/_api/tasks', (request) => register(request), 'administer'),
  route('POST', '/_api/tasks/:id', (request) => register(request, request.param('id')), 'administer'),
  route('PUT', '/_api/tasks/:id', (request) => register(request, request.param('id')), 'administer'),
  route('DELETE', '/_api/tasks/:id', unregister, 'administer'),
]
