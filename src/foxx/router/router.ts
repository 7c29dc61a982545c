import { isObject } from '../../values/value.js'
import { Endpoint } from './endpoint.js'
import { declareInputs, isInputs, type Inputs } from './inputs.js'
import { parsePattern, type PathPattern } from './path.js'
import type { FoxxRequest } from './request.js'
import type { FoxxResponse } from './response.js'

/** Gives something to await when the rest of the chain is asynchronous. */
export type Next = (error?: unknown) => PromiseLike<void> | undefined
export type Handler = (req: FoxxRequest, res: FoxxResponse) => unknown
export type Middleware = (req: FoxxRequest, res: FoxxResponse, next: Next) => unknown

export interface MiddlewareFactory {
  register(endpoint: Endpoint): Middleware
}

interface Entry {
  readonly path: PathPattern
  readonly endpoint: Endpoint
}

export interface RouteEntry extends Entry {
  readonly kind: 'route'
  readonly name: string | undefined
  readonly methods: readonly string[]
  readonly middleware: readonly Middleware[]
  readonly handler: Handler
}

export interface MountEntry extends Entry {
  readonly kind: 'mount'
  readonly name: string | undefined
  readonly router: Router
}

interface MiddlewareEntry extends Entry {
  readonly kind: 'middleware'
  readonly middleware: Middleware
}

export const ALL_METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS'] as const

/** Records routes, middleware and child routers. `ServiceRouter` turns the record into handlers. */
export class Router extends Endpoint {
  readonly entries: (RouteEntry | MountEntry | MiddlewareEntry)[] = []

  /** Like the other verbs: `get([path], [inputs], [...middleware], handler, [name])`. */
  get(...args: unknown[]): Endpoint {
    return this.route(['GET'], ...args)
  }

  post(...args: unknown[]): Endpoint {
    return this.route(['POST'], ...args)
  }

  put(...args: unknown[]): Endpoint {
    return this.route(['PUT'], ...args)
  }

  patch(...args: unknown[]): Endpoint {
    return this.route(['PATCH'], ...args)
  }

  delete(...args: unknown[]): Endpoint {
    return this.route(['DELETE'], ...args)
  }

  head(...args: unknown[]): Endpoint {
    return this.route(['HEAD'], ...args)
  }

  options(...args: unknown[]): Endpoint {
    return this.route(['OPTIONS'], ...args)
  }

  all(...args: unknown[]): Endpoint {
    return this.route(ALL_METHODS, ...args)
  }

  route(methods: readonly string[], ...args: unknown[]): Endpoint {
    const { path, targets, name } = readArguments(args)
    const handler = targets.pop()
    if (typeof handler !== 'function') {
      throw new TypeError(`The handler of ${methods.join(', ')} ${path} must be a function`)
    }
    const endpoint = new Endpoint()
    if (isInputs(targets[0])) declareInputs(endpoint, targets.shift() as Inputs)
    const middleware = targets.map((target) => toMiddleware(target, endpoint, path))
    this.entries.push({
      kind: 'route',
      path: parsePattern(path),
      endpoint,
      name,
      methods,
      middleware,
      handler: handler as Handler,
    })
    return endpoint
  }

  /** `use([path], routerOrMiddleware, [name])` */
  use(...args: unknown[]): Endpoint {
    const { path, targets, name } = readArguments(args)
    if (targets.length === 0) throw new TypeError(`Nothing was given to mount at ${path}`)
    const entry = { path: parsePattern(path), endpoint: new Endpoint() }
    for (const target of targets) {
      this.entries.push(
        target instanceof Router
          ? { kind: 'mount', ...entry, name, router: target }
          : { kind: 'middleware', ...entry, middleware: toMiddleware(target, entry.endpoint, path) },
      )
    }
    return entry.endpoint
  }
}

/** The module `@arangodb/foxx/router`. */
export function createRouter(): Router {
  return new Router()
}

function readArguments(args: unknown[]): { path: string; targets: unknown[]; name: string | undefined } {
  const targets = args.flat().filter((arg) => arg !== undefined && arg !== null)
  const path = typeof targets[0] === 'string' ? (targets.shift() as string) : '/'
  const name = typeof targets.at(-1) === 'string' ? (targets.pop() as string) : undefined
  return { path, targets, name }
}

function toMiddleware(target: unknown, endpoint: Endpoint, path: string): Middleware {
  const isFactory =
    (isObject(target) || typeof target === 'function') &&
    typeof (target as Partial<MiddlewareFactory>).register === 'function'
  const middleware = isFactory ? (target as unknown as MiddlewareFactory).register(endpoint) : target
  if (typeof middleware !== 'function') {
    throw new TypeError(
      `What is mounted at ${path} must be a router, a function, or an object whose "register" returns a function`,
    )
  }
  return middleware as Middleware
}
