import { argumentsOf, call, constant, isReferenceTo, reference, type Expr } from '../../plan/expression.js'
import { factsOf, factsOfSteps, isVolatile } from '../../plan/inspect.js'
import { spliced } from '../../plan/rewrite.js'
import { assign, isLoop, type Return, type Step } from '../../plan/step.js'
import { atEachStep, inEachExpression, type Rule } from '../rule.js'

/** The parts of a subquery that has no effects and whose rows are its results. */
function partsOf(expr: Expr | undefined): { body: readonly Step[]; result: Return } | undefined {
  if (expr?.kind !== 'subquery' || isVolatile(factsOf(expr))) return undefined
  const result = expr.steps.at(-1)
  return result?.kind === 'return' && !result.distinct ? { body: expr.steps.slice(0, -1), result } : undefined
}

const needsOwnRows = ({ kind }: Step): boolean =>
  kind === 'sort' || kind === 'limit' || kind === 'collect' || kind === 'window'

export const inlineSubqueries: Rule = {
  name: 'inline-subqueries',
  description: 'Merges a subquery into the FOR that loops over it, so that no array is built.',
  rewrite: atEachStep((step, position, steps) => {
    const next = steps[position + 1]
    const isPassedOn = step.kind === 'let' && next?.kind === 'enumerate' && isReferenceTo(next.list, step.out)
    const loop = isPassedOn ? next : step
    const parts = partsOf(isPassedOn ? step.value : step.kind === 'enumerate' ? step.list : undefined)
    if (loop.kind !== 'enumerate' || !parts?.body.some(isLoop)) return undefined
    const rest = steps.slice(position + (isPassedOn ? 2 : 1))
    if (isPassedOn && factsOfSteps(rest).uses.has(step.out)) return undefined
    const before = steps.slice(0, position)
    if (parts.body.some(needsOwnRows) && before.some(({ kind }) => kind !== 'let')) return undefined
    return [...before, ...parts.body, assign(loop.out, parts.result.value), ...rest]
  }),
}

const FIRST_ROW: Step = { kind: 'limit', offset: constant(0), count: constant(1), fullCount: false }

export const optimizeSubqueries: Rule = {
  name: 'optimize-subqueries',
  description: 'Ends a subquery after one row when only its first result is read.',
  rewrite: inEachExpression((expr) => {
    const isFirstElement = expr.kind === 'element' && expr.index.kind === 'constant' && expr.index.value === 0
    const parts = partsOf(isFirstElement ? expr.object : argumentsOf('FIRST', expr)?.[0])
    if (!parts?.body.some(isLoop) || parts.body.at(-1)?.kind === 'limit') return expr
    return call('FIRST', { kind: 'subquery', steps: [...parts.body, FIRST_ROW, parts.result] })
  }),
}

const countSubqueries = inEachExpression((expr, planner) => {
  const parts = partsOf(argumentsOf('LENGTH', expr)?.[0])
  if (!parts) return expr
  const out = planner.newVariable()
  const count: Step = {
    kind: 'collect',
    groups: [],
    aggregates: [{ name: 'LENGTH', out, value: constant(null) }],
  }
  return call('FIRST', {
    kind: 'subquery',
    steps: [...parts.body, count, { ...parts.result, value: reference(out) }],
  })
})

const countCollections = atEachStep((scan, position, steps) => {
  const collect = steps[position + 1]
  if (
    scan.kind !== 'scan' ||
    scan.access.kind !== 'full' ||
    collect?.kind !== 'collect' ||
    collect.groups.length > 0
  )
    return undefined
  if (
    collect.aggregates.some(({ name }) => name !== 'LENGTH') ||
    steps.slice(0, position).some(({ kind }) => kind !== 'let')
  )
    return undefined
  const count = call('COLLECTION_COUNT', constant(scan.collection.name))
  return spliced<Step>(steps, position, 2, ...collect.aggregates.map(({ out }) => assign(out, count)))
})

export const optimizeCount: Rule = {
  name: 'optimize-count',
  description:
    'Counts the rows of a subquery without building its results, and a whole collection without reading it.',
  rewrite: (steps, planner) => countCollections(countSubqueries(steps, planner), planner),
}
