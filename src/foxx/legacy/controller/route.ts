import { isObject, setAttribute } from '../../../values/value.js'
import { asPromise, catching } from '../../router/chain.js'
import type { Endpoint } from '../../router/index.js'
import { isSchema } from '../../router/schema.js'
import { httpError } from '../../router/status.js'
import { isModelClass } from '../model.js'
import type { LegacyHandler } from './exchange.js'
import { bodyReader, parameterReader, readDefinition, schemaOf } from './parameters.js'
import type { LegacyRequest } from './request.js'
import type { LegacyResponse } from './response.js'

interface ErrorResponse {
  matches(error: unknown): boolean
  answer(error: unknown, res: LegacyResponse): void
}

export interface RouteHost {
  /** Whether each body parameter is an attribute of the body, as the manifest's `rootElement` asks. */
  readonly rootElement: boolean
  isAuthenticated(req: LegacyRequest): boolean
}

/** The refusal of `onlyIfAuthenticated`, which only that call's own error response answers. */
const NOT_AUTHENTICATED = httpError(401)

/** What `controller.get` and the other verbs return, and `controller.allRoutes`. */
export class Route {
  readonly #endpoints: readonly Endpoint[]
  readonly #host: RouteHost
  readonly #guards: LegacyHandler[] = []
  readonly #parameters = new Map<string, LegacyHandler>()
  readonly #checks: LegacyHandler[] = []
  readonly #errorResponses: ErrorResponse[] = []

  /** A path with optional parameters has several endpoints. */
  constructor(endpoints: readonly Endpoint[], host: RouteHost) {
    this.#endpoints = endpoints
    this.#host = host
    for (const { declared } of endpoints) declared.enforced = false
  }

  /** Runs a handler under a route's own rules and those of all routes. Its own take precedence. */
  static run(
    own: Route,
    all: Route,
    handler: LegacyHandler,
    req: LegacyRequest,
    res: LegacyResponse,
  ): unknown {
    const parameters = new Map([...all.#parameters, ...own.#parameters]).values()
    const steps = [...all.#guards, ...own.#guards, ...parameters, ...all.#checks, ...own.#checks, handler]
    return catching(
      () => inOrder(steps, req, res),
      (error) => {
        const response = [...own.#errorResponses, ...all.#errorResponses].find((it) => it.matches(error))
        if (!response) throw error
        response.answer(error, res)
      },
    )
  }

  pathParam(name: string, given?: unknown): this {
    const definition = readDefinition(given)
    const read = parameterReader(name, definition)
    this.#parameters.set(`path ${name}`, ({ urlParameters: values }) => {
      if (Object.hasOwn(values, name)) setAttribute(values, name, read(values[name]))
    })
    return this.#document((endpoint) =>
      endpoint.pathParam(name, schemaOf(definition), definition.description),
    )
  }

  queryParam(name: string, given?: unknown): this {
    const definition = readDefinition(given)
    const read = parameterReader(name, definition)
    this.#parameters.set(`query ${name}`, ({ parameters: values }) => {
      const value = read(Object.hasOwn(values, name) ? values[name] : undefined)
      if (value !== undefined) setAttribute(values, name, value)
    })
    return this.#document((endpoint) =>
      endpoint.queryParam(name, schemaOf(definition), definition.description),
    )
  }

  /** The oldest form is `bodyParam(name, description, Model)`. */
  bodyParam(name: string, given?: unknown, olderType?: unknown): this {
    const definition = readDefinition(given, olderType)
    const read = bodyReader(name, definition)
    this.#parameters.set(`body ${name}`, (req) => {
      const body = req.body()
      const part = !this.#host.rootElement ? body : isObject(body) ? body[name] : undefined
      setAttribute(req.parameters, name, read(part))
    })
    return this.#document((endpoint) =>
      endpoint.body(documentedModel(definition.type), definition.description),
    )
  }

  errorResponse(
    kind: unknown,
    status: number,
    description: string,
    toBody?: (error: unknown) => unknown,
  ): this {
    this.#errorResponses.push({
      matches: (error) =>
        typeof kind === 'function' ? error instanceof kind : isObject(error) && error.name === kind,
      answer: (error, res) => res.status(status).json(toBody ? toBody(error) : { error: description }),
    })
    return this.#document((endpoint) => endpoint.error(status, description))
  }

  onlyIf(check: LegacyHandler): this {
    if (typeof check !== 'function') throw new TypeError('onlyIf needs a function')
    this.#checks.push(check)
    return this
  }

  onlyIfAuthenticated(status = 401, description = 'Not Authorized'): this {
    this.#guards.push((req) => {
      if (!this.#host.isAuthenticated(req)) throw NOT_AUTHENTICATED
    })
    this.#errorResponses.unshift({
      matches: (error) => error === NOT_AUTHENTICATED,
      answer: (_error, res) => res.status(status).json({ error: description }),
    })
    return this.#document((endpoint) => endpoint.error(status, description))
  }

  summary(summary: string): this {
    return this.#document((endpoint) => endpoint.summary(summary))
  }

  notes(...lines: (string | string[])[]): this {
    return this.#document((endpoint) => endpoint.description(lines.flat().join('\n')))
  }

  #document(declare: (endpoint: Endpoint) => unknown): this {
    this.#endpoints.forEach(declare)
    return this
  }
}

function inOrder(steps: readonly LegacyHandler[], req: LegacyRequest, res: LegacyResponse): unknown {
  for (const [index, step] of steps.entries()) {
    const pending = asPromise(step(req, res))
    if (pending) return pending.then(() => inOrder(steps.slice(index + 1), req, res))
  }
  return undefined
}

/** The type of a body parameter, as a model of the router. */
function documentedModel(type: unknown): object {
  if (Array.isArray(type)) return [documentedModel(type[0])]
  const schema = isModelClass(type) ? type.prototype.schema : type
  const isUsable = isSchema(schema) || (isObject(schema) && Object.values(schema).every(isSchema))
  return isUsable ? { schema } : {}
}
