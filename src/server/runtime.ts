import { join } from 'node:path'
import type { Backend } from '../backend/backend.js'
import { createFoxx, type Foxx } from '../foxx/index.js'
import type { ModuleHost } from '../modules/host.js'
import { createModuleHost, type HostParts } from './module-host.js'
import { connect } from './storage.js'

export interface RuntimeOptions extends HostParts {
  thread: number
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

export function openRuntime(options: RuntimeOptions): Runtime {
  const { thread, settings, storage, dispatchJob } = options
  const requireModule = (name: string): unknown => foxx.require(name)
  const backend = connect(storage, thread, requireModule)
  const modules = createModuleHost(options, requireModule)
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
