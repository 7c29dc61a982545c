export type { ServiceSource } from './bundle/source.js'
export type { InstallOptions, ServiceManager } from './manager/manager.js'
export type { Lease } from './queues/dispatcher.js'
export { Runtime as Foxx } from './runtime.js'
