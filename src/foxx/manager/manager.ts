import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { BUNDLES, SERVICES } from '../../backend/system-collections.js'
import { isFolder } from '../../modules/fs/paths.js'
import { arangoError } from '../../values/errors.js'
import { toValue } from '../../values/json.js'
import { isObject, type ValueObject } from '../../values/value.js'
import { packFolder } from '../bundle/folder.js'
import { bundleOf, type ServiceSource } from '../bundle/source.js'
import { moduleFailure } from '../loader/errors.js'
import { searchLog, type LogEntry, type LogFilter } from '../logs/search.js'
import { logFileOf } from '../logs/service-log.js'
import { checkMount } from '../mount.js'
import { serviceNotFound, type ServiceRegistry } from '../registry.js'
import { requestedStatus, traceOf } from '../router/failure.js'
import { isLifecycleScript, runScriptFile, scriptPathOf } from '../service/scripts.js'
import type { Service } from '../service/service.js'
import { REQUIRED, SETTING_KINDS, Settings, titleOf, type SettingKind } from '../service/settings.js'
import { runSteps, type MaybePromise, type Steps } from '../steps.js'
import {
  checksumOf,
  findRecord,
  hasBundle,
  readBundle,
  removeBundleIfUnused,
  writeRecord,
  type ServiceRecord,
} from '../storage/records.js'
import { runServiceTests } from '../testing/service-tests.js'
import type { TestRun } from '../testing/runner.js'
import { deploy, mountConflict, undeploy, type Plan } from './deployment.js'
import {
  describeService,
  readmeIn,
  summarizeService,
  type ServiceDescription,
  type ServiceSummary,
} from './descriptions.js'

export interface InstallOptions extends Pick<Plan, 'drain'> {
  configuration?: Record<string, unknown> | undefined
  dependencies?: Record<string, unknown> | undefined
  development?: boolean | undefined
  legacy?: boolean | undefined
  setup?: boolean | undefined
  teardown?: boolean | undefined
  /** Lets `replace` and `upgrade` install where no service is, and `uninstall` ignore what goes wrong. */
  force?: boolean | undefined
}

type MountOptions = Pick<InstallOptions, SettingKind | 'development'>

type Described = MaybePromise<ServiceDescription>

/** Manages the services of one database. A call is synchronous unless a script of the service is not. */
export class ServiceManager {
  constructor(private readonly registry: ServiceRegistry) {}

  list(): ServiceSummary[] {
    return this.registry.records().map((record) => summarizeService(this.registry, record))
  }

  describe(mount: string): ServiceDescription {
    return describeService(this.registry, this.registry.record(mount))
  }

  install(mount: string, source: ServiceSource, options: InstallOptions = {}): Described {
    checkMount(mount)
    if (this.registry.find(mount)) throw mountConflict(mount)
    return this.#deploy(this.#plan(mount, source, options))
  }

