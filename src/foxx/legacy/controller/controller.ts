import { isObject } from '../../../values/value.js'
import { undocumentedHandlers } from '../../api-docs/document.js'
import { afterNext } from '../../router/chain.js'
import { Router, type Handler, type Next } from '../../router/index.js'
import { parsePattern } from '../../router/path.js'
import { EXCHANGE } from '../../router/request.js'
import type { Service } from '../../service/service.js'
import { andThen } from '../../steps.js'
import {
  Authentication,
  type AccountRequest,
  type AccountRouteOptions,
  type AuthenticationOptions,
} from '../authentication/routes.js'
import { CommentReader } from './comments.js'
import { legacyDocumentation, type DocumentationOptions } from './documentation.js'
import { adaptExchange, legacyPairOf, type LegacyHandler } from './exchange.js'
import { Route, type RouteHost } from './route.js'
import {
  ControllerSessions,
  type DestroyOptions,
  type SessionOptions,
  type SessionRequest,
} from './sessions.js'

type RouteHandler = LegacyHandler<[injected: Record<string, unknown>]>
type AroundHook = LegacyHandler<[options: object, next: Next]>
type HookArguments<Hook> = [hook: Hook] | [path: string, hook: Hook]

/** The path that the manifest gives to the controllers of the file that a service is running. */
export const controllerPrefixes = new WeakMap<Service, string>()

const sharedRouters = new WeakMap<Service, Router>()

/** The router around all of a service's controllers. A hook goes by its path, whoever has the route. */
function sharedRouterOf(service: Service): Router {
  let router = sharedRouters.get(service)
  if (!router) {
    sharedRouters.set(service, (router = new Router()))
    router.use(adaptExchange)
    service.context.use(router)
  }
  return router
}

/** `Foxx.Controller`. Its routes are those of one router, and its hooks are middleware around that. */
export class Controller {
  readonly applicationContext: Service['context']
  readonly allRoutes: Route
  readonly #service: Service
  readonly #router = new Router()
  readonly #comments: CommentReader
  readonly #host: RouteHost
  /** A class of its own, for `extend` to add to. */
  readonly #Route = class extends Route {}
  readonly #injectors = new Map<string, unknown>()
  readonly #injected = new Map<string, unknown>()
  readonly #prefix: string
  #sessions: ControllerSessions | undefined
  #authentication: Authentication | undefined

  constructor(context: Service['context'], { urlPrefix = '' } = {}) {
    if (!context?.service) throw new TypeError('A controller needs the applicationContext')
    const service = (this.#service = context.service)
    this.applicationContext = context
    this.#comments = new CommentReader(service.basePath)
    this.#host = {
      rootElement: service.manifest.rootElement === true,
      isAuthenticated: (req: SessionRequest & AccountRequest) =>
        Boolean(req.currentSession || req.session?.get('uid')),
    }
    this.allRoutes = new this.#Route([this.#router], this.#host)
    this.#prefix = `${controllerPrefixes.get(service) ?? ''}/${urlPrefix}`
    sharedRouterOf(service).use(this.#prefix, this.#router)
  }

  get collectionPrefix(): string {
    return this.applicationContext.collectionPrefix
  }

  head(path: string, handler: RouteHandler): Route {
    return this.handleRequest('head', path, handler)
  }

  get(path: string, handler: RouteHandler): Route {
    return this.handleRequest('get', path, handler)
  }

  post(path: string, handler: RouteHandler): Route {
    return this.handleRequest('post', path, handler)
  }

  put(path: string, handler: RouteHandler): Route {
    return this.handleRequest('put', path, handler)
  }

  patch(path: string, handler: RouteHandler): Route {
    return this.handleRequest('patch', path, handler)
  }

  delete(path: string, handler: RouteHandler): Route {
    return this.handleRequest('delete', path, handler)
  }

  del(path: string, handler: RouteHandler): Route {
    return this.handleRequest('delete', path, handler)
  }

  options(path: string, handler: RouteHandler): Route {
    return this.handleRequest('options', path, handler)
  }

  handleRequest(method: string, path: string, handler: RouteHandler): Route {
    return this.#addRoute(method, path, handler).route
  }

  /** The request goes no further if the hook returns `false`. */
  before(...args: HookArguments<LegacyHandler>): void {
    const [path, hook] = withPath(args)
    this.around(path, (req, res, _options, next) =>
      andThen(hook(req, res), (verdict) => (verdict === false ? undefined : next())),
    )
  }

  after(...args: HookArguments<LegacyHandler>): void {
    const [path, hook] = withPath(args)
    this.around(path, (req, res, _options, next) => afterNext(next, () => hook(req, res)))
  }

  around(...args: HookArguments<AroundHook>): void {
    const [ownPath, hook] = withPath(args)
    const path = `${this.#prefix}/${ownPath}`
    const { segments, wildcard } = parsePattern(path)
    sharedRouterOf(this.#service).use(path, (...[req, , next]: [...Parameters<Handler>, Next]) => {
      const { http, service } = req[EXCHANGE]
      const isExact = http.segments.length === service.mountDepth + segments.length
      if (!wildcard && !isExact) return next()
      const [request, response] = legacyPairOf(req)
      request.urlParameters = { ...req.pathParams, ...request.urlParameters }
      return hook(request, response, {}, () => next())
    })
  }

