import { isAdministrator } from '../../../modules/code.js'
import type { Scope } from '../../../modules/scope.js'
import { arangoError } from '../../../values/errors.js'
import type { ApiRequest } from '../../request.js'

export const scopeOf = ({ backend, http, host }: ApiRequest): Scope => ({
  backend,
  database: http.database,
  host: host.modules,
})

/** JavaScript that a client sends can do all that a service can, so it needs the right to install one. */
export function assertMayRunJavascript(request: ApiRequest): void {
  if (request.host.settings.allowUserJavascript || isAdministrator(scopeOf(request))) return
  throw arangoError(
    'FORBIDDEN',
    'running JavaScript on the server needs write access to _system, unless the server has --allow-user-javascript',
  )
}
