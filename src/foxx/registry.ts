import type { Backend } from '../backend/backend.js'
import type { Database } from '../backend/database.js'
import { SERVICES } from '../backend/system-collections.js'
import { runInScope } from '../modules/scope.js'
import { arangoError } from '../values/errors.js'
import type { Runtime } from './runtime.js'
import { Service } from './service/service.js'
import { ServiceFiles } from './storage/files.js'
import { readBundle, readRecords, versionOf, type ServiceRecord } from './storage/records.js'

/** The services of one database on this thread. It follows `_apps`, whichever thread writes there. */
export class ServiceRegistry {
  readonly files: ServiceFiles
  readonly #services = new Map<string, Service>()
  #records = new Map<string, ServiceRecord>()
  #deepestMount = 0
  #token: number | undefined

  constructor(
    readonly runtime: Runtime,
    readonly database: string,
  ) {
    this.files = new ServiceFiles(runtime.options.folder, database)
  }

  /** Under the superuser's rights. */
  get db(): Database {
    return this.runtime.options.backend.database(this.database)
  }

  inScope<T>(user: string | undefined, action: () => T, backend: Backend = this.runtime.options.backend): T {
    const { host } = this.runtime.options
    return runInScope(
      { backend: user === undefined ? backend : backend.as(user), database: this.database, host },
      action,
    )
  }

  records(): ServiceRecord[] {
    this.refresh()
    return [...this.#records.values()].sort((a, b) => (a.mount < b.mount ? -1 : 1))
  }

  find(mount: string): ServiceRecord | undefined {
    this.refresh()
    return this.#records.get(mount)
  }

  record(mount: string): ServiceRecord {
    const record = this.find(mount)
    if (record) return record
    throw serviceNotFound(mount)
  }

  /** The service with the longest mount that the path starts with. */
  match(segments: readonly string[]): ServiceRecord | undefined {
    this.refresh()
    let found: ServiceRecord | undefined
    let mount = ''
    for (const segment of segments.slice(0, this.#deepestMount)) {
      if (segment.includes('/')) break
      found = this.#records.get((mount += `/${segment}`)) ?? found
    }
    return found
  }

  /** The present version of a service. It may not have started yet. */
  service(mount: string): Service {
    const record = this.record(mount)
    const known = this.#services.get(mount)
    if (known && !known.isOutdated()) return known
    const service = this.open(record)
    this.adopt(service)
    return service
  }

  /** A `Service` that nothing else uses. The caller unloads it. */
  open(record: ServiceRecord): Service {
    return new Service(this, record, this.folderOf(record))
  }

  folderOf(record: ServiceRecord): string {
    return this.files.provide(record, () => readBundle(this.db, record))
  }

  adopt(service: Service): void {
    this.#unloadWhere(({ mount }) => mount === service.mount)
    this.#services.set(service.mount, service)
  }

  refresh(): void {
    const { db } = this
    const token = db.changeToken(SERVICES)
    if (token === this.#token) return
    this.#records = new Map(readRecords(db).map((record) => [record.mount, record]))
    this.#deepestMount = Math.max(0, ...[...this.#records.keys()].map((mount) => mount.split('/').length - 1))
    this.#token = token
    this.#unloadWhere(({ mount, record }) => {
      const current = this.#records.get(mount)
      return !current || versionOf(current) !== versionOf(record)
    })
    this.#unloadWhere((service) => service.isOutdated())
  }

  close(): void {
    this.#unloadWhere(() => true)
  }

  #unloadWhere(test: (service: Service) => boolean): void {
    for (const service of [...this.#services.values()].filter(test)) {
      service.unload()
      this.#services.delete(service.mount)
      this.runtime.options.onServiceRetired?.()
    }
  }
}

export const serviceNotFound = (mount: string): Error =>
  arangoError('SERVICE_NOT_FOUND', `no service is installed at ${mount}`)
