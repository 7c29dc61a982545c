import { toNumber, toText } from '../../values/casts.js'
import { compareValues, equalValues } from '../../values/compare.js'
import { arangoError, errorText } from '../../values/errors.js'
import { ValueSet } from '../../values/value-map.js'
import { getAttribute, setAttribute, typeName, type Value, type ValueObject } from '../../values/value.js'
import { BYTES_PER_ELEMENT } from '../functions/sizes.js'
import type { Arithmetic, Comparison, Quantifier } from '../syntax/tree.js'
import type { Run } from './run.js'

/** V8 aborts the process when an array grows beyond about twice this. */
const MAX_RANGE_LENGTH = 2 ** 26
export const SHORT_LIST = 8

type Test = (left: Value, right: Value) => boolean

function isIn(value: Value, list: Value): boolean {
  if (!Array.isArray(list)) return false
  return typeof value === 'object' && value !== null
    ? list.some((item) => equalValues(value, item))
    : list.includes(value)
}

// Each is small enough for V8 to inline, and compares numbers without a call.
export const COMPARISONS: Record<Comparison, Test> = {
  '==': equalValues,
  '!=': (a, b) => !equalValues(a, b),
  '<': (a, b) => (typeof a === 'number' && typeof b === 'number' ? a < b : compareValues(a, b) < 0),
  '<=': (a, b) => (typeof a === 'number' && typeof b === 'number' ? a <= b : compareValues(a, b) <= 0),
  '>': (a, b) => (typeof a === 'number' && typeof b === 'number' ? a > b : compareValues(a, b) > 0),
  '>=': (a, b) => (typeof a === 'number' && typeof b === 'number' ? a >= b : compareValues(a, b) >= 0),
  IN: isIn,
  'NOT IN': (a, b) => Array.isArray(b) && !isIn(a, b),
}

export const finite = (number: number): number | null => (Number.isFinite(number) ? number : null)

export const ARITHMETIC: Record<Arithmetic, (a: number, b: number, run: Run) => Value> = {
  '+': (a, b) => finite(a + b),
  '-': (a, b) => finite(a - b),
  '*': (a, b) => finite(a * b),
  '/': (a, b, run) => (b === 0 ? run.warn('QUERY_DIVISION_BY_ZERO') : finite(a / b)),
  '%': (a, b, run) => (b === 0 ? run.warn('QUERY_DIVISION_BY_ZERO') : a % b),
}

export const asNumber = (value: Value): number => (typeof value === 'number' ? value : toNumber(value))

export const asInteger = (value: Value): number => Math.trunc(asNumber(value))

export function range(run: Run, from: Value, to: Value): number[] {
  const first = asInteger(from)
  const distance = asInteger(to) - first
  const length = Math.abs(distance) + 1
  run.reserve(length > MAX_RANGE_LENGTH ? Infinity : length * BYTES_PER_ELEMENT)
  run.spend(length)
  const numbers: number[] = []
  for (let position = 0; position < length; position++)
    numbers.push(distance < 0 ? first - position : first + position)
  return numbers
}

export function elementAt(container: Value, index: Value): Value {
  if (typeof index !== 'number' && typeof index !== 'string') return null
  if (!Array.isArray(container))
    return getAttribute(container, String(typeof index === 'number' ? Math.trunc(index) : index))
  return typeof index === 'number' || /^-?\d+$/.test(index) ? (container.at(Number(index)) ?? null) : null
}

/** Of two attributes with one name, the first wins. */
export function buildObject(names: readonly Value[], values: readonly Value[]): ValueObject {
  const object: ValueObject = {}
  names.forEach((name, position) => {
    const text = toText(name)
    if (!Object.hasOwn(object, text)) setAttribute(object, text, values[position] ?? null)
  })
  return object
}

/** An exact count may also be a range. */
export function satisfies(
  quantifier: Quantifier<never>['kind'],
  count: Value,
  matches: number,
  total: number,
): boolean {
  switch (quantifier) {
    case 'all':
      return matches === total
    case 'any':
      return matches > 0
    case 'none':
      return matches === 0
    case 'at-least':
      return matches >= asInteger(count)
    case 'exactly':
      return Array.isArray(count)
        ? matches >= asInteger(count[0] ?? 0) && matches <= asInteger(count.at(-1) ?? 0)
        : matches === asInteger(count)
  }
}

export function quantify(
  quantifier: Quantifier<never>['kind'],
  test: Test,
  list: Value,
  count: Value,
  operand: Value,
): boolean {
  if (!Array.isArray(list)) return false
  let matches = 0
  for (const item of list) if (test(item, operand)) matches++
  return satisfies(quantifier, count, matches, list.length)
}

/** `value IN list`, or with `negated`, `NOT IN`. A long list that comes a second time is hashed. */
export function isMember(run: Run, place: number, negated: boolean, value: Value, list: Value): boolean {
  if (!Array.isArray(list)) return false
  if (list.length > SHORT_LIST) {
    const known = run.caches[place] as { list: Value[]; set?: ValueSet } | undefined
    if (known?.list === list) return (known.set ??= new ValueSet(list)).has(value) !== negated
    run.caches[place] = { list }
  }
  return isIn(value, list) !== negated
}

/** Calls `compute` unless this place has just called it with the same arguments. */
export function cached<T>(
  run: Run,
  place: number,
  compute: (run: Run, ...args: Value[]) => T,
  ...args: Value[]
): T {
  const known = run.caches[place] as { args: Value[]; result: T } | undefined
  if (known?.args.every((argument, position) => argument === args[position])) return known.result
  const result = compute(run, ...args)
  run.caches[place] = { args, result }
  return result
}

export function loopOperand(value: Value): Value[] {
  if (Array.isArray(value)) return value
  const message = `AQL: collection or array expected as operand to FOR loop; you provided a value of type '${typeName(value)}'`
  throw arangoError('QUERY_ARRAY_EXPECTED', message)
}

/** The offset or count of a LIMIT. */
export function limitValue(value: Value, ifNull: number): number {
  if (value === null) return ifNull
  if (typeof value === 'number' && value >= 0) return Math.trunc(value)
  throw arangoError(
    'QUERY_NUMBER_OUT_OF_RANGE',
    `AQL: LIMIT needs a number that is 0 or more, not ${JSON.stringify(value)}`,
  )
}

export function callUserFunction(run: Run, name: string, args: Value[]): Value {
  const found = run.source.userFunction(name)
  if (!found) throw arangoError('QUERY_FUNCTION_NOT_FOUND', errorText('QUERY_FUNCTION_NOT_FOUND', name))
  run.checkpoint()
  return found.call(args, (code, message) => run.warn(code, message))
}
