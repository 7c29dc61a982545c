import { basename, dirname, join } from 'node:path'
import type { Backend } from '../../backend/backend.js'
import { isStream, type HttpRequest, type HttpResponse } from '../../http/message.js'
import { createGlobals } from '../../modules/globals.js'
import { createModules, type ModuleRegistry } from '../../modules/index.js'
import { arangoError } from '../../values/errors.js'
import { moduleFailure } from '../loader/errors.js'
import { ModuleLoader, type Globals, type ModuleRun } from '../loader/loader.js'
import { createServiceConsole } from '../logs/console.js'
import { ServiceLog } from '../logs/service-log.js'
import { generationOf, manifestWarnings, readManifest } from '../manifest/read.js'
import type { Generation, Manifest } from '../manifest/types.js'
import type { JobType } from '../queues/job.js'
import type { ServiceRegistry } from '../registry.js'
import { traceOf } from '../router/failure.js'
import { ServiceRouter } from '../router/index.js'
import { runSteps, type MaybePromise, type Steps } from '../steps.js'
import type { ServiceRecord } from '../storage/records.js'
import { ServiceContext } from './context.js'
import { DIALECTS, type Dialect } from './dialects.js'
import { fingerprintOf } from './fingerprint.js'
import { serviceModules } from './modules.js'
import { PendingWork } from './pending-work.js'
import { runScriptFile } from './scripts.js'
import { SETTING_KINDS, Settings, type SettingKind } from './settings.js'
import { StaticFiles } from './static-files.js'
import { ServiceTimers } from './timers.js'

/** How long a failure to start is remembered before the next request tries again. */
const RETRY_MS = 1000

interface StartOptions {
  /** Runs the setup script first, as development mode does. */
  setup?: boolean
  /** Keeps a failure out of the log. */
  quiet?: boolean
}

/** One version of a service on one thread. Making it reads the manifest; `start` runs its code. */
export class Service {
  readonly mount: string
  readonly database: string
  readonly isDevelopment: boolean
  readonly manifest: Manifest
  readonly generation: Generation
  readonly log: ServiceLog
  readonly timers: ServiceTimers
  readonly context: ServiceContext
  readonly router: ServiceRouter
  readonly modules: ModuleRegistry
  readonly loader: ModuleLoader
  /** Those of `queues.registerJobType`. */
  readonly jobTypes = new Map<string, JobType>()
  /** Faults that did not keep the service from starting, for whoever installs it. */
  readonly warnings: string[]
  /** `context.argv` outside any script. */
  defaultArguments: unknown[] = []
  /** True until the installation that this service belongs to is committed. */
  isCandidate = false

  readonly #dialect: Dialect
  readonly #files: StaticFiles
  readonly #fingerprint: string | undefined
  readonly #pending = new PendingWork()
  readonly #providers = new Map<string, Service>()
  #main: ModuleRun | undefined
  #hasStarted = false
  #starting: Promise<void> | undefined
  #failure: { error: unknown; time: number } | undefined
  #isUnloaded = false

