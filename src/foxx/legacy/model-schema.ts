import { isObject } from '../../values/value.js'
import { isJoi, isSchema, type JoiLike } from '../router/schema.js'

/** A model's `schema`, attribute by attribute. */
interface ModelSchema {
  readonly attributes: ReadonlyMap<string, JoiLike>
  readonly allowsOthers: boolean
}

interface JoiObject {
  _inner: { children: { key: string; schema: JoiLike }[] | null }
  _flags: { allowUnknown?: boolean }
}

/** `given` is `{ name: schema }` or a joi object. It is read anew each time, since services change it late. */
export function readModelSchema(given: unknown): ModelSchema | undefined {
  if (!isObject(given)) return undefined
  if (!isJoi(given)) {
    const entries = Object.entries(given).filter((entry): entry is [string, JoiLike] => isSchema(entry[1]))
    // A member that is no schema only declares its name.
    const attributes = new Map([...Object.keys(given).map((name) => [name, ANYTHING] as const), ...entries])
    return attributes.size > 0 ? { attributes, allowsOthers: false } : undefined
  }
  const { _inner, _flags } = given as unknown as JoiObject
  if (!_inner.children) return undefined
  const attributes = new Map(_inner.children.map(({ key, schema }) => [key, schema]))
  return { attributes, allowsOthers: _flags.allowUnknown === true }
}

const ANYTHING: JoiLike = { validate: (value) => ({ value }) }

const NOTHING: JoiLike = {
  validate: (value) => ({
    value,
    error:
      value !== undefined && Object.assign(new Error('"value" is not allowed'), { name: 'ValidationError' }),
  }),
}

export const isMetadata = (name: string): boolean => /^_(key|id|rev|from|to)$/.test(name)

export const schemaOfAttribute = (schema: ModelSchema | undefined, name: string): JoiLike =>
  schema?.attributes.get(name) ?? (!schema || schema.allowsOthers || isMetadata(name) ? ANYTHING : NOTHING)
