import { compareStrings } from './collation.js'
import { getAttribute, type Value, type ValueObject } from './value.js'

function typeRank(value: Value): number {
  if (value === null) return 0
  if (typeof value === 'boolean') return 1
  if (typeof value === 'number') return 2
  if (typeof value === 'string') return 3
  return Array.isArray(value) ? 4 : 5
}

/** AQL's total order: negative, zero or positive. A missing element or attribute counts as null. */
export function compareValues(a: Value, b: Value): number {
  if (a === b) return 0
  if (typeof a === 'number' && typeof b === 'number') return a < b ? -1 : 1
  if (typeof a === 'string' && typeof b === 'string') return compareStrings(a, b)
  const byType = typeRank(a) - typeRank(b)
  if (byType !== 0) return byType
  if (typeof a === 'boolean') return a ? 1 : -1
  return Array.isArray(a)
    ? compareArrays(a, b as Value[])
    : compareObjects(a as ValueObject, b as ValueObject)
}

function compareArrays(a: Value[], b: Value[]): number {
  for (let i = 0, length = Math.max(a.length, b.length); i < length; i++) {
    const order = compareValues(a[i] ?? null, b[i] ?? null)
    if (order !== 0) return order
  }
  return 0
}

function compareObjects(a: ValueObject, b: ValueObject): number {
  const names = [...new Set([...Object.keys(a), ...Object.keys(b)])].sort(compareStrings)
  for (const name of names) {
    const order = compareValues(getAttribute(a, name), getAttribute(b, name))
    if (order !== 0) return order
  }
  return 0
}

/** Whether `compareValues` would give zero, without the cost of ordering. */
export function equalValues(a: Value, b: Value): boolean {
  if (a === b) return true
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false
  if (Array.isArray(a) || Array.isArray(b)) return Array.isArray(a) && Array.isArray(b) && equalArrays(a, b)
  return (
    Object.keys(a).every((name) => equalValues(a[name] ?? null, getAttribute(b, name))) &&
    Object.keys(b).every((name) => b[name] === null || Object.hasOwn(a, name))
  )
}

function equalArrays(a: Value[], b: Value[]): boolean {
  for (let i = 0, length = Math.max(a.length, b.length); i < length; i++) {
    if (!equalValues(a[i] ?? null, b[i] ?? null)) return false
  }
  return true
}

/** The elements that decide an array's place in the order: all but the nulls at its end. */
export function significantElements(array: readonly Value[]): readonly Value[] {
  let length = array.length
  while (length > 0 && (array[length - 1] ?? null) === null) length--
  return length === array.length ? array : array.slice(0, length)
}

/** The attributes that decide an object's place in the order: those that are not null. */
export const significantNames = (object: ValueObject): string[] =>
  Object.keys(object).filter((name) => (object[name] ?? null) !== null)
