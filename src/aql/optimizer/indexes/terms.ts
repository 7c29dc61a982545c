import {
  argumentsOf,
  constant,
  isReferenceTo,
  pathOn,
  type Expr,
  type Variable,
} from '../../plan/expression.js'
import type { IndexLookup, TermOperator } from '../../plan/step.js'
import type { IsKnown } from '../conditions.js'

export type Term = IndexLookup['terms'][number]

const MIRRORED: Partial<Record<string, TermOperator>> = {
  '==': '==',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
}

const fieldName = (path: readonly string[] | undefined): string | undefined =>
  path?.length && path.every((name) => !/[.[]/.test(name)) ? path.join('.') : undefined

/** The field that `document.a.b` reads, as an index would name it. */
export const fieldOf = (document: Variable, expr: Expr): string | undefined =>
  fieldName(pathOn(document, expr))

/** The field of an array index that holds the elements of `document.a` or `document.a[*].b`. */
function arrayFieldOf(document: Variable, expr: Expr): string | undefined {
  if (expr.kind !== 'expansion') return fieldOf(document, expr)?.concat('[*]')
  const array = fieldOf(document, expr.array)
  if (!array || expr.flatten > 0 || expr.filter || expr.count) return undefined
  if (isReferenceTo(expr.projection, expr.element)) return `${array}[*]`
  const inner = fieldOf(expr.element, expr.projection)
  return inner && `${array}[*].${inner}`
}

export const isArrayField = (field: string): boolean => field.includes('[*]')

/** Terms on fields of the document that together say just what the condition says, or none. */
export function termsOf(condition: Expr, document: Variable, isKnown: IsKnown): Term[] {
  const term = (field: string | undefined, operator: TermOperator | undefined, value: Expr): Term[] =>
    field && operator && isKnown(value) ? [{ field, operator, value }] : []

  const [tested, low, high, ...inclusive] = argumentsOf('IN_RANGE', condition) ?? []
  if (tested && low && high) {
    const [withLow, withHigh] = inclusive.map((flag) => (flag.kind === 'constant' ? flag.value : null))
    if (typeof withLow !== 'boolean' || typeof withHigh !== 'boolean' || !isKnown(low) || !isKnown(high))
      return []
    const field = fieldOf(document, tested)
    return [...term(field, withLow ? '>=' : '>', low), ...term(field, withHigh ? '<=' : '<', high)]
  }
  if (condition.kind !== 'binary') return []

  const { operator, left, right } = condition
  if (operator === 'IN')
    return [...term(fieldOf(document, left), 'IN', right), ...term(arrayFieldOf(document, right), '==', left)]
  if (operator === '!=') {
    const other = isNull(right) ? left : isNull(left) ? right : undefined
    return other ? term(fieldOf(document, other), '>', constant(null)) : []
  }
  const mirrored = MIRRORED[operator]
  return [
    ...term(fieldOf(document, left), mirrored && MIRRORED[mirrored], right),
    ...term(fieldOf(document, right), mirrored, left),
  ]
}

const isNull = (expr: Expr): boolean => expr.kind === 'constant' && expr.value === null
