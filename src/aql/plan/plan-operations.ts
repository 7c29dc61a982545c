import { toText } from '../../values/casts.js'
import { arangoError, errorText } from '../../values/errors.js'
import type { ValueObject } from '../../values/value.js'
import { locatedError } from '../syntax/located-error.js'
import type * as syntax from '../syntax/tree.js'
import { descendantsOf } from '../syntax/walk.js'
import { attributeAt, call, constant, reference, type Expr } from './expression.js'
import { planExpression } from './plan-expression.js'
import { planCollect, planWindow } from './plan-grouping.js'
import { planFor, planGraphSearch } from './plan-loops.js'
import { planUpsert, planWrite } from './plan-writes.js'
import type { Planner } from './planner.js'
import { spliced } from './rewrite.js'
import { assign, filter, type Step } from './step.js'

const MAX_NODES = 4000
/** In ArangoDB's plans, these operations have a second node that computes their operand. */
const NODE_COUNTS: Partial<Record<string, number>> = {
  for: 2,
  traversal: 1,
  paths: 1,
  let: 1,
  filter: 2,
  sort: 2,
  limit: 1,
  collect: 2,
  window: 2,
  insert: 2,
  update: 2,
  replace: 2,
  remove: 2,
  upsert: 2,
  return: 2,
}

/** The plan that does just what the text says. With `fullCount`, its last LIMIT counts all rows. */
export function planQuery(planner: Planner, fullCount: boolean): readonly Step[] {
  const { query } = planner
  checkSize(query)
  for (const collection of query.with) planner.collection(collection)
  const steps = planOperations(planner, query.operations)
  const position = fullCount ? steps.findLastIndex((step) => step.kind === 'limit') : -1
  const limit = steps[position]
  return limit?.kind === 'limit' ? spliced<Step>(steps, position, 1, { ...limit, fullCount }) : steps
}

export function checkBindVars({ text, parameters }: syntax.Query, bindVars: ValueObject): void {
  for (const [name, { start }] of parameters) {
    if (Object.hasOwn(bindVars, name)) continue
    throw locatedError(
      'QUERY_BIND_PARAMETER_MISSING',
      `no value specified for declared bind parameter '${name}'`,
      text,
      start,
    )
  }
  const unused = Object.keys(bindVars).find((name) => !parameters.has(name))
  if (unused === undefined) return
  throw arangoError(
    'QUERY_BIND_PARAMETER_UNDECLARED',
    `AQL: ${errorText('QUERY_BIND_PARAMETER_UNDECLARED', unused)}`,
  )
}

function checkSize({ text, operations }: syntax.Query): void {
  if (text.length < MAX_NODES) return
  let nodes = 0
  for (const { node } of descendantsOf(operations)) {
    nodes += NODE_COUNTS[node.kind] ?? 0
    if (nodes <= MAX_NODES) continue
    throw locatedError(
      'QUERY_TOO_MUCH_NESTING',
      `too much nesting: a plan may have ${MAX_NODES} nodes`,
      text,
      node.start,
    )
  }
}

export const planOperations = (planner: Planner, operations: readonly syntax.Operation[]): Step[] =>
  operations.flatMap((operation) => planOperation(planner, operation))

function planOperation(planner: Planner, node: syntax.Operation): Step | Step[] {
  switch (node.kind) {
    case 'for':
      return planFor(planner, node)
    case 'traversal':
    case 'paths':
      return planGraphSearch(planner, node)
    case 'let':
      return planAssignment(planner, node.target, planExpression(planner, node.value))
    case 'filter':
      return filter(planExpression(planner, node.condition))
    case 'sort': {
      const keys = node.keys.map(({ value, direction }) => ({
        value: planExpression(planner, value),
        ascending: isAscending(planner, direction),
      }))
      return { kind: 'sort', keys }
    }
    case 'limit': {
      const plan = (value: syntax.Expression): Expr =>
        planner.invariant(value, 'QUERY_NUMBER_OUT_OF_RANGE', 'the values of LIMIT')
      return {
        kind: 'limit',
        offset: node.offset ? plan(node.offset) : constant(0),
        count: plan(node.count),
        fullCount: false,
      }
    }
    case 'collect':
      return planCollect(planner, node)
    case 'window':
      return planWindow(planner, node)
    case 'upsert':
      return planUpsert(planner, node)
    case 'return':
      return { kind: 'return', value: planExpression(planner, node.value), distinct: node.distinct }
    default:
      return planWrite(planner, node)
  }
}

export function planAssignment(planner: Planner, target: syntax.Pattern, value: Expr): Step[] {
  if (target.kind === 'name') {
    planner.noteDefinition(target.variable, value)
    return [assign(target.variable, value)]
  }
  const whole = planner.newVariable()
  const source = reference(whole)
  if (target.kind === 'object-pattern') {
    const parts = target.entries.flatMap((entry) =>
      planAssignment(planner, entry.target, attributeAt(source, [entry.name])),
    )
    return [assign(whole, value), ...parts]
  }
  const parts = target.items.flatMap((item, position) =>
    item ? planAssignment(planner, item, { kind: 'element', object: source, index: constant(position) }) : [],
  )
  return [assign(whole, call('FIRST_LIST', value)), ...parts]
}

function isAscending(planner: Planner, direction: 'ASC' | 'DESC' | syntax.Expression): boolean {
  if (typeof direction === 'string') return direction === 'ASC'
  const value = planner.constant(direction, 'QUERY_PARSE', 'the direction of SORT')
  if (typeof value === 'boolean') return value
  const word = toText(value).toUpperCase()
  if (word === 'ASC' || word === 'DESC') return word === 'ASC'
  throw planner.error('QUERY_PARSE', "the direction of SORT must be 'ASC', 'DESC', true or false", direction)
}