  addInjector(name: string | Record<string, unknown>, factory?: unknown): void {
    for (const [key, value] of isObject(name) ? Object.entries(name) : [[name, factory] as const]) {
      this.#injectors.set(key, value)
    }
  }

  /** Adds chainable methods to this controller's routes. */
  extend(extensions: Record<string, (this: Route, ...args: unknown[]) => unknown>): void {
    for (const [name, extension] of Object.entries(extensions)) {
      if (name in Route.prototype) throw new TypeError(`The method "${name}" of routes cannot be replaced`)
      Reflect.set(this.#Route.prototype, name, function (this: Route, ...args: unknown[]) {
        extension.apply(this, args)
        return this
      })
    }
  }

  collection(name: string): unknown {
    return this.applicationContext.collection(name)
  }

  apiDocumentation(path: string, options?: DocumentationOptions | LegacyHandler): Route {
    const { route, handler } = this.#addRoute('get', `${path}/*`, legacyDocumentation(this.#service, options))
    undocumentedHandlers.add(handler)
    return route
  }

  activateSessions(options: SessionOptions = {}): void {
    const sessions = (this.#sessions = new ControllerSessions(options, (mount) =>
      this.#service.exportsAt(mount),
    ))
    this.before((req) => sessions.open(req))
    this.after((req, res) => sessions.send(req, res))
  }

  destroySession(path: string, given: DestroyOptions | DestroyOptions['after'] = {}): Route {
    const {
      method = 'post',
      before,
      after = sayLoggedOut,
    } = typeof given === 'function' ? { after: given } : given
    const sessions = activated(this.#sessions, 'activateSessions')
    return this.handleRequest(method, path, (req, res, injected) => {
      before?.(req, res, injected)
      sessions.destroy(req, res)
      return after(req, res, injected)
    })
  }

  activateAuthentication(options: AuthenticationOptions): void {
    const authentication = (this.#authentication = new Authentication(this.applicationContext, options))
    this.before((req) => authentication.open(req))
    this.after((req, res) => authentication.close(req, res))
  }

  login(path: string, options?: AccountRouteOptions): Route {
    return this.#accountRoute('login', path, options)
  }

  logout(path: string, options?: AccountRouteOptions): Route {
    return this.#accountRoute('logout', path, options)
  }

  register(path: string, options?: AccountRouteOptions): Route {
    return this.#accountRoute('register', path, options)
  }

  changePassword(path: string, options?: AccountRouteOptions): Route {
    return this.#accountRoute('changePassword', path, options)
  }

  #accountRoute(
    action: 'login' | 'logout' | 'register' | 'changePassword',
    path: string,
    options: AccountRouteOptions = {},
  ): Route {
    const authentication = activated(this.#authentication, 'activateAuthentication')
    return this.post(path, (req, res) => authentication[action](req, res, options))
  }

  #addRoute(method: string, path: string, callback: RouteHandler): { route: Route; handler: Handler } {
    if (typeof path !== 'string' || typeof callback !== 'function') {
      throw new TypeError(`controller.${method} needs a path and a function`)
    }
    const injecting: LegacyHandler = (req, res) => callback(req, res, this.#inject())
    const handler: Handler = (req) => Route.run(route, this.allRoutes, injecting, ...legacyPairOf(req))
    const endpoints = variantsOf(path).map((variant) =>
      this.#router.route([method.toUpperCase()], variant, handler),
    )
    const route = new this.#Route(endpoints, this.#host)
    const comment = this.#comments.atCaller()
    if (comment) route.summary(comment.summary).notes(comment.notes)
    return { route, handler }
  }

  /** A factory runs once, at the first request. */
  #inject(): Record<string, unknown> {
    for (const [name, factory] of this.#injectors) {
      if (this.#injected.has(name)) continue
      this.#injected.set(name, typeof factory === 'function' ? (factory as () => unknown)() : factory)
    }
    return Object.fromEntries(this.#injected)
  }
}

const withPath = <Hook>(args: HookArguments<Hook>): [string, Hook] =>
  args.length === 1 ? ['/*', args[0]] : args

const sayLoggedOut: LegacyHandler<unknown[]> = (_req, res) => res.json({ message: 'logged out' })

function activated<T>(feature: T | undefined, activator: string): T {
  if (feature === undefined) throw new TypeError(`Call controller.${activator} first`)
  return feature
}

/** A path that ends in optional parameters, such as `/a/:b?`, stands for one with and one without each. */
function variantsOf(path: string): string[] {
  const shorter = /^(.*)\/:[^/]+\?\/?$/.exec(path)?.[1]
  return [path.replaceAll('?', ''), ...(shorter === undefined ? [] : variantsOf(shorter))]
}
