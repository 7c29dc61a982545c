import { join } from 'node:path'
import type { Backend } from '../backend/backend.js'
import { createFoxx, type Foxx } from '../foxx/index.js'
import type { ModuleHost } from '../modules/host.js'
import type { Log } from '../values/log.js'
import type { Settings } from './options.js'
import { connect, type StorageHandle } from './storage.js'

export interface RuntimeOptions {
  thread: number
  settings: Settings
  storage: StorageHandle
  log: Log
  endpoint(this: void): string | undefined
  dispatchJob(this: void, database: string): void
}

/** What one thread needs to run JavaScript on the data. */
export interface Runtime {
  /** Under the superuser's rights. */
  readonly backend: Backend
  readonly modules: ModuleHost
  readonly foxx: Foxx
  close(): void
}

export function openRuntime({
  thread,
  settings,
  storage,
  log,
  endpoint,
  dispatchJob,
}: RuntimeOptions): Runtime {
  const requireModule = (name: string): unknown => foxx.require(name)
  const backend = connect(storage, thread, requireModule)
  const modules: ModuleHost = {
    endpoint,
    log: (level, message) => log(level === 'warn' ? 'warning' : level, 'general', message),
    tempDirectory: storage.scratchFolder,
    authenticationEnabled: settings.authentication,
    require: requireModule,
  }
  const foxx = createFoxx({
    backend,
    host: modules,
    folder: join(storage.folder, 'services'),
    allowRemoteSources: settings.allowInstallFromRemote,
    queues: settings.queues,
    dispatchJob,
  })
  return {
    backend,
    modules,
    foxx,
    close() {
      foxx.close()
      backend.close()
    },
  }
}