  /** The old service's settings go with it. */
  replace(mount: string, source: ServiceSource, options: InstallOptions = {}): Described {
    const previous = this.#previous(mount, options)
    return this.#deploy({
      ...this.#plan(mount, source, options),
      previous,
      teardown: options.teardown ?? true,
    })
  }

  upgrade(mount: string, source: ServiceSource, options: InstallOptions = {}): Described {
    return this.#deploy(this.#upgradePlan(mount, source, options))
  }

  /**
   * Installs or upgrades a service from a folder or file, unless just that is installed already. In
   * development mode a folder is run where it is.
   */
  mountFolder(mount: string, path: string, options: MountOptions = {}): Described {
    const { development = false, configuration, dependencies } = options
    const workingFolder = development && isFolder(path) ? path : undefined
    // The bundle of a working folder is only a record of it, and packages would make each save slow.
    const source = workingFolder
      ? packFolder(path, { excluded: [this.#dataFolder, join(path, 'node_modules')] })
      : path
    const plan = this.#upgradePlan(mount, source, { development, configuration, dependencies, force: true })
    const { previous } = plan
    const isUnchanged =
      previous?.checksum === checksumOf(plan.bundle) &&
      !development &&
      !previous.options.development &&
      SETTING_KINDS.every((kind) => isSubset(options[kind] ?? {}, previous.options[kind] ?? {}))
    return isUnchanged
      ? this.describe(mount)
      : this.#deploy({ ...plan, record: { ...plan.record, workingFolder } })
  }

  uninstall(mount: string, { teardown = true, force = false }: InstallOptions = {}): MaybePromise<void> {
    if (force && !this.registry.find(mount)) return undefined
    return runSteps(undeploy(this.registry, this.registry.record(mount), teardown, force))
  }

  /** Leaving development mode keeps what was changed in the service's files. */
  setDevelopment(mount: string, development: boolean): Described {
    const previous = this.registry.record(mount)
    if (development === (previous.options.development ?? false)) return this.describe(mount)
    if (development) {
      this.#change(mount, (record) => (record.options.development = true))
      return this.describe(mount)
    }
    const record = { mount, options: { ...previous.options, development } }
    return this.#deploy({ bundle: this.bundle(mount), record, previous, setup: false, teardown: false })
  }

  settings(mount: string, kind: SettingKind): Settings {
    return this.registry.service(mount).settings(kind)
  }

  /** Gives a warning for each value that was refused or is still missing. */
  changeSettings(
    mount: string,
    kind: SettingKind,
    changes: ValueObject,
    replace: boolean,
  ): Record<string, string> {
    const { manifest } = this.registry.service(mount)
    return this.#change(mount, ({ options }) => {
      const { stored, warnings } = new Settings(kind, manifest, options).changed(changes, replace)
      options[kind] = stored
      return warnings
    })
  }

  scripts(mount: string): Record<string, string> {
    const names = Object.keys(this.registry.service(mount).manifest.scripts)
    return Object.fromEntries(names.map((name) => [name, titleOf(name)]))
  }

  runScript(mount: string, name: string, argv: unknown[], user?: string): MaybePromise<unknown> {
    return runSteps(this.#runScript(mount, name, argv, user))
  }

  runTests(mount: string, filter?: string, user?: string): MaybePromise<TestRun> {
    return runSteps(runServiceTests(this.registry.open(this.registry.record(mount)), filter, user))
  }

  /** The service, with its routes defined. */
  async started(mount: string): Promise<Service> {
    const service = this.registry.service(mount)
    await service.start({ setup: service.isDevelopment })
    return service
  }

  readme(mount: string): string | undefined {
    return readmeIn(this.registry.folderOf(this.registry.record(mount)))
  }

  /** In development mode, of the files as they are now. */
  bundle(mount: string): Buffer {
    const record = this.registry.record(mount)
    return record.options.development ? this.#pack(record) : readBundle(this.registry.db, record)
  }

  logs(mount: string, filter: LogFilter): LogEntry[] {
    this.registry.record(mount)
    return searchLog(logFileOf(this.#dataFolder, this.registry.database, mount), filter)
  }

  /** Stores the files on disk as the bundle of each service that lacks one, or with `replace` of all. */
  commit(replace: boolean): void {
    const { db } = this.registry
    for (const previous of this.registry.records()) {
      if (!replace && hasBundle(db, previous.checksum)) continue
      const bundle = this.#pack(previous)
      db.transactions.atomically([SERVICES, BUNDLES], () => {
        writeRecord(db, { ...previous, checksum: checksumOf(bundle) }, bundle)
        removeBundleIfUnused(db, previous.checksum)
      })
    }
  }

  get #dataFolder(): string {
    return this.registry.runtime.options.folder
  }

  #pack(record: ServiceRecord): Buffer {
    return packFolder(this.registry.folderOf(record), { excluded: [this.#dataFolder] })
  }

  #previous(mount: string, { force }: InstallOptions): ServiceRecord | undefined {
    if (!force) return this.registry.record(mount)
    checkMount(mount)
    return this.registry.find(mount)
  }

  #plan(mount: string, source: ServiceSource, options: InstallOptions): Plan {
    const { development = false, legacy, setup = true, drain } = options
    return {
      bundle: bundleOf(source, this.registry.runtime.options),
      record: { mount, options: { development, ...(legacy && { legacy }) } },
      previous: undefined,
      configure: (record, candidate) => applySettings(record, candidate, options),
      setup,
      drain,
      teardown: false,
    }
  }

  #upgradePlan(mount: string, source: ServiceSource, options: InstallOptions): Plan {
    const previous = this.#previous(mount, options)
    const { configuration, dependencies, development } = previous?.options ?? {}
    const plan = this.#plan(mount, source, { ...options, development: options.development ?? development })
    Object.assign(plan.record.options, { configuration, dependencies })
    return { ...plan, previous, teardown: options.teardown ?? false }
  }

  #deploy(plan: Plan): Described {
    const { registry } = this
    function* steps(): Steps<ServiceDescription> {
      const { record, warnings } = yield* deploy(registry, plan)
      return { ...describeService(registry, record), ...(warnings.length > 0 && { warnings }) }
    }
    return runSteps(steps())
  }

  #change<T>(mount: string, change: (record: ServiceRecord) => T): T {
    const { db } = this.registry
    return db.transactions.atomically([SERVICES], () => {
      const record = findRecord(db, mount)
      if (!record) throw serviceNotFound(mount)
      const result = change(record)
      writeRecord(db, record)
      return result
    })
  }

  /** Setup and teardown do without the main file, which may be unable to run before the one or after the other. */
  *#runScript(mount: string, name: string, argv: unknown[], user: string | undefined): Steps<unknown> {
    const isLifecycle = isLifecycleScript(name)
    const service = isLifecycle
      ? this.registry.open(this.registry.record(mount))
      : this.registry.service(mount)
    const path = scriptPathOf(service, name)
    if (!isLifecycle) yield service.start({ setup: service.isDevelopment })
    try {
      return yield service.perform(user, runScriptFile(service, path, argv))
    } catch (error) {
      service.log.write('error', `the script "${name}" failed: ${traceOf(error)}`)
      throw moduleFailure(error, service.basePath, path, requestedStatus(error) ?? 500)
    } finally {
      if (isLifecycle) service.unload()
      if (name === 'setup') this.#change(mount, (record) => (record.restarts = (record.restarts ?? 0) + 1))
    }
  }
}

const isSubset = (part: object, whole: ValueObject): boolean =>
  Object.entries(part).every(([name, value]) => isDeepStrictEqual(value, whole[name]))

/** Names that the manifest lacks are ignored, so that one set of options serves several versions. */
function applySettings(record: ServiceRecord, { manifest }: Service, options: InstallOptions): void {
  for (const kind of SETTING_KINDS) {
    const given = toValue(options[kind] ?? {})
    if (!isObject(given)) throw arangoError('INVALID_FOXX_OPTIONS', `the ${kind} must be an object`)
    const { stored, warnings } = new Settings(kind, manifest, record.options).changed(given, false)
    const faults = Object.entries(warnings)
      .filter(([name, warning]) => Object.hasOwn(manifest[kind], name) && warning !== REQUIRED)
      .map(([name, warning]) => `"${name}" ${warning}`)
    if (faults.length > 0) throw arangoError('INVALID_FOXX_OPTIONS', `invalid ${kind}: ${faults.join('; ')}`)
    record.options[kind] = stored
  }
}
