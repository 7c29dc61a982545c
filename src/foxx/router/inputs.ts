import { isPlainObject } from '../../values/value.js'
import type { Endpoint } from './endpoint.js'

const DECLARE = { pathParams: 'pathParam', queryParams: 'queryParam', headers: 'header' } as const

type Place = keyof typeof DECLARE

/** A route's schemas, given before its handler, where TypeScript can infer the request from them. */
export type Inputs = Partial<Record<Place, Record<string, unknown>>> & { body?: unknown }

export const isInputs = (value: unknown): value is Inputs =>
  isPlainObject(value) && Object.keys(value).every((key) => key === 'body' || Object.hasOwn(DECLARE, key))

export function declareInputs(endpoint: Endpoint, inputs: Inputs): void {
  for (const place of Object.keys(DECLARE) as Place[]) {
    for (const [name, schema] of Object.entries(inputs[place] ?? {})) endpoint[DECLARE[place]](name, schema)
  }
  if (inputs.body !== undefined) endpoint.body(inputs.body)
}
