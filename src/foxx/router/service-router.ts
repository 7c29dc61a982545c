import type { HttpRequest, HttpResponse } from '../../http/message.js'
import { andThen } from '../steps.js'
import { BodyTypes } from './body-types.js'
import { compileRoute, type CompiledRoute, type PathParams } from './compile.js'
import { errorResponse, statusOfFailure, traceOf } from './failure.js'
import { byPrecedence, flatten } from './flatten.js'
import { splitPath } from './path.js'
import { FoxxRequest } from './request.js'
import { FoxxResponse } from './response.js'
import { findNamed, pathTo } from './reverse.js'
import { ALL_METHODS, Router } from './router.js'
import { httpError } from './status.js'

/** What the router reads of `module.context`. Handlers get the object itself as `req.context`. */
export interface RouterContext {
  readonly mount: string
  readonly isDevelopment: boolean
  readonly trustProxy?: boolean | undefined
}

interface RouterHost {
  readonly context: RouterContext
  log(level: 'error' | 'warn' | 'info', text: string): void
}

/** The routes of one loaded service. */
export class ServiceRouter {
  /** What `context.use` mounts on. */
  readonly root = new Router()
  readonly types = new BodyTypes()
  readonly #host: RouterHost
  #mountDepth = 0
  #routes: readonly CompiledRoute[] = []
  #byMethod = new Map<string, readonly CompiledRoute[]>()

  constructor(host: RouterHost) {
    this.#host = host
  }

  get context(): RouterContext {
    return this.#host.context
  }

  /** The number of segments in the mount path. */
  get mountDepth(): number {
    return this.#mountDepth
  }

  /** In the order of definition. */
  get routes(): readonly CompiledRoute[] {
    return this.#routes
  }

  /** Prepares every route. Call it once the service's main file has run. */
  compile(): void {
    this.#mountDepth = splitPath(this.context.mount).length
    this.#routes = flatten(this.root).map((route) => compileRoute(route, this.#mountDepth))
    const ordered = this.#routes.toSorted(byPrecedence)
    this.#byMethod = new Map(
      ALL_METHODS.map((method) => [method, ordered.filter(({ entry }) => entry.methods.includes(method))]),
    )
  }

  /** Undefined if no route matches. It never throws or rejects, and is synchronous if the route is. */
  handle(http: HttpRequest): HttpResponse | Promise<HttpResponse> | undefined {
    try {
      for (const route of this.#byMethod.get(http.method) ?? []) {
        const params = route.match(http.segments)
        if (!params) continue
        return andThen(this.#run(route, params, http), (response) => {
          response.route = { service: this.context.mount, path: `${http.method} ${route.label}` }
          return response
        })
      }
      return undefined
    } catch (error) {
      return this.#fail(error, http)
    }
  }

  /** The answer to a request that nothing handled: 405 if its path has other methods, else 404. */
  miss(http: HttpRequest): HttpResponse {
    try {
      const matching = this.#routes.filter((route) => route.match(http.segments))
      const allowed = ALL_METHODS.filter((method) =>
        matching.some(({ entry }) => entry.methods.includes(method)),
      )
      if (allowed.length > 0) return errorResponse(httpError(405), false, { allow: allowed.join(', ') })
      return errorResponse(httpError(404, `unknown path '${http.rawPath}'`), false, {})
    } catch (error) {
      return this.#fail(error, http)
    }
  }

  /** The path of a named route, from the service's root. It works while the main file runs too. */
  reverse(name: string, params?: object, suffix?: string): string {
    const routes = this.#routes.length > 0 ? this.#routes : flatten(this.root)
    return pathTo(findNamed(routes, name), params ?? {}, {}, suffix)
  }

  /** Logs a failure of the service. What it answered on purpose is logged in development mode only. */
  report(error: unknown, http: HttpRequest): void {
    const status = statusOfFailure(error)
    if (status < 500 && !this.context.isDevelopment) return
    const level = status >= 500 ? 'error' : status >= 400 ? 'warn' : 'info'
    this.#host.log(level, `${http.method} ${http.rawPath} failed with status ${status}: ${traceOf(error)}`)
  }

  #run(route: CompiledRoute, params: PathParams, http: HttpRequest): HttpResponse | Promise<HttpResponse> {
    const exchange = { http, service: this, route, bodyParsed: false }
    const res = new FoxxResponse(exchange)
    try {
      const pending = route.run(new FoxxRequest(exchange, params), res)
      if (!pending) return FoxxResponse.toHttp(res)
      return pending
        .then(() => FoxxResponse.toHttp(res))
        .catch((error: unknown) => this.#fail(error, http, res))
    } catch (error) {
      return this.#fail(error, http, res)
    }
  }

  #fail(error: unknown, http: HttpRequest, res?: FoxxResponse): HttpResponse {
    this.report(error, http)
    try {
      return errorResponse(error, this.context.isDevelopment, res ? FoxxResponse.headersOf(res) : {})
    } catch (unsendable) {
      // The headers that the handler set, or the error's `extra`, cannot be sent either.
      return errorResponse(unsendable, this.context.isDevelopment, {})
    }
  }
}
