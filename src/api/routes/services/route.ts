import type { ServiceManager } from '../../../foxx/index.js'
import type { Answer } from '../../../http/message.js'
import { arangoError } from '../../../values/errors.js'
import type { ApiRequest } from '../../request.js'
import { route, type Method, type Route } from '../../route.js'
import { assertMayRunJavascript } from '../javascript/scope.js'

type Handler = (manager: ServiceManager, request: ApiRequest) => Answer

/** A route below `/_api/foxx`. Even those that read need write access, since configuration holds secrets. */
export const foxxRoute = (method: Method, path: string, handle: Handler): Route =>
  route(
    method,
    `/_api/foxx${path}`,
    (request) => {
      if (!request.host.settings.foxxApi) throw arangoError('SERVICE_API_DISABLED')
      return handle(request.host.foxx.manager(request.http.database), request)
    },
    'administer',
  )

/** One that brings new code to the server. */
export const installRoute = (method: Method, path: string, handle: Handler): Route =>
  foxxRoute(method, path, (manager, request) => {
    assertMayRunJavascript(request)
    return handle(manager, request)
  })

export function mountOf(request: ApiRequest): string {
  const mount = request.query('mount')
  if (!mount) throw arangoError('HTTP_BAD_PARAMETER', 'the query parameter "mount" is required')
  return mount.replace(/(?<=.)\/$/, '')
}
