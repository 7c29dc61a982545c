import { arangoError, type ArangoError } from '../values/errors.js'
import { toValue } from '../values/json.js'
import { isObject, type ValueObject } from '../values/value.js'

export type Options = Readonly<Record<string, unknown>>

const NO_OPTIONS: Options = Object.freeze({})

export const badParameter = (message: string): ArangoError => arangoError('BAD_PARAMETER', message)

/** Services pass all sorts of things in place of options, and ArangoDB ignores them. */
export const optionsOf = (value: unknown): Options => (isObject(value) ? value : NO_OPTIONS)

export const optionalFlag = (value: unknown): boolean | undefined =>
  value === undefined ? undefined : Boolean(value)

export const optionalNumber = (value: unknown): number | undefined =>
  typeof value === 'number' ? value : undefined

export const optionalText = (value: unknown): string | undefined =>
  typeof value === 'string' ? value : undefined

export function expectText(value: unknown, name: string): string {
  if (typeof value !== 'string') throw badParameter(`${name} must be a string`)
  return value
}

export function expectNumber(value: unknown, name: string): number {
  if (typeof value !== 'number' || Number.isNaN(value)) throw badParameter(`${name} must be a number`)
  return value
}

export function expectArray(value: unknown, name: string): unknown[] {
  if (!Array.isArray(value)) throw badParameter(`${name} must be an array`)
  return value
}

/** A clean copy, as JSON would make it. */
export function expectObject(value: unknown, name: string): ValueObject {
  const copy = isObject(value) ? toValue(value) : null
  if (!isObject(copy)) throw badParameter(`${name} must be an object`)
  return copy
}
