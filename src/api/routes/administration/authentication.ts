import type { HttpResponse } from '../../../http/message.js'
import { json } from '../../../http/responses.js'
import { arangoError } from '../../../values/errors.js'
import type { ApiRequest } from '../../request.js'
import { route, type Handler, type Route } from '../../route.js'

function logIn(request: ApiRequest): HttpResponse {
  const { host, http } = request
  // A client that keeps its credentials can go on without asking whether it needs them.
  if (!host.settings.authentication) return json({ jwt: 'invalid' })
  const { username = '', password } = request.object()
  if (typeof username !== 'string' || typeof password !== 'string') {
    throw arangoError('HTTP_BAD_PARAMETER', "the body needs a 'username' and a 'password'")
  }
  const jwt = host.throttleLogin(http, username, password, () =>
    host.backend.users.logins.issueToken(username, password, host.settings.sessionTimeout),
  )
  if (jwt === undefined) throw arangoError('HTTP_UNAUTHORIZED', 'wrong credentials')
  return json({ jwt })
}

function renew({ host, http }: ApiRequest): HttpResponse {
  const token = http.headers.authorization?.replace(/^bearer +/i, '') ?? ''
  return json({ jwt: host.backend.users.logins.renewToken(token, host.settings.sessionTimeout) })
}

const createAccessToken: Handler = (request) => {
  const { name, valid_until } = request.object()
  return json(request.backend.users.accessTokens.create(request.param('user'), name, valid_until))
}

const listAccessTokens: Handler = (request) =>
  json({ tokens: request.backend.users.accessTokens.list(request.param('user')) })

const removeAccessToken: Handler = (request) => {
  request.backend.users.accessTokens.remove(request.param('user'), Number(request.param('id')))
  return { status: 200, headers: {} }
}

export const authenticationRoutes: Route[] = [
  route('POST', '/_open/auth', logIn, 'public'),
  route('POST', '/_open/auth/renew', renew, 'authenticated'),
  route('POST', '/_api/token/:user', createAccessToken, 'authenticated'),
  route('GET', '/_api/token/:user', listAccessTokens, 'authenticated'),
  route('DELETE', '/_api/token/:user/:id', removeAccessToken, 'authenticated'),
]
