import type { HttpRequest, HttpResponse } from '../http/message.js'
import type { Manifest } from './manifest/types.js'
import type { Router } from './router/index.js'

export type MaybePromise<T> = T | Promise<T>

/** What service code sees as `module.context` and `req.context`. Services add their own properties. */
export interface ServiceContext {
  argv: unknown[]
  readonly basePath: string
  /** Such as `/_db/_system/my-service`. */
  readonly baseUrl: string
  readonly collectionPrefix: string
  readonly configuration: Record<string, unknown>
  readonly dependencies: Record<string, unknown>
  readonly isDevelopment: boolean
  readonly isProduction: boolean
  readonly manifest: Manifest
  readonly mount: string
  readonly service: Service
  trustProxy?: unknown
  collection(name: string): unknown
  collectionName(name: string): string
  file(name: string, encoding?: BufferEncoding): Buffer | string
  fileName(name: string): string
}

/** One version of an installed service, loaded on one thread. */
export interface Service {
  readonly database: string
  readonly mount: string
  readonly basePath: string
  readonly manifest: Manifest
  readonly isDevelopment: boolean
  readonly context: ServiceContext
  /** The root router, which `module.context.use` adds to. */
  readonly router: Router
  /** The arguments of each call of `module.context.registerType`, in order. */
  readonly types: [type: unknown, definition: unknown][]
  /** Writes to the service's log. */
  readonly console: Pick<Console, 'debug' | 'info' | 'warn' | 'error'>
  /** Requires a module as a file in the service's root folder would. */
  require(name: string): unknown
  /** The service at another mount of the same database, loaded. Throws SERVICE_NOT_FOUND. */
  sibling(mount: string): Service
}

/** Answers a request, or gives undefined when no route matches. `segments` is the path after the mount. */
export type ServiceHandler = (
  request: HttpRequest,
  segments: readonly string[],
) => MaybePromise<HttpResponse | undefined>

/** Modules that a service can require, by name. Each is made once for each service, on first use. */
export type ServiceModules = Readonly<Record<string, (service: Service) => unknown>>
