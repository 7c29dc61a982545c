import { success } from '../../../http/responses.js'
import { arangoError } from '../../../values/errors.js'
import { route, type Handler, type Route } from '../../route.js'
import { assertMayRunJavascript } from '../javascript/scope.js'

const list: Handler = (request) =>
  success({ result: request.db.functions.list(request.param('namespace') || request.query('namespace')) })

const register: Handler = (request) => {
  assertMayRunJavascript(request)
  const { name, code, isDeterministic } = request.object()
  if (typeof name !== 'string') throw arangoError('QUERY_FUNCTION_INVALID_NAME', "'name' must be a string")
  if (typeof code !== 'string') throw arangoError('QUERY_FUNCTION_INVALID_CODE', "'code' must be a string")
  const outcome = request.db.functions.register(name, code, isDeterministic === true)
  return success(outcome, outcome.isNewlyCreated ? 201 : 200)
}

const unregister: Handler = (request) => {
  const { functions } = request.db
  const name = request.param('name')
  if (request.flag('group')) return success({ deletedCount: functions.unregisterGroup(name) })
  functions.unregister(name)
  return success({ deletedCount: 1 })
}

export const userFunctionRoutes: Route[] = [
  route('GET', '/_api/aqlfunction', list),
  route('GET', '/_api/aqlfunction/:namespace', list),
  route('POST', '/_api/aqlfunction', register, 'administer'),
  route('DELETE', '/_api/aqlfunction/:name', unregister, 'administer'),
]
