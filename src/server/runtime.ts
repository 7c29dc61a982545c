import type { Backend } from '../backend/backend.js'
import { Foxx } from '../foxx/index.js'
import type { ModuleHost } from '../modules/host.js'
import { createModuleHost, type HostParts } from './module-host.js'
import { connect } from './storage.js'

interface RuntimeOptions extends HostParts {
  thread: number
  turnstiles: SharedArrayBuffer
  onServiceRetired?: () => void
  onJobDue(this: void, database: string, time: number): void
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
  const { thread, settings, storage, turnstiles, onJobDue } = options
  const requireModule = (name: string): unknown => foxx.require(name)
  const backend = connect(options, thread, requireModule)
  const modules = createModuleHost(options, requireModule)
  const foxx = new Foxx({
    backend,
    host: modules,
    folder: storage.folder,
    turnstiles,
    allowRemoteSources: settings.allowInstallFromRemote,
    looksForJobs: thread === 0,
    onJobDue: settings.queues ? onJobDue : undefined,
    onServiceRetired: options.onServiceRetired,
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
