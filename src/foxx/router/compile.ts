import { setAttribute } from '../../values/value.js'
import { endWith, inSequence, wrapIn, type Chain } from './chain.js'
import { inherited, withoutMiddleware, type FlatRoute, type Layer } from './flatten.js'
import { formatPattern, startsWith, type Segment } from './path.js'
import type { Payload } from './payload.js'
import { EXCHANGE } from './request.js'
import { compileValidator, type Validator } from './schema.js'
import { compileChecks } from './validation.js'

export type PathParams = Record<string, unknown>

/** A route with everything prepared that does not depend on the request. */
export interface CompiledRoute extends FlatRoute {
  /** The path parameters, or undefined if the path is not this route's or a parameter is invalid. */
  match(path: readonly string[]): PathParams | undefined
  readonly run: Chain
  /** The path as it was declared, such as `/users/:key`. */
  readonly label: string
  readonly responses: ReadonlyMap<number, Payload>
}

interface Binding {
  name: string
  index: number
  validate: Validator | undefined
}

/** `offset` is the number of segments in the service's mount path. */
export function compileRoute(route: FlatRoute, offset: number): CompiledRoute {
  return {
    ...route,
    match: compileMatcher(route, offset),
    label: formatPattern(route.path, (name) => `:${name}`),
    run: compileChain(route, offset),
    responses: inherited(withoutMiddleware(route.layers), (declared) => declared.responses),
  }
}

function compileMatcher(
  { path: { segments, wildcard }, layers }: FlatRoute,
  offset: number,
): CompiledRoute['match'] {
  const certain = layers.filter((layer) => !layer.conditional)
  const bindings = bindingsOf([...certain.map((layer) => layer.path ?? []), segments], certain, offset)
  const length = offset + segments.length
  return (path) =>
    (wildcard || path.length === length) && startsWith(path, offset, segments)
      ? bind(bindings, path)
      : undefined
}

function bindingsOf(paths: (readonly Segment[])[], layers: readonly Layer[], offset: number): Binding[] {
  const parameters = inherited(
    layers.filter(({ declared }) => declared.enforced),
    (declared) => declared.pathParams,
  )
  const positions = new Map<string, number>()
  for (const path of paths) {
    for (const [index, segment] of path.entries()) {
      if (segment.kind === 'parameter') positions.set(segment.name, offset + index)
    }
  }
  return [...positions].map(([name, index]) => {
    const schema = parameters.get(name)?.schema
    return { name, index, validate: schema && compileValidator(schema, `path parameter "${name}"`) }
  })
}

function bind(bindings: readonly Binding[], path: readonly string[]): PathParams | undefined {
  const params: PathParams = {}
  for (const { name, index, validate } of bindings) {
    const verdict = validate ? validate(path[index]) : { value: path[index] }
    if (verdict instanceof Promise) {
      verdict.catch(() => {})
      throw new TypeError(`The schema of the path parameter "${name}" must validate synchronously`)
    }
    if (verdict.problem !== undefined) return undefined
    setAttribute(params, name, verdict.value)
  }
  return params
}

function compileChain({ entry, layers }: FlatRoute, offset: number): Chain {
  const own = entry.middleware.reduceRight<Chain>(
    (rest, middleware) => wrapIn(middleware, rest),
    endWith(entry.handler),
  )
  return layers.reduceRight((rest, layer, index) => {
    const checks = compileChecks(layer, layers.slice(index + 1))
    const inner = layer.middleware ? wrapIn(layer.middleware, rest) : rest
    const through = checks.reduceRight((later, check) => inSequence(check, later), inner)
    return layer.conditional ? onlyUnderPath(layer, offset, through, rest) : through
  }, own)
}

function onlyUnderPath(layer: Layer, offset: number, through: Chain, around: Chain): Chain {
  const segments = layer.path ?? []
  const bindings = bindingsOf([segments], [layer], offset)
  return (req, res) => {
    const path = req[EXCHANGE].http.segments
    const params = startsWith(path, offset, segments) && bind(bindings, path)
    if (!params) return around(req, res)
    req.pathParams = { ...params, ...req.pathParams }
    return through(req, res)
  }
}
