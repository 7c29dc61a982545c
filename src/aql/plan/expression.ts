import type { Value } from '../../values/value.js'
import { defineFunctions, fn, type AqlFunction } from '../functions/define.js'
import { findFunction } from '../functions/index.js'
import { any } from '../functions/params.js'
import type { BinaryOperator, Comparison, Quantifier, UnaryOperator, Variable } from '../syntax/tree.js'
import type { Step } from './step.js'

export type { Variable }

type Node<Kind extends string, Fields> = Readonly<{ kind: Kind } & Fields>

type Attribute = Node<'attribute', { object: Expr; name: string }>
export type Binary = Node<'binary', { operator: BinaryOperator; left: Expr; right: Expr }>
type Call = Node<'call', { callee: AqlFunction; args: readonly Expr[] }>
/** A name appears once, unless it is computed. */
export type ObjectExpr = Node<'object', { entries: readonly Readonly<{ name: Expr; value: Expr }>[] }>
export type Subquery = Node<'subquery', { steps: readonly Step[] }>
export type Question = Node<
  'question',
  { array: Expr; element: Variable; quantifier: Quantifier<Expr>; filter: Expr }
>

export type Expansion = Node<
  'expansion',
  {
    array: Expr
    element: Variable
    flatten: number
    filter: Expr | undefined
    offset: Expr | undefined
    count: Expr | undefined
    projection: Expr
  }
>

export type Expr =
  | Node<'constant', { value: Value }>
  | Node<'parameter', { name: string }>
  | Node<'variable', { variable: Variable }>
  | Node<'array', { items: readonly Expr[] }>
  | ObjectExpr
  | Attribute
  | Node<'element', { object: Expr; index: Expr }>
  | Node<'unary', { operator: UnaryOperator; operand: Expr }>
  | Binary
  | Node<'quantified', { quantifier: Quantifier<Expr>; operator: Comparison; left: Expr; right: Expr }>
  | Node<'ternary', { condition: Expr; whenTrue: Expr; whenFalse: Expr }>
  | Call
  | Node<'user-call', { name: string; isDeterministic: boolean; args: readonly Expr[] }>
  | Subquery
  | Expansion
  | Question
  /** `value IN list`, for a list that stays the same over many rows. */
  | Node<'member', { negated: boolean; value: Expr; list: Expr }>
  /** Computed again only when one of its variables has changed. */
  | Node<'cached', { value: Expr }>

export const constant = (value: Value): Expr => ({ kind: 'constant', value })

export const reference = (variable: Variable): Expr => ({ kind: 'variable', variable })

export const not = (operand: Expr): Expr => ({ kind: 'unary', operator: '!', operand })

export const binary = (operator: BinaryOperator, left: Expr, right: Expr): Binary => ({
  kind: 'binary',
  operator,
  left,
  right,
})

export const attributeAt = (root: Expr, path: readonly string[]): Expr =>
  path.reduce<Expr>((object, name) => ({ kind: 'attribute', object, name }), root)

export const call = (name: string, ...args: Expr[]): Call => ({
  kind: 'call',
  callee: findFunction(name) as AqlFunction,
  args,
})

/** A call of a pure function that queries cannot name. */
export function internalCall(name: string, compute: (value: Value) => Value, argument: Expr): Call {
  const [callee] = defineFunctions({ [name]: fn([any], compute) }) as [AqlFunction]
  return { kind: 'call', callee, args: [argument] }
}

export const isReferenceTo = (expr: Expr, variable: Variable): boolean =>
  expr.kind === 'variable' && expr.variable === variable

/** Whether it gives an array, whatever the data. */
export const isArray = (expr: Expr): boolean =>
  expr.kind === 'array' ||
  expr.kind === 'subquery' ||
  expr.kind === 'expansion' ||
  (expr.kind === 'constant' && Array.isArray(expr.value)) ||
  isRange(expr)

export const isRange = (expr: Expr): expr is Binary & { operator: '..' } =>
  expr.kind === 'binary' && expr.operator === '..'

/** The arguments, if it is a call of that function. */
export const argumentsOf = (name: string, expr: Expr): readonly Expr[] | undefined =>
  expr.kind === 'call' && expr.callee.name === name ? expr.args : undefined

/** Splits `root.a.b` into its root and the names after it. */
export function splitPath(expr: Expr): { root: Expr; path: string[] } {
  const path: string[] = []
  let root = expr
  for (; root.kind === 'attribute'; root = root.object) path.unshift(root.name)
  return { root, path }
}

/** The names in `variable.a.b`, or undefined for any other expression. */
export function pathOn(variable: Variable, expr: Expr): string[] | undefined {
  const { root, path } = splitPath(expr)
  return isReferenceTo(root, variable) ? path : undefined
}

/** The operands of a chain of `&&` or of `||`. */
export function operandsOf(operator: '&&' | '||', expr: Expr): Expr[] {
  if (expr.kind !== 'binary' || expr.operator !== operator) return [expr]
  return [...operandsOf(operator, expr.left), ...operandsOf(operator, expr.right)]
}

/** The reverse of `operandsOf`. The tree is balanced, so that a long chain is not deep. */
export function chain(operator: '&&' | '||', operands: readonly Expr[]): Expr {
  if (operands.length <= 1) return operands[0] ?? constant(operator === '&&')
  const middle = Math.ceil(operands.length / 2)
  return binary(operator, chain(operator, operands.slice(0, middle)), chain(operator, operands.slice(middle)))
}
