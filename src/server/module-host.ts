import type { ModuleHost } from '../modules/host.js'
import type { Log } from '../values/log.js'
import type { Settings } from './options.js'
import type { StorageHandle } from './storage.js'

export interface HostParts {
  settings: Settings
  storage: StorageHandle
  log: Log
  endpoint(this: void): string | undefined
}

export const createModuleHost = (
  { settings, storage, log, endpoint }: HostParts,
  requireModule: (name: string) => unknown,
): ModuleHost => ({
  endpoint,
  log: (level, message) => log(level === 'warn' ? 'warning' : level, 'general', message),
  tempDirectory: storage.scratchFolder,
  authenticationEnabled: settings.authentication,
  require: requireModule,
})
