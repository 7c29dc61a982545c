export type { ListenOptions } from './server/front/listener.js'
export { open, type OpenOptions, type Reynard } from './server/library.js'
export type { MountOptions } from './server/options.js'
export type { LogEntry, LogLevel } from './values/log.js'
