import type { HttpResponse } from '../../../http/message.js'
import { jsonText } from '../../../http/responses.js'
import { executeTransaction } from '../../../modules/arangodb/execute-transaction.js'
import { ResultSet } from '../../../modules/arangodb/result-set.js'
import { createModules } from '../../../modules/index.js'
import { runInScope } from '../../../modules/scope.js'
import { ArangoError, arangoError, messageOf } from '../../../values/errors.js'
import { stringifyJson } from '../../../values/json.js'
import { isObject } from '../../../values/value.js'
import type { ApiRequest } from '../../request.js'
import { route, type Route } from '../../route.js'
import { assertMayRunJavascript, scopeOf } from './scope.js'

/** Building the modules costs more than most transactions, so those of one thread share them. */
const modules = createModules()

/** An action chooses the answer by throwing something with an `errorNum`. */
function errorOf(thrown: unknown): ArangoError {
  if (isObject(thrown) && typeof thrown.errorNum === 'number') {
    if (thrown instanceof ArangoError && thrown.code !== 500) return thrown
    const errorMessage = typeof thrown.errorMessage === 'string' ? thrown.errorMessage : messageOf(thrown)
    return new ArangoError({ errorNum: thrown.errorNum, errorMessage })
  }
  const message = thrown instanceof Error ? thrown.toString() : messageOf(thrown)
  return arangoError('TRANSACTION_INTERNAL', message, { status: 500, cause: thrown })
}

function execute(request: ApiRequest): HttpResponse {
  assertMayRunJavascript(request)
  const description = request.object()
  const scope = scopeOf(request)
  try {
    return runInScope(scope, () => {
      const returned = executeTransaction(scope, modules, description)
      const result = returned instanceof ResultSet ? returned.toArray() : (returned ?? null)
      return jsonText(stringifyJson({ error: false, code: 200, result }))
    })
  } catch (thrown) {
    throw errorOf(thrown)
  }
}

export const transactionRoutes: Route[] = [route('POST', '/_api/transaction', execute)]
