import type { ModuleTable } from '../../modules/index.js'
import { frameworkModules } from '../framework.js'
import { legacyModules } from '../legacy/modules.js'
import { createManagerModule } from '../manager/module.js'
import { createQueues } from '../queues/module.js'
import type { Runtime } from '../runtime.js'
import { createMochaModule } from '../testing/module.js'
import type { Service } from './service.js'

/** The Foxx modules that work without a service too, as in a task or a transaction. */
export const runtimeModules = (runtime: Runtime, service?: Service): ModuleTable => ({
  '@arangodb/foxx/manager': () => createManagerModule(runtime),
  '@arangodb/foxx/queues': () => createQueues(runtime, service),
})

export const serviceModules = (service: Service): ModuleTable => ({
  ...runtimeModules(service.registry.runtime, service),
  ...frameworkModules(service),
  ...legacyModules(service),
  '@arangodb/locals': () => ({ context: service.context }),
  '@arangodb/mocha': () => createMochaModule(service),
  timers: () => service.timers.module(),
  'timers/promises': () => service.timers.promisesModule(),
})
