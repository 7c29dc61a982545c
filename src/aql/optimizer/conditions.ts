import { chain, operandsOf, type Expr, type Variable } from '../plan/expression.js'
import { declaredBy, factsOf, factsOfStep, isVolatile, overlaps } from '../plan/inspect.js'
import { filter, type Step } from '../plan/step.js'

/** Whether a filter after this step drops the same rows as one before it. */
export const letsFiltersPass = (step: Step): boolean =>
  step.kind !== 'limit' &&
  step.kind !== 'collect' &&
  step.kind !== 'window' &&
  factsOfStep(step).writes.size === 0

function reachOf(steps: readonly Step[], position: number): number {
  let end = position + 1
  while (end < steps.length && letsFiltersPass(steps[end] as Step)) end++
  return end
}

/** The conditions that every row of the loop at `position` must meet. */
export const conditionsAfter = (steps: readonly Step[], position: number): Expr[] =>
  steps
    .slice(position + 1, reachOf(steps, position))
    .flatMap((step) => (step.kind === 'filter' ? operandsOf('&&', step.condition) : []))

/** Removes some of the conditions that `conditionsAfter` gives. */
export function withoutConditions(
  steps: readonly Step[],
  position: number,
  isDropped: (condition: Expr) => boolean,
): Step[] {
  const end = reachOf(steps, position)
  return steps.flatMap((step, at) => {
    if (at <= position || at >= end || step.kind !== 'filter') return step
    const conditions = operandsOf('&&', step.condition)
    const kept = conditions.filter((condition) => !isDropped(condition))
    if (kept.length === conditions.length) return step
    return kept.length > 0 ? filter(chain('&&', kept)) : []
  })
}

export type IsKnown = (expr: Expr) => boolean

export const independentOf =
  (variables: ReadonlySet<Variable>): IsKnown =>
  (expr) =>
    !isVolatile(factsOf(expr)) && !overlaps(factsOf(expr).uses, variables)

/** Tests whether an expression can be evaluated once, before the step at `position`. */
export const knownBefore = (steps: readonly Step[], position: number): IsKnown =>
  independentOf(new Set(steps.slice(position).flatMap(declaredBy)))

/** Whether an expression depends on this variable and no other. */
export function dependsOnlyOn(variable: Variable, expr: Expr): boolean {
  const facts = factsOf(expr)
  return facts.uses.size === 1 && facts.uses.has(variable) && !isVolatile(facts)
}

/** The two sides of an equality between a value of the variable and a known one. */
export function joinSides(
  condition: Expr,
  variable: Variable,
  isKnown: IsKnown,
): { key: Expr; probe: Expr } | undefined {
  if (condition.kind !== 'binary' || condition.operator !== '==') return undefined
  const { left, right } = condition
  return [
    { key: left, probe: right },
    { key: right, probe: left },
  ].find(({ key, probe }) => dependsOnlyOn(variable, key) && isKnown(probe) && factsOf(probe).uses.size > 0)
}
