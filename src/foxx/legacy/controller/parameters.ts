import { messageOf } from '../../../values/errors.js'
import { isObject } from '../../../values/value.js'
import { isJoi, isSchema, type JoiLike } from '../../router/schema.js'
import { httpError } from '../../router/status.js'
import { isModelClass, type Attributes, type ModelClass } from '../model.js'

/** What `pathParam`, `queryParam` and `bodyParam` are told, whichever way it was written. */
interface ParameterDefinition {
  /** A schema, a model, either of them in an array, or the name of a type. */
  type?: unknown
  description?: string | undefined
  required?: boolean | undefined
  allowMultiple?: boolean | undefined
  allowInvalid?: boolean | undefined
}

export function readDefinition(given: unknown, olderType?: unknown): ParameterDefinition {
  if (typeof given === 'string') return { description: given, type: olderType }
  const definition: ParameterDefinition = isObject(given) && !isSchema(given) ? given : { type: given }
  const meta = isJoi(definition.type) ? (definition.type._meta as object[] | undefined) : undefined
  return Object.assign({}, ...(meta ?? []), definition) as ParameterDefinition
}

export function schemaOf({ type, required }: ParameterDefinition): JoiLike | undefined {
  if (!isSchema(type)) return undefined
  if (required === undefined || !isJoi(type)) return type as JoiLike
  const joi = type as unknown as Record<'required' | 'optional', () => JoiLike>
  return required ? joi.required() : joi.optional()
}

const refusal = (name: string, error: unknown): Error =>
  httpError(400, `Invalid value for "${name}": ${messageOf(error)}`, { cause: error })

function validated(schema: JoiLike, name: string, given: unknown): unknown {
  const { value, error } = schema.validate(given)
  if (error) throw refusal(name, error)
  return value
}

/** Gives the value of a path or query parameter, or throws. The name of a type converts nothing. */
export function parameterReader(name: string, definition: ParameterDefinition): (given: unknown) => unknown {
  const schema = schemaOf(definition)
  const readOne = (given: unknown): unknown => {
    if (definition.type === 'int' && typeof given === 'string' && !/^-?\d+$/.test(given)) {
      throw refusal(name, 'it must be an integer')
    }
    return schema ? validated(schema, name, given) : given
  }
  return (given) => (definition.allowMultiple && Array.isArray(given) ? given.map(readOne) : readOne(given))
}

/** Gives the value of a body parameter from the parsed body, or throws. */
export function bodyReader(name: string, definition: ParameterDefinition): (body: unknown) => unknown {
  const { type, allowInvalid } = definition
  if (Array.isArray(type)) {
    const readItem = bodyReader(name, { ...definition, type: type[0] })
    return (body) => {
      if (!Array.isArray(body)) throw refusal(name, 'it must be an array')
      return body.map(readItem)
    }
  }
  if (isModelClass(type)) {
    return (body) => {
      if (!isObject(body) && !allowInvalid) throw refusal(name, 'it must be an object')
      const model = new type(isObject(body) ? acceptedBy(type, body) : {})
      const [fault] = allowInvalid ? [] : Object.entries(model.errors)
      if (fault)
        throw refusal(
          name,
          messageOf(fault[1]).replace(/^"?value"?/, () => `"${fault[0]}"`),
        )
      return model
    }
  }
  const schema = allowInvalid ? undefined : schemaOf(definition)
  return (body) => (schema ? validated(schema, name, body) : body)
}

/** Before models had a schema, the class listed the attributes that a client may set. */
function acceptedBy(model: ModelClass, body: Attributes): Attributes {
  const listed: unknown = Reflect.get(model, 'attributes')
  if (!isObject(listed) || model.prototype.schema) return body
  return Object.fromEntries(
    Object.entries(listed).map(([name, about]) => [
      name,
      Object.hasOwn(body, name) ? body[name] : isObject(about) ? about.defaultValue : undefined,
    ]),
  )
}
