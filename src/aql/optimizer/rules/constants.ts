import { compileExpression } from '../../compiler/index.js'
import { attempt, PLANNING_LIMITS } from '../../plan/assumptions.js'
import { binary, constant, isRange, type Expr, type Variable } from '../../plan/expression.js'
import { factsOf, isConstant, isHarmless, isInvariant } from '../../plan/inspect.js'
import type { Planner } from '../../plan/planner.js'
import { mapAll, mapOperands, mapStep, update } from '../../plan/rewrite.js'
import type { Step } from '../../plan/step.js'
import { copyValue } from '../../runtime/execution.js'
import { Run } from '../../runtime/run.js'
import { inEachQuery, type Rule } from '../rule.js'

function evaluated(expr: Expr, planner: Planner): Expr | undefined {
  return attempt(() => {
    const run = Run.withoutData({}, PLANNING_LIMITS)
    const value = compileExpression(expr)(run)
    // Copying counts against the limits, so a value that is huge only because its parts repeat is not folded.
    const folded = constant(copyValue(run, value))
    planner.warnings.push(...run.warnings)
    return folded
  })
}

export const foldConstants: Rule = {
  name: 'fold-constants',
  description: 'Computes the expressions that depend on no data and no bind value, once, while planning.',
  rewrite(query, planner) {
    const values = new Map<Variable, Expr>()
    const foldSteps = (steps: readonly Step[]): readonly Step[] =>
      mapAll(steps, (given) => {
        const step = mapStep(given, fold)
        if (step.kind === 'let' && step.value.kind === 'constant') values.set(step.out, step.value)
        return step
      })
    const substitute = (expr: Expr): Expr => {
      if (expr.kind === 'variable') return values.get(expr.variable) ?? expr
      return expr.kind === 'subquery'
        ? update(expr, { steps: foldSteps(expr.steps) })
        : mapOperands(expr, substitute)
    }
    const evaluate = (expr: Expr): Expr => {
      if (expr.kind === 'constant' || expr.kind === 'subquery') return expr
      if (!isConstant(expr) || isRange(expr)) return mapOperands(expr, evaluate)
      return evaluated(expr, planner) ?? expr
    }
    const fold = (expr: Expr): Expr => evaluate(substitute(expr))
    return foldSteps(query)
  },
}

/** The truth of a condition that the bind values decide, unless deciding it warns or fails. */
function truthOf(expr: Expr, { assumptions }: Planner): boolean | undefined {
  return isInvariant(expr) ? assumptions.ask(expr, Boolean) : undefined
}

/** An expression that is true whenever the given one is. */
function simplified(expr: Expr, planner: Planner): Expr {
  const truth = truthOf(expr, planner)
  if (truth !== undefined) return expr.kind === 'constant' ? expr : constant(truth)
  if (expr.kind === 'ternary') {
    const choice = truthOf(expr.condition, planner)
    return choice === undefined ? expr : simplified(choice ? expr.whenTrue : expr.whenFalse, planner)
  }
  if (expr.kind !== 'binary' || (expr.operator !== '&&' && expr.operator !== '||')) return expr
  const decides = (operand: Expr): boolean =>
    operand.kind === 'constant' && Boolean(operand.value) === (expr.operator === '||')
  const left = simplified(expr.left, planner)
  if (decides(left)) return left
  const right = simplified(expr.right, planner)
  if (left.kind === 'constant' || (decides(right) && isHarmless(factsOf(left)))) return right
  if (right.kind === 'constant' && !decides(right)) return left
  return left === expr.left && right === expr.right ? expr : binary(expr.operator, left, right)
}

export const simplifyConditions: Rule = {
  name: 'simplify-conditions',
  description:
    'Drops the parts of a condition that constants and bind values decide, as in `@name == null || d.name == @name`.',
  rewrite: inEachQuery((steps, { planner }) =>
    steps.map((step) =>
      step.kind === 'filter' ? update(step, { condition: simplified(step.condition, planner) }) : step,
    ),
  ),
}

export const removeUnnecessaryFilters: Rule = {
  name: 'remove-unnecessary-filters',
  description: 'Drops a FILTER that always passes.',
  rewrite: inEachQuery((steps) =>
    steps.filter(
      (step) => !(step.kind === 'filter' && step.condition.kind === 'constant' && step.condition.value),
    ),
  ),
}
