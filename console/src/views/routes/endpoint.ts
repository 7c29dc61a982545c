import { isObject, type Json, type JsonObject } from '../../lib/json.js'

/** As OpenAPI describes one. */
export interface Parameter {
  in: string
  name: string
  required?: boolean
  description?: string | undefined
  schema?: JsonObject
}

/** What it takes to call a route. */
export interface Endpoint {
  method: string
  /** Such as `/notes/:key`. */
  path: string
  parameters: Parameter[]
  bodyType?: string | undefined
  bodySchema?: JsonObject | undefined
}

/** What was typed for a call. */
export interface Sample {
  values: [Parameter, string][]
  body: string
}

export const takesBody = (method: string): boolean => /^(post|put|patch|all)$/i.test(method)

const BLANKS: Record<string, Json> = { string: '', number: 0, integer: 0, boolean: false, array: [] }

/** A value in the shape of a schema, to start typing from. */
export function exampleOf(schema: Json | undefined): Json {
  if (!isObject(schema)) return {}
  const { default: preset, enum: choices, type, properties } = schema
  if (preset !== undefined) return preset
  if (Array.isArray(choices)) return choices[0] ?? null
  if (!isObject(properties)) return (typeof type === 'string' ? BLANKS[type] : undefined) ?? {}
  return Object.fromEntries(Object.entries(properties).map(([name, inner]) => [name, exampleOf(inner)]))
}
