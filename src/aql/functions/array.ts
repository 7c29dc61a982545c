import { toArray } from '../../values/casts.js'
import { compareValues, equalValues } from '../../values/compare.js'
import { arangoError } from '../../values/errors.js'
import { isObject, type Value } from '../../values/value.js'
import { ValueSet } from '../../values/value-map.js'
import { countCharacters } from './code-points.js'
import { type CallContext, defineFunctions, fn, type Param } from './define.js'
import {
  any,
  array,
  ARRAY_EXPECTED,
  castToInteger,
  castToNumber,
  expectedArray,
  flag,
  labelled,
  nullable,
  optional,
  rest,
} from './params.js'
import { BYTES_PER_ELEMENT, concatenate } from './sizes.js'

const arrayOrEmpty: Param<Value[]> = { ...array, read: (value) => array.read(value ?? []) }
const arrayOrNull: Param<Value[] | null> = {
  ...array,
  read: (value) => (value === null ? null : array.read(value)),
}
const position = labelled('position', castToInteger)

export const distinct = (values: readonly Value[]): Value[] => [...new ValueSet(values)]

const indexOf = (values: readonly Value[], wanted: Value): number =>
  values.findIndex((value) => equalValues(value, wanted))

function lengthOf(value: Value): number {
  if (Array.isArray(value)) return value.length
  if (isObject(value)) return Object.keys(value).length
  return value === null || typeof value === 'boolean' ? Number(value) : countCharacters(String(value))
}

function flatten(values: Value[], depth: number, context: CallContext): Value[] {
  let flat = values
  for (let level = 0; level < depth && flat.some(Array.isArray); level++) {
    flat = concatenate(
      flat.map((value) => (Array.isArray(value) ? value : [value])),
      context,
    )
  }
  return flat
}

function interleave(arrays: Value[][]): Value[] {
  const result: Value[] = []
  for (let round = 0, open = arrays; open.length > 0; round++) {
    open = open.filter((values) => round < values.length)
    for (const values of open) result.push(values[round] ?? null)
  }
  return result
}

function replaceNth(
  values: Value[],
  at: number,
  value: Value,
  padding: Value | undefined,
  context: CallContext,
): Value[] {
  const index = at < 0 ? Math.max(0, values.length + at) : at
  if (index < values.length) return values.with(index, value)
  if (index > values.length && padding === undefined) {
    const message = `REPLACE_NTH() needs a padding value for position ${index} of an array of ${values.length}`
    throw arangoError('QUERY_FUNCTION_ARGUMENT_TYPE_MISMATCH', message)
  }
  context.reserve(index * BYTES_PER_ELEMENT)
  return [...values, ...Array.from({ length: index - values.length }, () => padding ?? null), value]
}

export const arrayFunctions = defineFunctions({
  APPEND: fn([arrayOrNull, labelled('values', any), flag('unique')], (values, added, unique, context) => {
    const more = isObject(added) ? [added] : toArray(added)
    if (values === null || more.length === 0) return values ?? (added === null ? null : more)
    const all = concatenate([values, more], context)
    return unique ? distinct(all) : all
  }),
  COUNT_DISTINCT: fn([array], (values) => new ValueSet(values).size, { aliases: ['COUNT_UNIQUE'] }),
  FIRST: fn([expectedArray], (values) => values[0] ?? null),
  FLATTEN: fn([expectedArray, nullable(labelled('depth', castToInteger))], (values, depth, context) =>
    flatten(values, Math.max(1, depth ?? 1), context),
  ),
  INTERLEAVE: fn([rest(array, 2)], interleave),
  LAST: fn([expectedArray], (values) => values.at(-1) ?? null),
  LENGTH: fn([any], lengthOf, { aliases: ['COUNT'] }),
  NTH: fn([expectedArray, position], (values, index) => values[index] ?? null),
  POP: fn([arrayOrNull], (values) => values?.slice(0, -1) ?? null),
  POSITION: fn(
    [expectedArray, any, flag('returnIndex')],
    (values, wanted, returnIndex) => (returnIndex ? indexOf(values, wanted) : indexOf(values, wanted) >= 0),
    { aliases: ['CONTAINS_ARRAY'] },
  ),
  PUSH: fn([arrayOrEmpty, any, flag('unique')], (values, value, unique) =>
    unique && indexOf(values, value) >= 0 ? values : [...values, value],
  ),
  REMOVE_NTH: fn([arrayOrEmpty, labelled('position', castToNumber)], (values, index) =>
    index < -values.length ? values : values.toSpliced(Math.floor(index), 1),
  ),
  REMOVE_VALUE: fn(
    [arrayOrEmpty, any, nullable(labelled('limit', castToInteger))],
    (values, unwanted, limit) => {
      let remaining = limit ?? Infinity
      return values.filter((value) => !(equalValues(value, unwanted) && remaining-- > 0))
    },
  ),
  REMOVE_VALUES: fn([arrayOrEmpty, arrayOrEmpty], (values, unwanted) => {
    const set = new ValueSet(unwanted)
    return values.filter((value) => !set.has(value))
  }),
  REPLACE_NTH: fn([arrayOrEmpty, position, any, optional(labelled('padding', any))], replaceNth),
  REVERSE: fn([any], (value) => {
    if (typeof value === 'string') return Array.from(value).reverse().join('')
    return Array.isArray(value) ? value.toReversed() : ARRAY_EXPECTED
  }),
  SHIFT: fn([arrayOrNull], (values) => values?.slice(1) ?? null),
  SLICE: fn(
    [array, labelled('start', castToInteger), nullable(labelled('length', castToInteger))],
    (values, start, length = Infinity) => {
      const from = start < 0 ? Math.max(0, values.length + start) : start
      return values.slice(from, length < 0 ? length : from + length)
    },
  ),
  SORTED: fn([expectedArray], (values) => values.toSorted(compareValues)),
  SORTED_UNIQUE: fn([expectedArray], (values) => distinct(values).sort(compareValues)),
  UNIQUE: fn([expectedArray], distinct),
  UNSHIFT: fn([arrayOrEmpty, any, flag('unique')], (values, value, unique) =>
    unique && indexOf(values, value) >= 0 ? values : [value, ...values],
  ),
})
