import { isObject } from '../../values/value.js'
import type { Service } from '../service/service.js'
import { contentsOf, type Format } from './document.js'
import type { JsonSchema } from './json-schema.js'
import type { ParameterDescription } from './operations.js'

/** The keywords that Swagger 2 allows in a parameter outside the body, and in any schema. */
const SIMPLE_KEYWORDS =
  /^(type|format|items|default|enum|pattern|multipleOf|uniqueItems|(exclusive)?(m|M)(in|ax)(imum|Length|Items))$/
const STRUCTURE_KEYWORDS =
  /^(title|description|required|properties|additionalProperties|m(in|ax)Properties|x-.*)$/

const SWAGGER: Format = {
  operation: ({ parameters, body, responses }) => ({
    consumes: body?.types,
    produces: [...new Set(responses.flatMap(([, { types }]) => types))],
    parameters: [
      ...parameters.map(simpleParameter),
      ...(body?.schema
        ? [
            {
              name: 'body',
              in: 'body',
              description: body.description,
              required: body.required,
              schema: toSwaggerSchema(body.schema),
            },
          ]
        : []),
    ],
    responses: Object.fromEntries(
      responses.map(([status, { description, schema }]) => [
        status,
        { description, schema: schema && toSwaggerSchema(schema) },
      ]),
    ),
  }),
  securityScheme: (scheme) => scheme,
}

/** The service's API in Swagger 2, as `GET /_api/foxx/swagger` gives it. */
export function swaggerOf(service: Service): object {
  const { info, paths, securitySchemes } = contentsOf(service, SWAGGER)
  return {
    swagger: '2.0',
    basePath: service.context.baseUrl,
    info,
    paths,
    securityDefinitions: securitySchemes,
  }
}

function simpleParameter({ schema, ...parameter }: ParameterDescription): object {
  const simple = toSimpleSchema(toSwaggerSchema(schema))
  const repeats = simple.type === 'array' && parameter.in === 'query'
  return { ...parameter, ...simple, collectionFormat: repeats ? 'multi' : undefined }
}

function toSimpleSchema(schema: JsonSchema): JsonSchema {
  if (schema.type === undefined || schema.type === 'object') return { type: 'string' }
  const simple = Object.fromEntries(
    Object.entries(schema).filter(([keyword]) => SIMPLE_KEYWORDS.test(keyword)),
  )
  return schema.type === 'array'
    ? { ...simple, items: toSimpleSchema((schema.items ?? {}) as JsonSchema) }
    : simple
}

/** Swagger 2 knows a part of JSON Schema draft 4. What it cannot say is left out. */
function toSwaggerSchema(given: JsonSchema): JsonSchema {
  const {
    type,
    items,
    properties,
    additionalProperties: additional,
    exclusiveMinimum,
    exclusiveMaximum,
  } = given
  const types = [type].flat().filter((name) => name !== 'null')
  const schema: JsonSchema = {
    ...given,
    type: types.length === 1 ? types[0] : undefined,
    'x-nullable': Array.isArray(type) && type.includes('null') ? true : undefined,
    items: isObject(items) ? toSwaggerSchema(items) : undefined,
    properties: isObject(properties) ? mapSchemas(properties) : undefined,
    additionalProperties: isObject(additional) ? toSwaggerSchema(additional) : additional,
    ...('const' in given && { enum: [given.const] }),
    ...(typeof exclusiveMinimum === 'number' && { minimum: exclusiveMinimum, exclusiveMinimum: true }),
    ...(typeof exclusiveMaximum === 'number' && { maximum: exclusiveMaximum, exclusiveMaximum: true }),
  }
  return Object.fromEntries(
    Object.entries(schema).filter(
      ([keyword, value]) =>
        value !== undefined && (SIMPLE_KEYWORDS.test(keyword) || STRUCTURE_KEYWORDS.test(keyword)),
    ),
  )
}

const mapSchemas = (schemas: Record<string, unknown>): JsonSchema =>
  Object.fromEntries(
    Object.entries(schemas).map(([name, it]) => [name, isObject(it) ? toSwaggerSchema(it) : {}]),
  )
