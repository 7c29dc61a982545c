import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Db } from '../../modules/arangodb/db.js'
import { badParameter } from '../../modules/arguments.js'
import {
  createDocumentationRouter,
  documentationHandler,
  type DocumentationArgument,
} from '../api-docs/index.js'
import type { Manifest } from '../manifest/types.js'
import { collectionPrefixOf } from '../mount.js'
import type { Endpoint, Handler, Router, ServiceRouter } from '../router/index.js'
import { scriptArgumentsOf } from './scripts.js'
import type { Service } from './service.js'

/** What service code sees as `module.context` and `req.context`. Services add properties of their own. */
export class ServiceContext {
  readonly basePath: string
  readonly baseUrl: string
  readonly collectionPrefix: string
  readonly configuration: Record<string, unknown>
  readonly dependencies: Record<string, unknown>
  readonly isDevelopment: boolean
  readonly isProduction: boolean
  readonly manifest: Manifest
  readonly mount: string
  trustProxy?: boolean
  readonly #service: Service

  constructor(service: Service) {
    this.#service = service
    this.basePath = service.basePath
    this.baseUrl = `/_db/${encodeURIComponent(service.database)}${service.mount}`
    this.collectionPrefix = collectionPrefixOf(service.mount)
    this.configuration = service.settings('configuration').values()
    this.dependencies = dependenciesOf(service)
    this.isDevelopment = service.isDevelopment
    this.isProduction = !service.isDevelopment
    this.manifest = structuredClone(service.manifest)
    this.mount = service.mount
  }

  get argv(): unknown[] {
    return scriptArgumentsOf(this.#service)
  }

  // Tests of a script assign its arguments before they require it.
  set argv(value: unknown[]) {
    this.#service.defaultArguments = value
  }

  get service(): Service {
    return this.#service
  }

  apiDocumentation(options?: DocumentationArgument): Handler {
    return documentationHandler(this.service, options)
  }

  createDocumentationRouter(options?: DocumentationArgument): Router {
    return createDocumentationRouter(this.service, options)
  }

  collection(name: string): unknown {
    const { db } = this.service.modules.require('@arangodb') as { db: Db }
    return db._collection(this.collectionName(name))
  }

  collectionName(name: string): string {
    const suffix = name.replace(/[^a-z\d]/gi, '_').replace(/^_+|_+$/g, '')
    if (suffix === '') throw badParameter(`no collection name can be made from "${name}"`)
    return this.collectionPrefix + suffix
  }

  file(name: string, encoding?: BufferEncoding): Buffer | string {
    return readFileSync(this.fileName(name), encoding)
  }

  fileName(name: string): string {
    return join(this.basePath, name)
  }

  registerType(...definition: Parameters<ServiceRouter['types']['register']>): void {
    this.service.router.types.register(...definition)
  }

  use(...args: unknown[]): Endpoint {
    return this.service.router.root.use(...args)
  }
}

/** A provider is loaded when it is first used, so the order of installation does not matter. */
function dependenciesOf(service: Service): Record<string, unknown> {
  const dependencies = {}
  const exportsAt = (mount: unknown): unknown => service.exportsAt(mount as string)
  for (const [alias, assigned] of Object.entries(service.settings('dependencies').values())) {
    const unassigned = service.manifest.dependencies[alias]?.multiple ? [] : undefined
    Object.defineProperty(dependencies, alias, {
      enumerable: true,
      configurable: true,
      get: () =>
        Array.isArray(assigned) ? assigned.map(exportsAt) : assigned ? exportsAt(assigned) : unassigned,
    })
  }
  return dependencies
}
