import { isObject } from '../../values/value.js'
import { expandType } from './media-types.js'
import { isSchema, objectSchema, type Schema } from './schema.js'

interface Model {
  schema?: Schema | undefined
  fromClient?: ((value: unknown) => unknown) | undefined
  forClient?: ((value: unknown) => unknown) | undefined
}

/** What `endpoint.body` or `endpoint.response` declares. */
export interface Payload {
  /** Null when there is to be no body. */
  model: Model | null | undefined
  /** Whether the body is an array of the model. */
  multiple: boolean
  types: string[]
  description: string | undefined
}

const isTypeList = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === 'string')

/** Reads `[model], [mimes], [description]`. */
export function readPayload(args: readonly unknown[]): Payload {
  const rest = args.filter((arg, position) => arg !== undefined && (arg !== null || position === 0))
  const given = typeof rest[0] === 'string' || isTypeList(rest[0]) ? undefined : rest.shift()
  const multiple = Array.isArray(given)
  if (multiple && given.length !== 1) throw new TypeError('A model in an array must be its only item')
  const model = toModel(multiple ? given[0] : given)

  const description = typeof rest.at(-1) === 'string' ? (rest.pop() as string) : undefined
  const mimes = typeof rest[0] === 'string' ? [rest[0]] : isTypeList(rest[0]) ? rest[0] : []
  const types = mimes.length === 0 && model ? ['application/json'] : mimes.map(expandType)
  return { model, multiple, types, description }
}

function toModel(given: unknown): Model | null | undefined {
  if (given === null || given === undefined) return given
  if (!isObject(given) && typeof given !== 'function') {
    throw new TypeError(`Expected a model or a schema, not a ${typeof given}`)
  }
  const model = given as { schema?: unknown; fromClient?: unknown; forClient?: unknown }
  const converts = model.fromClient !== undefined || model.forClient !== undefined
  if (isSchema(given) && !converts) return { schema: given }
  return {
    schema: isSchema(model.schema)
      ? model.schema
      : isObject(model.schema)
        ? objectSchema(model.schema)
        : undefined,
    fromClient: boundMethod(model, 'fromClient'),
    forClient: boundMethod(model, 'forClient'),
  }
}

function boundMethod(model: Record<string, unknown>, name: string): Model['fromClient'] {
  const method = model[name]
  if (method === undefined || method === null) return undefined
  if (typeof method !== 'function') throw new TypeError(`The "${name}" of a model must be a function`)
  return (value) => method.call(model, value) as unknown
}

/** Applies one of a model's conversions to a body, or to each item of a body that is a list. */
export function convert(
  { model, multiple }: Payload,
  way: 'fromClient' | 'forClient',
  body: unknown,
): unknown {
  const method = model?.[way]
  if (!method) return body
  return multiple && Array.isArray(body) ? body.map((item) => method(item)) : method(body)
}
