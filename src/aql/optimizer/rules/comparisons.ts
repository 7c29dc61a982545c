import type { Value } from '../../../values/value.js'
import {
  argumentsOf,
  binary,
  chain,
  constant,
  internalCall,
  operandsOf,
  splitPath,
  type Expr,
} from '../../plan/expression.js'
import { factsOf, isHarmless, isInvariant, isSame, overlaps } from '../../plan/inspect.js'
import type { Planner } from '../../plan/planner.js'
import { mapSteps, topDown, update } from '../../plan/rewrite.js'
import type { Step } from '../../plan/step.js'
import { SHORT_LIST } from '../../runtime/operators.js'
import { fieldOf } from '../indexes/terms.js'
import { inEachExpression, inEachQuery, type Rule } from '../rule.js'

const isAttributePath = (expr: Expr): boolean =>
  expr.kind === 'attribute' && splitPath(expr).root.kind === 'variable'

/** `a.x == 1 || 2 == a.x` as `a.x IN [1, 2]`. */
function asMembership(expr: Expr): Expr | undefined {
  const branches = operandsOf('||', expr)
  const [first] = branches
  if (branches.length < 2 || first?.kind !== 'binary' || !isHarmless(factsOf(expr))) return undefined
  for (const tested of [first.left, first.right].filter(isAttributePath)) {
    const items = branches.map((branch) => {
      if (branch.kind !== 'binary' || branch.operator !== '==') return undefined
      const other = isSame(branch.left, tested)
        ? branch.right
        : isSame(branch.right, tested)
          ? branch.left
          : undefined
      return other && !overlaps(factsOf(other).uses, factsOf(tested).uses) ? other : undefined
    })
    if (!items.every((item) => item !== undefined)) continue
    const values = items.flatMap((item) => (item.kind === 'constant' ? [item.value] : []))
    return binary('IN', tested, values.length === items.length ? constant(values) : { kind: 'array', items })
  }
  return undefined
}

export const replaceOrWithIn: Rule = {
  name: 'replace-or-with-in',
  description: 'Turns `d.a == 1 || d.a == 2` into `d.a IN [1, 2]`.',
  rewrite: (steps) => mapSteps(steps, topDown(asMembership)),
}

export const replaceAnyEqWithIn: Rule = {
  name: 'replace-any-eq-with-in',
  description: 'Turns `list ANY == value` into `value IN list`, which an index can serve.',
  rewrite: inEachExpression((expr) =>
    expr.kind === 'quantified' && expr.quantifier.kind === 'any' && expr.operator === '=='
      ? binary('IN', expr.right, expr.left)
      : expr,
  ),
}

/** Numbers, booleans, arrays and objects are matched as their JSON, and lie outside any range of strings. */
const MAY_START_JSON = /^(?:[-\d[{]|(?:t|tr|tru|true|f|fa|fal|fals|false)$)/
/** Sorts after every other character. */
const LAST_CHARACTER = '\u{10ffff}'

/** The start that all matching strings have, or the empty string where a range could miss a match. */
function fixedStart(pattern: Value, isLike: boolean): string {
  const start = typeof pattern !== 'string' ? '' : isLike ? pattern.replace(/[%_\\].*/s, '') : pattern
  return MAY_START_JSON.test(start) || /\p{Surrogate}/u.test(start) ? '' : start
}

function isIndexed(text: Expr, step: Step): boolean {
  if (step.kind !== 'scan') return false
  const field = fieldOf(step.out, text)
  return field !== undefined && step.collection.indexes.some(({ fields }) => fields.includes(field))
}

function withRange(condition: Expr, steps: readonly Step[], { assumptions }: Planner): Expr[] {
  const like = argumentsOf('LIKE', condition)
  const [text, pattern, option] = like ?? argumentsOf('STARTS_WITH', condition) ?? []
  if (!text || !pattern || option || !isInvariant(pattern) || !steps.some((step) => isIndexed(text, step)))
    return [condition]
  if (!assumptions.ask(pattern, (value) => fixedStart(value, like !== undefined) !== '')) return [condition]
  const bound = (suffix: string): Expr => {
    const compute = (value: Value): string => fixedStart(value, like !== undefined) + suffix
    return pattern.kind === 'constant'
      ? constant(compute(pattern.value))
      : internalCall('PREFIX_BOUND', compute, pattern)
  }
  return [binary('>=', text, bound('')), binary('<', text, bound(LAST_CHARACTER + LAST_CHARACTER)), condition]
}

export const replaceLikeWithRange: Rule = {
  name: 'replace-like-with-range',
  description:
    'Adds the range of strings that `LIKE "abc%"` or `STARTS_WITH` allows, where an index can serve it.',
  rewrite: inEachQuery((steps, { planner }) => {
    return steps.map((step) => {
      if (step.kind !== 'filter') return step
      const conditions = operandsOf('&&', step.condition)
      const widened = conditions.flatMap((condition) => withRange(condition, steps, planner))
      return widened.length === conditions.length ? step : update(step, { condition: chain('&&', widened) })
    })
  }),
}

function isWorthHashing(list: Expr): boolean {
  if (list.kind === 'constant') return Array.isArray(list.value) && list.value.length > SHORT_LIST
  return list.kind === 'parameter' || list.kind === 'variable' || list.kind === 'cached'
}

export const sortInValues: Rule = {
  name: 'sort-in-values',
  description:
    'Looks a value up in a hash set when the list after IN is long and stays the same over many rows.',
  rewrite: inEachExpression((expr) =>
    expr.kind === 'binary' &&
    (expr.operator === 'IN' || expr.operator === 'NOT IN') &&
    isWorthHashing(expr.right)
      ? { kind: 'member', negated: expr.operator === 'NOT IN', value: expr.left, list: expr.right }
      : expr,
  ),
}
