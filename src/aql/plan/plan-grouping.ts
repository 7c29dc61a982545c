import { messageOf } from '../../values/errors.js'
import { aggregateNamed } from '../runtime/aggregates.js'
import { readFrame, type Frame } from '../runtime/window.js'
import type * as syntax from '../syntax/tree.js'
import { constant, reference, type Expr } from './expression.js'
import { planExpression } from './plan-expression.js'
import { readOptions, type Planner } from './planner.js'
import { assign, type Aggregate, type Step } from './step.js'

export function planCollect(planner: Planner, node: syntax.Collect): Step[] {
  readOptions(planner, node.options, 'COLLECT', [
    'method',
    'disableIndex',
    'aggregateIntoExpressionOnDBServers',
  ])
  const groups = node.groups.map(({ variable, value }) => ({
    out: variable,
    value: planExpression(planner, value),
  }))
  const aggregates = node.aggregates.map((assignment) => planAggregate(planner, assignment))
  if (node.count) aggregates.push({ name: 'LENGTH', out: node.count, value: constant(null) })
  if (node.into)
    aggregates.push({ name: 'PUSH', out: node.into.variable, value: planMember(planner, node.into) })

  const collect: Step = { kind: 'collect', groups, aggregates }
  const keys = groups.map(({ out }) => ({ value: reference(out), ascending: true }))
  return keys.length > 0 ? [collect, { kind: 'sort', keys }] : [collect]
}

function planMember(planner: Planner, { projection, kept }: NonNullable<syntax.Collect['into']>): Expr {
  if (projection) return planExpression(planner, projection)
  const entries = [...new Set(kept)].map((variable) => ({
    name: constant(variable.name),
    value: reference(variable),
  }))
  return { kind: 'object', entries }
}

function planAggregate(planner: Planner, { variable, value }: syntax.Assignment): Aggregate {
  const name = value.kind === 'call' ? aggregateNamed(value.name) : undefined
  if (value.kind !== 'call' || !name) {
    throw planner.error(
      'QUERY_INVALID_AGGREGATE_EXPRESSION',
      'invalid aggregate expression: expected a call such as SUM() or MAX()',
      value,
    )
  }
  const [argument, ...others] = value.args
  if (others.length > 0 || (!argument && name !== 'LENGTH')) {
    throw planner.error(
      'QUERY_FUNCTION_ARGUMENT_NUMBER_MISMATCH',
      `the aggregate ${value.name}() takes one argument`,
      value,
    )
  }
  const input = argument && planExpression(planner, argument)
  return { name, out: variable, value: input && name !== 'LENGTH' ? input : constant(null) }
}

export function planWindow(planner: Planner, node: syntax.Window): Step[] {
  if (planner.writes.size > 0)
    throw planner.error('QUERY_WINDOW_AFTER_MODIFICATION', 'WINDOW cannot follow a write', node)
  const frame = planFrame(planner, node)
  const aggregates = node.aggregates.map((assignment) => planAggregate(planner, assignment))
  if (!node.range) return [{ kind: 'window', range: undefined, frame, aggregates }]
  const position = planner.newVariable()
  return [
    assign(position, planExpression(planner, node.range)),
    { kind: 'sort', keys: [{ value: reference(position), ascending: true }] },
    { kind: 'window', range: reference(position), frame, aggregates },
  ]
}

function planFrame(planner: Planner, { bounds, range }: syntax.Window): Frame {
  const given = planner.constant(bounds, 'QUERY_COMPILE_TIME_OPTIONS', 'the bounds of WINDOW')
  try {
    return readFrame(given, range !== undefined)
  } catch (error) {
    throw planner.error('BAD_PARAMETER', messageOf(error), bounds)
  }
}
