import type { Log } from './host.js'
import { ModuleRegistry, type ModuleTable } from './registry.js'
import { currentScope } from './scope.js'

export { canonicalModuleName, ModuleRegistry } from './registry.js'
export type { ModuleContext, ModuleFactory, ModuleTable } from './registry.js'

const MODULES: ModuleTable = {}

export interface ModuleOptions {
  /** Where `console` writes. The default is the host's log. */
  log?: Log
  /** Modules of the layers above, such as `@arangodb/foxx/router`. They win over the built-in ones. */
  modules?: ModuleTable
}

const logToHost: Log = (level, message) => currentScope().host.log(level, message)

/** Each service gets a registry of its own, so what it does to a module's exports stays with it. */
export const createModules = ({ log = logToHost, modules }: ModuleOptions = {}): ModuleRegistry =>
  new ModuleRegistry({ ...MODULES, ...modules }, log)