  constructor(
    readonly registry: ServiceRegistry,
    readonly record: ServiceRecord,
    readonly basePath: string,
  ) {
    this.mount = record.mount
    this.database = registry.database
    this.isDevelopment = record.options.development === true
    this.#fingerprint = this.isDevelopment ? fingerprintOf(basePath) : undefined
    this.manifest = readManifest(basePath)
    this.warnings = manifestWarnings(this.manifest)
    this.generation = record.options.legacy ? '2.x' : generationOf(this.manifest, basePath)
    this.#dialect = DIALECTS[this.generation]
    this.#files = new StaticFiles(this.manifest, basePath)
    this.log = new ServiceLog(registry.runtime.options, this.database, this.mount)
    const { write: log } = this.log
    this.timers = new ServiceTimers((error) => log('error', `a timer failed: ${traceOf(error)}`))
    this.context = new ServiceContext(this)
    this.router = new ServiceRouter({ context: this.context, log })
    this.modules = createModules({
      log,
      modules: { ...serviceModules(this), ...this.#dialect.modules?.(this) },
    })
    this.loader = new ModuleLoader({
      root: basePath,
      searchFolders: [...new Set([join(basePath, this.manifest.lib ?? '.'), basePath])],
      relativeToRoot: this.#dialect.relativeToRoot,
      context: this.context,
      globals: {
        ...createGlobals(this.modules),
        ...this.timers.globals(),
        console: createServiceConsole(this.log),
        ...this.#dialect.globals?.(this),
      },
      builtIns: this.modules,
      packages: this.#dialect.packages,
    })
  }

  get exports(): unknown {
    return this.#main?.module.exports
  }

  /** `root` and `path` join to give the service's folder. Services that find their own files read them. */
  get root(): string {
    return dirname(this.basePath)
  }

  get path(): string {
    return basename(this.basePath)
  }

  get configuration(): Record<string, unknown> {
    return this.context.configuration
  }

  settings(kind: SettingKind): Settings {
    return new Settings(kind, this.manifest, this.record.options)
  }

  /** The error to answer with while required settings have no value. */
  missingSettings(): Error | undefined {
    const faults = SETTING_KINDS.flatMap((kind) => {
      const names = this.settings(kind).missing()
      return names.length > 0 ? `${kind}: ${names.join(', ')}` : []
    })
    if (faults.length === 0) return undefined
    const message = `the service at ${this.mount} is missing its ${faults.join('; and its ')}`
    return arangoError('SERVICE_NEEDS_CONFIGURATION', message)
  }

  /** Fails for an entry file or a script that is missing or cannot be parsed. It runs none of them. */
  checkSyntax(): void {
    for (const path of [
      ...this.#dialect.entryFiles(this.manifest),
      ...Object.values(this.manifest.scripts),
    ]) {
      try {
        this.loader.checkSyntax(this.loader.resolveEntry(path))
      } catch (error) {
        throw moduleFailure(error, this.basePath, path)
      }
    }
  }

  /** Runs the service's code once. Whoever asks for it, it runs with the superuser's rights. */
  start(options: StartOptions = {}): MaybePromise<void> {
    if (this.#failure) throw this.#failure.error
    if (this.#hasStarted) return this.#starting
    const missing = this.missingSettings()
    if (missing) throw missing
    this.#hasStarted = true
    const started = this.perform(undefined, this.#start(options))
    if (started instanceof Promise) this.#starting = started.finally(() => (this.#starting = undefined))
    return this.#starting
  }

  /** Runs `setup` or `teardown`, if the manifest names it. */
  *runLifecycleScript(name: 'setup' | 'teardown', backend?: Backend): Steps<void> {
    const path = this.manifest.scripts[name]
    if (path === undefined) return
    try {
      yield this.perform(undefined, runScriptFile(this, path, []), backend)
    } catch (error) {
      throw moduleFailure(error, this.basePath, path)
    }
  }

  /** Runs the steps with a user's rights. The service keeps its timers until they are done. */
  perform<T>(user: string | undefined, steps: Steps<T>, backend?: Backend): MaybePromise<T> {
    const result = this.registry.inScope(user, () => runSteps(steps), backend)
    return result instanceof Promise ? result.finally(this.#beginWork()) : result
  }

  /** Answers a request. The service has started, and the caller has entered the request's scope. */
  handle(http: HttpRequest): MaybePromise<HttpResponse> {
    const path = http.segments.slice(this.router.mountDepth)
    const answer =
      this.#files.beforeRoutes(http, path) ??
      this.router.handle(http) ??
      this.#files.afterRoutes(http, path, this.context.baseUrl) ??
      this.router.miss(http)
    if (!(answer instanceof Promise)) return this.#trackStream(answer)
    return answer.then((response) => this.#trackStream(response)).finally(this.#beginWork())
  }

  /** As a file in the service's folder would. */
  require(name: string): unknown {
    return this.loader.require(name)
  }

  /** Runs a file afresh and gives its exports. Services reach it as `module.context.service.run`. */
  run(path: string, { context: globals }: { context?: Globals } = {}): unknown {
    return this.loader.run(this.loader.resolveEntry(path), globals).module.exports
  }

  /** The service at another mount, started. When that one is replaced, this one is loaded afresh too. */
  sibling(mount: string): Service {
    if (mount === this.mount) return this
    const provider = this.#providers.get(mount) ?? this.registry.service(mount)
    this.#providers.set(mount, provider)
    if (provider.start() instanceof Promise) {
      provider.#starting?.catch(() => {})
      throw arangoError(
        'MODULE_FAILURE',
        `the service at ${mount} awaits at its top level and has not started yet`,
      )
    }
    return provider
  }

  /** The exports of the service at a mount. The services of a 2.x server are modules named for theirs. */
  exportsAt(mount: string): unknown {
    return this.modules.has(mount) ? this.modules.require(mount) : this.sibling(mount).exports
  }

  /** Whether a new `Service` should take this one's place. */
  isOutdated(): boolean {
    if (this.#providers.size === 0) return this.#hasExpired()
    return [...this.#withProviders()].some((service) => service.#hasExpired())
  }

  /** Requests that are under way run to their end. */
  unload(): void {
    if (this.#isUnloaded) return
    this.#isUnloaded = true
    this.#pending.drain(() => this.timers.stop())
  }

  *#start({ setup, quiet }: StartOptions): Steps<void> {
    try {
      if (setup) yield* this.runLifecycleScript('setup')
      yield* this.#runEntryFiles()
    } catch (error) {
      this.#failure = { error, time: performance.now() }
      if (!quiet) this.log.write('error', `the service cannot start: ${traceOf(error)}`)
      this.timers.stop()
      throw error
    }
  }

  *#runEntryFiles(): Steps<void> {
    try {
      this.#main = this.#dialect.start(this)
      yield this.#main.finished
      this.router.compile()
    } catch (error) {
      throw moduleFailure(error, this.basePath, this.manifest.main ?? 'manifest.json')
    }
  }

  #hasExpired(): boolean {
    if (this.#isUnloaded) return true
    if (this.#failure) return this.isDevelopment || performance.now() - this.#failure.time > RETRY_MS
    return this.isDevelopment && this.#fingerprint !== fingerprintOf(this.basePath)
  }

  #withProviders(): Set<Service> {
    const services = new Set<Service>([this])
    for (const service of services) service.#providers.forEach((provider) => services.add(provider))
    return services
  }

  #beginWork(): () => void {
    const ends = [...this.#withProviders()].map((service) => service.#pending.begin())
    return () => ends.forEach((end) => end())
  }

  #trackStream(response: HttpResponse): HttpResponse {
    if (isStream(response.body)) response.body = this.#pending.breakable(response.body, this.#beginWork())
    return response
  }
}
