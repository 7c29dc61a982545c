/** A value as AQL and stored documents know it. Numbers are finite. */
export type Value = null | boolean | number | string | Value[] | ValueObject

export interface ValueObject {
  [name: string]: Value
}

export interface Document extends ValueObject {
  _key: string
  _id: string
  _rev: string
}

export type TypeName = 'null' | 'bool' | 'number' | 'string' | 'array' | 'object'

export function isObject(value: Value | undefined): value is ValueObject
export function isObject(value: unknown): value is Record<string, unknown>
export function isObject(value: unknown): boolean {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** An object as a literal makes it, and not an instance of a class. */
export const isPlainObject = (value: unknown): value is Record<string, unknown> =>
  isObject(value) && Object.getPrototypeOf(value) === Object.prototype

export function typeName(value: Value): TypeName {
  if (value === null) return 'null'
  if (typeof value === 'boolean') return 'bool'
  if (typeof value === 'number') return 'number'
  if (typeof value === 'string') return 'string'
  return Array.isArray(value) ? 'array' : 'object'
}

/** Reads an own attribute. A missing one is null, and so is any attribute of a non-object. */
export function getAttribute(value: Value, name: string): Value {
  return isObject(value) && Object.hasOwn(value, name) ? (value[name] ?? null) : null
}

export function getPath(value: Value, path: readonly string[]): Value {
  let found = value
  for (const name of path) found = getAttribute(found, name)
  return found
}

/** Writes an own attribute. Plain assignment would change the prototype for the name `__proto__`. */
export function setAttribute<T>(object: Record<string, T>, name: string, value: T): void {
  if (name === '__proto__') {
    Object.defineProperty(object, name, { value, enumerable: true, writable: true, configurable: true })
  } else {
    object[name] = value
  }
}
