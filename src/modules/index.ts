import { createActions } from './actions.js'
import { createExplainer } from './aql/explainer/index.js'
import { createUserFunctions } from './aql/functions.js'
import { createPlanCache, createQueries, createResultCache } from './aql/monitoring.js'
import { createArangodb } from './arangodb/index.js'
import { createCluster } from './cluster.js'
import { createConsole } from './console.js'
import * as crypto from './crypto/index.js'
import { createJwtAlgorithms } from './crypto/jwt.js'
import { createFs } from './fs/index.js'
import { createGeneralGraph } from './general-graph/index.js'
import type { Log } from './host.js'
import { createInternal } from './internal.js'
import { ModuleRegistry, type ModuleTable } from './registry.js'
import { createRequest } from './request/index.js'
import { currentScope } from './scope.js'
import { createTasks } from './tasks/index.js'
import { createTraversal } from './traversal/index.js'
import { unavailableModules } from './unavailable.js'
import { createUsers } from './users.js'

export { canonicalModuleName, ModuleRegistry } from './registry.js'
export type { ModuleContext, ModuleTable } from './registry.js'

const MODULES: ModuleTable = {
  '@arangodb': createArangodb,
  '@arangodb/actions': createActions,
  '@arangodb/aql/cache': createResultCache,
  '@arangodb/aql/explainer': createExplainer,
  '@arangodb/aql/functions': createUserFunctions,
  '@arangodb/aql/plan-cache': createPlanCache,
  '@arangodb/aql/queries': createQueries,
  '@arangodb/cluster': createCluster,
  '@arangodb/crypto': () => ({ ...crypto, jwtAlgorithms: createJwtAlgorithms() }),
  '@arangodb/general-graph': createGeneralGraph,
  '@arangodb/graph/traversal': createTraversal,
  '@arangodb/request': () => createRequest(),
  '@arangodb/tasks': () => createTasks(currentScope),
  '@arangodb/users': createUsers,
  console: ({ log }) => createConsole(log),
  fs: createFs,
  internal: createInternal,
  ...unavailableModules,
}

interface ModuleOptions {
  /** Where `console` writes. The default is the host's log. */
  log?: Log
  /** Modules of the layers above, such as `@arangodb/foxx/router`. They win over the built-in ones. */
  modules?: ModuleTable
}

const logToHost: Log = (level, message) => currentScope().host.log(level, message)

/** Each service gets a registry of its own, so what it does to a module's exports stays with it. */
export const createModules = ({ log = logToHost, modules }: ModuleOptions = {}): ModuleRegistry =>
  new ModuleRegistry({ ...MODULES, ...modules }, log)
