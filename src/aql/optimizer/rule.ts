import type { Expr } from '../plan/expression.js'
import { factsOf, factsOfStep, hasSubquery } from '../plan/inspect.js'
import type { Planner } from '../plan/planner.js'
import { bottomUp, mapAll, mapOperands, mapStep, mapSteps, sameItems, update } from '../plan/rewrite.js'
import type { Step } from '../plan/step.js'
import { givesManyRows } from './estimates.js'

export interface Rule {
  readonly name: string
  readonly description: string
  /** Takes the whole query, and returns the same array when nothing applies. */
  rewrite(steps: readonly Step[], planner: Planner): readonly Step[]
}

interface Scope {
  readonly planner: Planner
  /** Whether these steps are a subquery that runs for many rows. */
  readonly isRepeated: boolean
}

/** Makes a rewrite of the main query and of each subquery, inner ones first. */
export function inEachQuery(
  rewrite: (steps: readonly Step[], scope: Scope) => readonly Step[],
): Rule['rewrite'] {
  const visitSteps = (steps: readonly Step[], scope: Scope): readonly Step[] => {
    let inner = scope
    const visited = mapAll(steps, (step) => {
      const changed = hasSubquery(factsOfStep(step)) ? mapStep(step, (expr) => visit(expr, inner)) : step
      if (givesManyRows(step)) inner = { ...scope, isRepeated: true }
      return changed
    })
    const rewritten = rewrite(visited, scope)
    return sameItems(rewritten, steps) ? steps : rewritten
  }
  const visit = (expr: Expr, scope: Scope): Expr => {
    if (!hasSubquery(factsOf(expr))) return expr
    if (expr.kind === 'subquery') return update(expr, { steps: visitSteps(expr.steps, scope) })
    const inner =
      expr.kind === 'expansion' || expr.kind === 'question' ? { ...scope, isRepeated: true } : scope
    return mapOperands(expr, (operand) => visit(operand, inner))
  }
  return (steps, planner) => visitSteps(steps, { planner, isRepeated: false })
}

/** Makes a rewrite that is offered each position of each query in turn, and returns the new steps if it applies. */
export function atEachStep(
  rewrite: (
    step: Step,
    position: number,
    steps: readonly Step[],
    scope: Scope,
  ) => readonly Step[] | undefined,
): Rule['rewrite'] {
  return inEachQuery((given, scope) => {
    let steps = given
    for (let position = 0; position < steps.length; position++) {
      steps = rewrite(steps[position] as Step, position, steps, scope) ?? steps
    }
    return steps
  })
}

/** Makes a rewrite of every expression, operands first. */
export const inEachExpression =
  (change: (expr: Expr, planner: Planner) => Expr): Rule['rewrite'] =>
  (steps, planner) =>
    mapSteps(
      steps,
      bottomUp((expr) => change(expr, planner)),
    )
