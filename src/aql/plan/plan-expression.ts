import { toText } from '../../values/casts.js'
import type { Value } from '../../values/value.js'
import { buildObject } from '../runtime/operators.js'
import type * as syntax from '../syntax/tree.js'
import { attributeAt, binary, call, constant, not, reference, type Expr } from './expression.js'
import { planCall } from './plan-call.js'
import { planScan } from './plan-loops.js'
import { planOperations } from './plan-operations.js'
import type { Planner } from './planner.js'

export const namesCollection = (node: syntax.Expression): node is syntax.CollectionReference =>
  node.kind === 'collection' || (node.kind === 'parameter' && node.name.startsWith('@'))

export function planExpression(planner: Planner, node: syntax.Expression): Expr {
  const plan = (inner: syntax.Expression): Expr => planExpression(planner, inner)
  const planQuantifier = (quantifier: syntax.Quantifier<syntax.Expression>): syntax.Quantifier<Expr> =>
    'count' in quantifier ? { kind: quantifier.kind, count: plan(quantifier.count) } : quantifier

  switch (node.kind) {
    case 'literal':
      return constant(node.value === Infinity ? planner.warn('QUERY_NUMBER_OUT_OF_RANGE') : node.value)
    case 'variable':
      return reference(node.variable)
    case 'collection':
      return allDocuments(planner, node)
    case 'parameter':
      if (node.name.startsWith('@')) return allDocuments(planner, node)
      return planner.isShown
        ? constant(planner.assumptions.pin(node.name))
        : { kind: 'parameter', name: node.name }
    case 'array': {
      const items = node.items.map(plan)
      const values = constantsOf(items)
      return values ? constant(values) : { kind: 'array', items }
    }
    case 'object':
      return planObject(planner, node)
    case 'attribute':
      return attributeAt(
        plan(node.object),
        typeof node.name === 'string' ? [node.name] : boundPath(planner, node.name),
      )
    case 'index':
      return planElement(planner, plan(node.object), plan(node.index))
    case 'unary': {
      const operand = plan(node.operand)
      const isNegativeNumber =
        node.operator === '-' && operand.kind === 'constant' && typeof operand.value === 'number'
      return isNegativeNumber
        ? constant(0 - Number(operand.value))
        : { kind: 'unary', operator: node.operator, operand }
    }
    case 'binary':
      return binary(node.operator, plan(node.left), plan(node.right))
    case 'match': {
      const test = call(node.operator === 'LIKE' ? 'LIKE' : 'REGEX_TEST', plan(node.left), plan(node.right))
      return node.negated ? not(test) : test
    }
    case 'quantified':
      return {
        kind: 'quantified',
        operator: node.operator,
        left: plan(node.left),
        quantifier: planQuantifier(node.quantifier),
        right: plan(node.right),
      }
    case 'ternary':
      if (!node.whenTrue) return binary('||', plan(node.condition), plan(node.whenFalse))
      return {
        kind: 'ternary',
        condition: plan(node.condition),
        whenTrue: plan(node.whenTrue),
        whenFalse: plan(node.whenFalse),
      }
    case 'call':
      return planCall(planner, node)
    case 'subquery':
      return { kind: 'subquery', steps: planOperations(planner, node.operations) }
    case 'expansion':
      return {
        kind: 'expansion',
        array: plan(node.array),
        element: node.element,
        flatten: node.flatten,
        filter: node.filter && plan(node.filter),
        offset: node.limit?.offset && plan(node.limit.offset),
        count: node.limit && plan(node.limit.count),
        projection: plan(node.projection),
      }
    case 'question':
      return {
        kind: 'question',
        array: plan(node.array),
        element: node.element,
        quantifier: planQuantifier(node.quantifier),
        filter: node.filter ? plan(node.filter) : constant(true),
      }
  }
}

function constantsOf(exprs: readonly Expr[]): Value[] | undefined {
  return exprs.every((expr) => expr.kind === 'constant') ? exprs.map((expr) => expr.value) : undefined
}

function allDocuments(planner: Planner, collection: syntax.CollectionReference): Expr {
  const scan = planScan(planner, collection, planner.newVariable())
  return { kind: 'subquery', steps: [scan, { kind: 'return', value: reference(scan.out), distinct: false }] }
}

function planObject(planner: Planner, node: syntax.ObjectLiteral): Expr {
  const seen = new Set<string>()
  const entries = node.entries.flatMap((entry) => {
    const name = typeof entry.name === 'string' ? constant(entry.name) : planExpression(planner, entry.name)
    const value = planExpression(planner, entry.value)
    if (name.kind !== 'constant') return [{ name, value }]
    const text = toText(name.value)
    if (seen.has(text)) return []
    seen.add(text)
    return [{ name: constant(text), value }]
  })
  const names = constantsOf(entries.map(({ name }) => name))
  const values = constantsOf(entries.map(({ value }) => value))
  return names && values ? constant(buildObject(names, values)) : { kind: 'object', entries }
}

function boundPath(planner: Planner, parameter: syntax.Parameter): string[] {
  const value = planner.assumptions.pin(parameter.name)
  const path = Array.isArray(value) ? value : [value]
  if (path.length > 0 && path.every((name): name is string => typeof name === 'string' && name !== ''))
    return path
  const message = `bind parameter '${parameter.name}' must be an attribute name or an array of them`
  throw planner.error('QUERY_BIND_PARAMETER_TYPE', message, parameter)
}

/** `object["name"]` is `object.name`, which an index can serve. Digits may also be a position in an array. */
function planElement({ assumptions }: Planner, object: Expr, index: Expr): Expr {
  const asName = (value: Value): string | undefined =>
    typeof value === 'string' && !/^-?\d+$/.test(value) ? value : undefined
  const name =
    index.kind === 'constant' || index.kind === 'parameter' ? assumptions.ask(index, asName) : undefined
  return name === undefined ? { kind: 'element', object, index } : { kind: 'attribute', object, name }
}
