import type { Users } from '../../../backend/users.js'
import type { HttpResponse } from '../../../http/message.js'
import { success } from '../../../http/responses.js'
import { databaseLevels, levelOf } from '../../../modules/users.js'
import type { ApiRequest } from '../../request.js'
import { route, type Access, type Method, type Route } from '../../route.js'

type UserHandler = (users: Users, user: string, request: ApiRequest) => HttpResponse

const userRoute = (method: Method, path: string, handle: UserHandler, access: Access): Route =>
  route(
    method,
    `/_api/user${path}`,
    (request) => handle(request.backend.users, request.param('user'), request),
    access,
  )

const targetOf = (request: ApiRequest): [database: string, collection?: string] => {
  const collection = request.param('collection')
  return collection ? [request.param('database'), collection] : [request.param('database')]
}

const create: UserHandler = (users, _, request) => {
  const data = request.object()
  return success(users.create(data.user as string, data), 201)
}

const remove: UserHandler = (users, user) => {
  users.remove(user)
  return success({}, 202)
}

const listLevels: UserHandler = (users, user, request) =>
  success({ result: request.flag('full') ? users.grants(user) : databaseLevels(users, user) })

const getLevel: UserHandler = (users, user, request) =>
  success({ result: levelOf(users, user, ...targetOf(request)) })

const grant: UserHandler = (users, user, request) => {
  const level = request.object().grant
  const target = targetOf(request)
  users.grant(user, level, ...target)
  return success({ [target.join('/')]: level })
}

const revoke: UserHandler = (users, user, request) => {
  users.revoke(user, ...targetOf(request))
  return success({}, 202)
}

// Where any user gets in, the backend still confines them to their own account.
export const userRoutes: Route[] = [
  userRoute('POST', '', create, 'server'),
  userRoute('GET', '', (users) => success({ result: users.list() }), 'read'),
  userRoute('GET', '/:user', (users, user) => success(users.get(user)), 'authenticated'),
  userRoute(
    'PUT',
    '/:user',
    (users, user, request) => success(users.replace(user, request.object())),
    'authenticated',
  ),
  userRoute(
    'PATCH',
    '/:user',
    (users, user, request) => success(users.update(user, request.object())),
    'authenticated',
  ),
  userRoute('DELETE', '/:user', remove, 'server'),
  userRoute('GET', '/:user/database', listLevels, 'authenticated'),
  ...['/:user/database/:database', '/:user/database/:database/:collection'].flatMap((path) => [
    userRoute('GET', path, getLevel, 'authenticated'),
    userRoute('PUT', path, grant, 'server'),
    userRoute('DELETE', path, revoke, 'server'),
  ]),
]
