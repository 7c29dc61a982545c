import { binary, isReferenceTo, not, reference, type Expr, type Variable } from '../../plan/expression.js'
import { factsOf, isHarmless, isSame, uses } from '../../plan/inspect.js'
import { spliced, topDown } from '../../plan/rewrite.js'
import type { PathFilter, Step } from '../../plan/step.js'
import { conditionsAfter, knownBefore, withoutConditions } from '../conditions.js'
import { atEachStep, type Rule } from '../rule.js'

function partOf(path: Variable, expr: Expr): PathFilter['part'] | undefined {
  if (expr.kind !== 'attribute' || !isReferenceTo(expr.object, path)) return undefined
  return expr.name === 'edges' || expr.name === 'vertices' ? expr.name : undefined
}

/** Reads `p.edges[*].a ALL == 1` and `p.edges[? NONE FILTER ...]`, which say just what the filter says. */
function filterOnAll(path: Variable, condition: Expr): PathFilter | undefined {
  if (condition.kind !== 'quantified' && condition.kind !== 'question') return undefined
  const { kind } = condition.quantifier
  const over = (array: Expr, element: Variable, test: Expr): PathFilter | undefined => {
    const part = partOf(path, array)
    if (!part || (kind !== 'all' && kind !== 'none')) return undefined
    return { part, position: undefined, element, condition: kind === 'all' ? test : not(test) }
  }
  if (condition.kind === 'question') return over(condition.array, condition.element, condition.filter)
  const { left, operator, right } = condition
  if (left.kind !== 'expansion' || left.flatten > 0 || left.filter || left.count) return undefined
  return over(left.array, left.element, binary(operator, left.projection, right))
}

/** Reads a condition on `p.edges[2]`. The filter says nothing about paths that are shorter. */
function filterOnOne(path: Variable, condition: Expr, element: Variable): PathFilter | undefined {
  let found: Pick<PathFilter, 'part' | 'position'> | undefined
  const rewritten = topDown((expr) => {
    if (expr.kind !== 'element' || expr.index.kind !== 'constant') return undefined
    const [part, position] = [partOf(path, expr.object), expr.index.value]
    if (!part || typeof position !== 'number' || position < 0 || !Number.isInteger(position)) return undefined
    found ??= { part, position }
    return found.part === part && found.position === position ? reference(element) : undefined
  })(condition)
  return found && { ...found, element, condition: rewritten }
}

export const optimizeTraversals: Rule = {
  name: 'optimize-traversals',
  description:
    'Checks conditions on the edges and vertices of a path while the traversal runs, so that it follows no hopeless path.',
  rewrite: atEachStep((step, position, steps, { planner }) => {
    if (step.kind !== 'graph' || step.searchKind !== 'TRAVERSAL' || !step.path) return undefined
    const { path } = step
    const isKnown = knownBefore(steps, position)
    const filters = conditionsAfter(steps, position)
      .filter((condition) => uses(condition, path) && isHarmless(factsOf(condition)))
      .flatMap(
        (condition) =>
          filterOnAll(path, condition) ?? filterOnOne(path, condition, planner.newVariable()) ?? [],
      )
      .filter(({ condition }) => isKnown(condition))
    return filters.length > 0 ? spliced<Step>(steps, position, 1, { ...step, filters }) : undefined
  }),
}

export const removeFilterCoveredByTraversal: Rule = {
  name: 'remove-filter-covered-by-traversal',
  description:
    'Drops the conditions on all edges or vertices of a path that the traversal has checked already.',
  rewrite: atEachStep((step, position, steps) => {
    if (step.kind !== 'graph' || !step.path) return undefined
    const { path, filters } = step
    return withoutConditions(steps, position, (condition) =>
      filters.some((used) => isSame(used, filterOnAll(path, condition))),
    )
  }),
}
