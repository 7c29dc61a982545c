import { createDb } from '#dist/modules/arangodb/db.js'
import { createModules } from '#dist/modules/index.js'
import { runInScope } from '#dist/modules/scope.js'
import { tempFolder } from './temp-folder.js'

/**
 * The built-in modules over `backend`, for one test file. `db` is bound to the scope; whatever comes
 * from `require` must be used inside `inScope`. `logged` collects `[level, message]`.
 */
export function openModules({ backend, endpoint } = {}) {
  const logged = []
  const host = {
    endpoint: () => endpoint,
    log: (level, message) => logged.push([level, message]),
    tempDirectory: tempFolder(),
    authenticationEnabled: true,
  }
  const scope = { backend, database: '_system', host }
  const modules = createModules()
  return {
    scope,
    logged,
    db: createDb(() => scope, modules),
    require: (name) => modules.require(name),
    inScope: (action) => runInScope(scope, action),
  }
}
