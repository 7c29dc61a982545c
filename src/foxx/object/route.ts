import { lazyPackage } from '../../modules/bundled.js'
import { ArangoError, errorNumOf } from '../../values/errors.js'
import { isObject } from '../../values/value.js'
import type { Endpoint, Middleware, Router } from '../router/index.js'
import { ALL_METHODS } from '../router/router.js'
import { compileValidator } from '../router/schema.js'
import { httpError } from '../router/status.js'
import { andThen } from '../steps.js'
import { loneValue, respond, type StatusRule } from './outcome.js'
import { bindNamesOf, isImplied, textOf, unknownName, type QueryRunner } from './queries.js'
import { describeFault, faultOf } from './query-check.js'
import { readSchema } from './schemas.js'
import type { ObjectConfig, QueryReference, RouteFunction, RouteObject } from './types.js'

const jsTokens = lazyPackage<(source: string) => Iterable<{ type: string; value: string }>>('js-tokens')

const DECLARE = { path: 'pathParam', query: 'queryParam', headers: 'header' } as const

/** A route without code cannot catch these, and they are the client's doing. */
const CLIENT_ERRORS = (
  [
    'ARANGO_CONFLICT',
    'ARANGO_DOCUMENT_KEY_BAD',
    'ARANGO_DOCUMENT_NOT_FOUND',
    'ARANGO_INVALID_EDGE_ATTRIBUTE',
    'ARANGO_UNIQUE_CONSTRAINT_VIOLATED',
    'VALIDATION_FAILED',
  ] as const
).map(errorNumOf)

/** Adds a route object to a router. Throws if the route could never work. */
export function addRoute(
  router: Router,
  route: RouteObject,
  config: ObjectConfig,
  queries: QueryRunner,
): void {
  if (typeof route.path !== 'string') throw new TypeError('"path" must be a string')
  const methods = methodsOf(route.method)
  const run = functionOf(route, config, queries)
  const conditions = [route.conditions ?? [], route.condition ?? []]
    .flat()
    .map((name) => toMiddleware(conditionNamed(name, config, queries), config))

  const rules: StatusRule[] = []
  const endpoint = router.route(
    methods,
    route.path,
    conditions,
    (...[req, res]: Parameters<Middleware>) =>
      andThen(run(req, res, config), (result) => respond(res, result, rules)),
    route.name,
  )
  declareRequest(endpoint, route)
  for (const { status, schema: given, info } of [route.response ?? []].flat()) {
    const schema = given === undefined ? undefined : readSchema(given, 'response').schema
    endpoint.response(status, schema, info)
    if (schema) rules.push({ status, validate: compileValidator(schema, 'the result') })
  }
}

export function nameOf(route: RouteObject): string {
  if (!isObject(route)) return JSON.stringify(route)
  const signature = `${String(route.method).toUpperCase()} ${route.path}`
  return route.name ? `"${route.name}" (${signature})` : signature
}

function methodsOf(method: string): readonly string[] {
  const name = String(method).toUpperCase()
  if (name === 'ALL') return ALL_METHODS
  if (ALL_METHODS.some((known) => known === name)) return [name]
  throw unknownName('method', String(method), ALL_METHODS)
}

function functionOf(
  { func, aql, single }: RouteObject,
  config: ObjectConfig,
  queries: QueryRunner,
): RouteFunction {
  if (aql !== undefined && func === undefined) {
    const run = queryFunction(aql, config, queries)
    return single ? () => run()[0] ?? null : run
  }
  if (typeof func !== 'function' || aql !== undefined)
    throw new TypeError('give either a function "func" or "aql"')
  checkQueryKeys(func, config)
  return func
}

function conditionNamed(name: string, config: ObjectConfig, queries: QueryRunner): RouteFunction {
  const { conditions = {} } = config
  const known = new Map<string, RouteFunction | QueryReference>(Object.entries(conditions))
  if (Array.isArray(conditions)) for (const condition of conditions) known.set(condition.name, condition)
  const condition = known.get(String(name))
  if (!condition) throw unknownName('condition', String(name), known.keys())
  if (typeof condition !== 'function') {
    const run = queryFunction(condition, config, queries)
    // A query that finds nothing refuses the request.
    return () => run()[0] ?? false
  }
  checkQueryKeys(condition, config)
  return condition
}

const toMiddleware =
  (condition: RouteFunction, config: ObjectConfig): Middleware =>
  (req, res, next) =>
    andThen(condition(req, res, config), (result) =>
      loneValue(result) === true ? next() : respond(res, result),
    )

function queryFunction(
  reference: QueryReference,
  config: ObjectConfig,
  queries: QueryRunner,
): () => unknown[] {
  const query = textOf(reference, config)
  const fault = faultOf(query)
  if (fault) throw new SyntaxError(`the query ${JSON.stringify(reference)} fails at ${describeFault(fault)}`)
  const unbound = bindNamesOf(query).find((name) => !isImplied(name))
  if (unbound)
    throw new TypeError(`nothing binds @${unbound}; a query reads @query, @path, @headers and @body`)
  return () => {
    try {
      return queries.run(query)
    } catch (error) {
      throw error instanceof ArangoError && CLIENT_ERRORS.includes(error.errorNum)
        ? httpError(error.code, error)
        : error
    }
  }
}

/** Finds each `AQL({ key: '…' })` that is spelled out in a function. */
function checkQueryKeys(func: RouteFunction, config: ObjectConfig): void {
  const tokens = [...jsTokens()(String(func))].filter(({ type }) => !type.endsWith('Comment'))
  const source = tokens.map(({ value }) => value).join('')
  for (const [, , key = ''] of source.matchAll(
    /\bAQL\(\s*\{\s*["']?key["']?\s*:\s*(["'`])([\w .-]+)\1\s*,?\s*\}/g,
  )) {
    textOf({ key }, config)
  }
}

function declareRequest(endpoint: Endpoint, { request = {}, info = {} }: RouteObject): void {
  for (const place of ['path', 'query', 'headers'] as const) {
    for (const [name, given] of Object.entries(request[place] ?? {})) {
      const { schema, info: description } = readSchema(given, 'parameter')
      endpoint[DECLARE[place]](name, schema, description)
    }
  }
  if (request.body !== undefined) {
    const { schema, info: description } = readSchema(request.body, 'body')
    endpoint.body(schema, description)
  }
  if (info.summary) endpoint.summary(info.summary)
  if (info.description) endpoint.description(info.description)
  endpoint.tag(...(info.tags ?? []))
}
