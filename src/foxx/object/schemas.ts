import type { Ajv2020, ErrorObject, Options } from 'ajv/dist/2020.js'
import { lazyPackage } from '../../modules/bundled.js'
import { isObject } from '../../values/value.js'
import { isJoi, isSchema, objectSchema, type Schema, type StandardSchema } from '../router/schema.js'

const ajvPackage = lazyPackage<{ Ajv2020: typeof Ajv2020 }>('ajv/dist/2020.js')
const addFormats = lazyPackage<(ajv: Ajv2020) => Ajv2020>('ajv-formats')

/** Parameters arrive as text and are converted. A response is only tested, never changed. */
const OPTIONS = {
  parameter: { useDefaults: true, coerceTypes: 'array' },
  body: { useDefaults: true },
  response: {},
} satisfies Record<string, Options>

type Purpose = keyof typeof OPTIONS

const compilers = new Map<Purpose, Ajv2020>()

function compilerFor(purpose: Purpose): Ajv2020 {
  const lenient = { strictTypes: false, strictTuples: false, strictSchema: 'log', logger: false } as const
  const compiler =
    compilers.get(purpose) ??
    addFormats()(new (ajvPackage().Ajv2020)({ ...lenient, ownProperties: true, ...OPTIONS[purpose] }))
  compilers.set(purpose, compiler)
  return compiler
}

/** Reads a schema, or `{ schema, info, required }`. An object without joi in it is JSON Schema. */
export function readSchema(given: unknown, purpose: Purpose): { schema: Schema; info: string | undefined } {
  const isWrapped = isObject(given) && !isSchema(given) && 'schema' in given
  const {
    schema,
    info,
    required = purpose !== 'parameter',
  } = isWrapped ? given : ({ schema: given } as Record<string, unknown>)
  return {
    schema: toSchema(schema, purpose, required === true),
    info: typeof info === 'string' ? info : undefined,
  }
}

function toSchema(given: unknown, purpose: Purpose, required: boolean): Schema {
  if (isSchema(given)) return given
  if (!isObject(given)) throw new TypeError('a schema must be a validator or JSON Schema')
  return Object.values(given).some(isJoi) ? objectSchema(given) : fromJsonSchema(given, purpose, required)
}

export function fromJsonSchema(
  schema: Record<string, unknown>,
  purpose: Purpose,
  required: boolean,
): StandardSchema {
  const compiler = compilerFor(purpose)
  const check = compiler.compile(schema)
  // The compiler outlives the service, and must not hold on to its schemas.
  compiler.removeSchema(schema)
  return {
    '~standard': {
      jsonSchema: { input: () => schema, output: () => schema },
      validate(input) {
        const holder = { value: input === undefined ? structuredClone(schema.default) : input }
        if (holder.value === undefined) return required ? { issues: [{ message: 'is required' }] } : holder
        const place = { parentData: holder, parentDataProperty: 'value' }
        const isValid = check(holder.value, place as unknown as Parameters<typeof check>[1])
        return isValid ? holder : { issues: (check.errors ?? []).map(toIssue) }
      },
    },
  }
}

function toIssue({ instancePath, message, params }: ErrorObject): { message: string; path: string[] } {
  const { additionalProperty } = params as { additionalProperty?: string }
  const path = instancePath.split('/').slice(1)
  return additionalProperty === undefined
    ? { message: message ?? 'is invalid', path }
    : { message: 'is not allowed', path: [...path, additionalProperty] }
}
