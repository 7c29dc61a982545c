import type { Declarations, Parameter, SecurityScheme } from '../router/endpoint.js'
import { inherited, withoutMiddleware, type FlatRoute, type Layer } from '../router/flatten.js'
import { formatPattern } from '../router/path.js'
import type { Payload } from '../router/payload.js'
import { nameAt } from '../router/reverse.js'
import { statusText } from '../router/status.js'
import { describeSchema, type Described, type JsonSchema } from './json-schema.js'

export interface ParameterDescription extends Described {
  name: string
  in: 'path' | 'query' | 'header'
  description: string | undefined
}

export interface BodyDescription {
  description: string | undefined
  types: string[]
  /** Undefined if there is no body. */
  schema: JsonSchema | undefined
  required: boolean
}

/** One method of one route, in terms that Swagger 2 and OpenAPI 3 share. */
export interface Operation {
  path: string
  method: string
  /** The fields that both formats spell the same. */
  common: Record<string, unknown>
  parameters: ParameterDescription[]
  body: BodyDescription | undefined
  responses: [status: number, BodyDescription][]
  securitySchemes: Map<string, SecurityScheme>
}

const ERROR_SCHEMA = {
  type: 'object',
  properties: {
    error: { type: 'boolean' },
    errorNum: { type: 'integer' },
    errorMessage: { type: 'string' },
    code: { type: 'integer' },
  },
}

const METHODS_WITHOUT_BODY = ['GET', 'HEAD']

export function operationsOf(route: FlatRoute): Operation[] {
  const { entry, layers } = route
  const documenting = withoutMiddleware(layers)
  const securitySchemes = inherited(layers, (declared) => declared.securitySchemes)
  const body = innermost(layers, 'body')
  const name = nameAt(route, 0)
  const shared = {
    path: formatPattern(route.path, (parameter) => `{${parameter}}`),
    parameters: parametersOf(route),
    responses: responsesOf(documenting),
    securitySchemes,
  }
  const tags = [...new Set(documenting.flatMap(({ declared }) => [...declared.tags]))]
  return entry.methods.map((method) => ({
    ...shared,
    method: method.toLowerCase(),
    common: {
      operationId: name && entry.methods.length > 1 ? `${name}_${method.toLowerCase()}` : name,
      summary: innermost(documenting, 'summary'),
      description: innermost(documenting, 'description'),
      deprecated: innermost(documenting, 'deprecated'),
      tags: tags.length > 0 ? tags : undefined,
      security: securitySchemes.size > 0 ? securityOf(layers, [...securitySchemes.keys()]) : undefined,
    },
    body:
      body && body.model !== null && !METHODS_WITHOUT_BODY.includes(method)
        ? describeBody(body, 'input')
        : undefined,
  }))
}

const innermost = <Name extends keyof Declarations>(
  layers: readonly Layer[],
  name: Name,
): Declarations[Name] | undefined =>
  layers.findLast(({ declared }) => declared[name] !== undefined)?.declared[name]

function parametersOf({ path, layers }: FlatRoute): ParameterDescription[] {
  const describe = (
    place: ParameterDescription['in'],
    name: string,
    given?: Parameter,
  ): ParameterDescription => {
    const { schema, required } = describeSchema(given?.schema, 'input')
    const description = given?.description ?? (schema.description as string | undefined)
    return { name, in: place, description, schema, required: required || place === 'path' }
  }
  const pathParams = inherited(layers, (declared) => declared.pathParams)
  return [
    ...path.segments
      .filter((segment) => segment.kind === 'parameter')
      .map(({ name }) => describe('path', name, pathParams.get(name))),
    ...[...inherited(layers, (declared) => declared.queryParams)].map((entry) => describe('query', ...entry)),
    ...[...inherited(layers, (declared) => declared.headers)].map((entry) => describe('header', ...entry)),
  ]
}

function describeBody(
  { model, multiple, types, description }: Payload,
  way: 'input' | 'output',
): BodyDescription {
  if (model === null || (!model && types.length === 0 && way === 'output')) {
    return { description, types: [], schema: undefined, required: false }
  }
  const { schema, required } = describeSchema(model?.schema, way)
  return {
    description: description ?? (schema.description as string | undefined),
    types: types.length > 0 ? types : ['application/json'],
    schema: multiple ? { type: 'array', items: schema } : schema,
    required: required || multiple,
  }
}

function responsesOf(layers: readonly Layer[]): Operation['responses'] {
  const responses = new Map<number, BodyDescription>()
  const errors = new Map([[500, 'Default error response.'], ...inherited(layers, ({ errors }) => errors)])
  for (const [status, description] of errors) {
    responses.set(status, { description, types: ['application/json'], schema: ERROR_SCHEMA, required: true })
  }
  for (const [status, payload] of inherited(layers, (declared) => declared.responses)) {
    responses.set(status, describeBody(payload, 'output'))
  }
  return [...responses].map(([status, body]) => [
    status,
    { ...body, description: body.description ?? statusText(status) },
  ])
}

/** Any one of the schemes that the route has not opted out of will do. */
function securityOf(layers: readonly Layer[], ids: readonly string[]): Record<string, string[]>[] {
  const enabled = inherited(layers, (declared) => declared.securityEnabled)
  const scopesOf = (id: string): string[] =>
    layers.flatMap(({ declared }) => declared.securityScopes.get(id) ?? [])
  return ids.filter((id) => enabled.get(id) !== false).map((id) => ({ [id]: scopesOf(id) }))
}
