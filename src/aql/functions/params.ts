import { toBool, toNumber, toText } from '../../values/casts.js'
import { isObject, type Value, type ValueObject } from '../../values/value.js'
import { INVALID_ARGUMENT, invalidArgument, type Param, Warning } from './define.js'

export const any: Param<Value> = { label: 'value', read: (value) => value }

export const castToBool: Param<boolean> = { label: 'bool', read: toBool }
export const castToNumber: Param<number> = { label: 'number', read: toNumber }
export const castToInteger: Param<number> = { label: 'integer', read: (value) => Math.trunc(toNumber(value)) }
export const castToText: Param<string> = { label: 'text', read: toText }

function checked<T extends Value>(
  label: string,
  accepts: (value: Value) => value is T,
  warning = INVALID_ARGUMENT,
): Param<T> {
  return { label, read: (value) => (accepts(value) ? value : warning) }
}

export const ARRAY_EXPECTED = new Warning('QUERY_ARRAY_EXPECTED')

export const bool = checked('bool', (value) => typeof value === 'boolean')
export const number = checked('number', (value) => typeof value === 'number')
export const string = checked('string', (value) => typeof value === 'string')
export const object = checked('object', (value): value is ValueObject => isObject(value))
export const array = checked('array', (value) => Array.isArray(value))
/** As `array`, for the functions whose warning is "array expected". */
export const expectedArray = checked('array', (value) => Array.isArray(value), ARRAY_EXPECTED)
export const collection: Param<string> = { ...string, label: 'collection', isCollection: true }

export function optional<T>(param: Param<T>): Param<T | undefined> {
  return { ...param, label: `${param.label}?`, optional: true }
}

/** As `optional`, and null counts as left out. */
export function nullable<T>(param: Param<T>): Param<T | undefined> {
  return { ...optional(param), read: (value) => (value === null ? undefined : param.read(value)) }
}

export function rest<T>(param: Param<T>, atLeast = 1): Param<T[]> {
  return {
    label: `${param.label}, `.repeat(Math.max(atLeast, 1)) + '…',
    rest: atLeast,
    read: (values) => readAll(param, values as Value[]),
  }
}

export function arrayOf<T>(param: Param<T>): Param<T[]> {
  return {
    label: `${param.label}[]`,
    read: (value) => (Array.isArray(value) ? readAll(param, value) : INVALID_ARGUMENT),
  }
}

export function readAll<T>(param: Param<T>, values: readonly Value[]): T[] | Warning {
  const all: T[] = []
  for (const value of values) {
    const read = param.read(value)
    if (read instanceof Warning) return read
    all.push(read)
  }
  return all
}

export const labelled = <T>(label: string, param: Param<T>): Param<T> => ({ ...param, label })

export const flag = (label: string): Param<boolean | undefined> => optional(labelled(label, castToBool))

export function integerBetween(label: string, min: number, max: number): Param<number> {
  const outOfRange = invalidArgument(`${label} must be an integer from ${min} to ${max}`)
  return checked(
    label,
    (value): value is number =>
      typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max,
    outOfRange,
  )
}
