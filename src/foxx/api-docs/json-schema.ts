import { isJoi, isStandardSchema, type Schema, type StandardSchema } from '../router/schema.js'
import { fromJoi, isRequired, type JoiDescription, type JsonSchema } from './joi-schema.js'

export type { JsonSchema }

export interface Described {
  schema: JsonSchema
  required: boolean
}

/** `way` matters to validators that transform: a request is their input, and a response their output. */
export function describeSchema(schema: Schema | undefined, way: 'input' | 'output'): Described {
  if (isJoi(schema)) {
    const description = (schema as unknown as { describe(): JoiDescription }).describe()
    return { schema: fromJoi(description), required: isRequired(description) }
  }
  if (isStandardSchema(schema))
    return { schema: fromStandard(schema, way), required: refusesUndefined(schema) }
  return { schema: {}, required: false }
}

function fromStandard(schema: StandardSchema, way: 'input' | 'output'): JsonSchema {
  try {
    const { $schema, ...converted } = schema['~standard'].jsonSchema?.[way]({ target: 'draft-2020-12' }) ?? {}
    return converted
  } catch {
    // The standard has a validator throw when it holds a type that JSON Schema lacks.
    return {}
  }
}

function refusesUndefined(schema: StandardSchema): boolean {
  const result = schema['~standard'].validate(undefined)
  if (!(result instanceof Promise)) return result.issues !== undefined
  result.catch(() => {})
  return false
}
