import type { NewUser } from '../../../backend/backend.js'
import type { HttpResponse } from '../../../http/message.js'
import { success } from '../../../http/responses.js'
import { arangoError } from '../../../values/errors.js'
import { isObject, type Value } from '../../../values/value.js'
import type { ApiRequest } from '../../request.js'
import { route, type Route } from '../../route.js'
import { inSystemDatabase } from '../../system-database.js'

function newUserOf(entry: Value): NewUser {
  const username = isObject(entry) ? (entry.username ?? entry.user) : undefined
  if (!isObject(entry) || typeof username !== 'string') {
    throw arangoError('HTTP_BAD_PARAMETER', "each of 'users' must be an object with a 'username'")
  }
  return { ...entry, username }
}

function create(request: ApiRequest): HttpResponse {
  const { name, options, users } = request.object()
  if (typeof name !== 'string') throw arangoError('ARANGO_DATABASE_NAME_INVALID', "'name' must be a string")
  if (users != null && !Array.isArray(users))
    throw arangoError('HTTP_BAD_PARAMETER', "'users' must be an array")
  request.backend.createDatabase(name, {
    options: isObject(options) ? options : undefined,
    users: users?.map(newUserOf),
  })
  return success({ result: true }, 201)
}

function drop(request: ApiRequest): HttpResponse {
  request.backend.dropDatabase(request.param('name'))
  return success({ result: true })
}

export const databaseRoutes: Route[] = [
  route('GET', '/_api/database/current', ({ db }) => success({ result: db.info() })),
  route('GET', '/_api/database/user', ({ backend }) => success({ result: backend.databaseNames() })),
  route(
    'GET',
    '/_api/database',
    inSystemDatabase(({ host }) => success({ result: host.backend.databaseNames() })),
  ),
  route('POST', '/_api/database', inSystemDatabase(create), 'server'),
  route('DELETE', '/_api/database/:name', inSystemDatabase(drop), 'server'),
]
