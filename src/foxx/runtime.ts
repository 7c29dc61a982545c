import { SERVICES } from '../backend/system-collections.js'
import type { HttpRequest, HttpResponse } from '../http/message.js'
import { createGlobals } from '../modules/globals.js'
import { createModules } from '../modules/index.js'
import { isError, messageOf } from '../values/errors.js'
import { ModuleLoader } from './loader/loader.js'
import { BUNDLED_PACKAGES } from './loader/packages.js'
import { removeLogs } from './logs/service-log.js'
import { ServiceManager } from './manager/manager.js'
import type { FoxxOptions } from './options.js'
import type { Lease } from './queues/dispatcher.js'
import { JobBoard } from './queues/job-board.js'
import { runNextJob } from './queues/runner.js'
import { ServiceRegistry } from './registry.js'
import { serve } from './serve.js'
import { runtimeModules } from './service/modules.js'
import type { MaybePromise } from './steps.js'
import { Turnstiles } from './turnstiles.js'

/** Pushing a job reports it at once. The sweep finds those from before the start, a restore or another node. */
const SWEEP_MS = 2000
const FIRST_SWEEP_MS = 100

interface DatabaseState {
  readonly id: string
  readonly registry: ServiceRegistry
  readonly stopWatching: () => void
}

/** Foxx on one thread. */
export class Runtime {
  readonly turnstiles: Turnstiles
  readonly #databases = new Map<string, DatabaseState>()
  readonly #boards = new Map<string, JobBoard>()
  #sweeper: NodeJS.Timeout | undefined
  #loader: ModuleLoader | undefined

  constructor(readonly options: FoxxOptions) {
    this.turnstiles = new Turnstiles(options.turnstiles)
    if (options.looksForJobs && options.onJobDue) this.#sweepAfter(FIRST_SWEEP_MS)
  }

  /** Undefined where no service is mounted. */
  handle(request: HttpRequest): MaybePromise<HttpResponse> | undefined {
    return serve(this.registry(request.database), request)
  }

  registry(database: string): ServiceRegistry {
    return this.#stateOf(database).registry
  }

  manager(database: string): ServiceManager {
    return new ServiceManager(this.registry(database))
  }

  jobs(database: string): JobBoard {
    const { backend, onJobDue } = this.options
    const board =
      this.#boards.get(database) ??
      new JobBoard(
        () => backend.database(database),
        (time) => onJobDue?.(database, time),
      )
    this.#boards.set(database, board)
    return board
  }

  /** Claims a job that is due, if there is one, and runs it. */
  async runNextJob(database: string, lease: Lease): Promise<void> {
    if (this.#exists(database)) await runNextJob(this.registry(database), lease)
  }

  renewLeases(database: string, leases: string[]): void {
    if (this.#exists(database)) this.jobs(database).renew(leases)
  }

  /** The bundled packages and Foxx's modules, for code outside any service. */
  require(name: string): unknown {
    if (!this.#loader) {
      const builtIns = createModules({ modules: runtimeModules(this) })
      this.#loader = new ModuleLoader({
        root: this.options.folder,
        searchFolders: [],
        context: undefined,
        globals: createGlobals(builtIns),
        builtIns,
        packages: BUNDLED_PACKAGES,
      })
    }
    return this.#loader.require(name)
  }

  close(): void {
    clearTimeout(this.#sweeper)
    for (const database of this.#databases.keys()) this.#forget(database)
  }

  #stateOf(database: string): DatabaseState {
    const known = this.#databases.get(database)
    if (known) return known
    const db = this.options.backend.database(database)
    const state: DatabaseState = {
      id: db.info().id,
      registry: new ServiceRegistry(this, database),
      // An idle thread must notice too, or the timers of a removed service would go on there.
      stopWatching: db.watch(SERVICES, () => this.#inBackground(() => this.#follow(database, state))),
    }
    this.#databases.set(database, state)
    return state
  }

  #follow(database: string, { id, registry }: DatabaseState): void {
    if (!this.#exists(database)) {
      this.#forget(database)
      registry.files.removeAll()
      removeLogs(this.options.folder, database)
    } else if (registry.db.info().id === id) {
      registry.refresh()
    } else {
      this.#forget(database)
    }
  }

  #exists(database: string): boolean {
    return this.options.backend.databaseNames().includes(database)
  }

  #forget(database: string): void {
    const state = this.#databases.get(database)
    state?.stopWatching()
    state?.registry.close()
    this.#databases.delete(database)
    this.#boards.delete(database)
  }

  #sweepAfter(milliseconds: number): void {
    this.#sweeper = setTimeout(() => this.#sweep(), milliseconds).unref()
  }

  #sweep(): void {
    this.#inBackground(() => {
      for (const database of this.options.backend.databaseNames()) {
        this.#inBackground(() => this.jobs(database).reportIfChanged())
      }
    })
    this.#sweepAfter(SWEEP_MS)
  }

  #inBackground(work: () => void): void {
    try {
      work()
    } catch (error) {
      if (isError(error, 'ARANGO_DATABASE_NOT_FOUND')) return
      this.options.host.log('error', `looking after services failed: ${messageOf(error)}`)
    }
  }
}
