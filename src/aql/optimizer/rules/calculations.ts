import {
  argumentsOf,
  constant,
  isRange,
  isReferenceTo,
  reference,
  splitPath,
  type Expr,
  type Variable,
} from '../../plan/expression.js'
import {
  declaredBy,
  factsOf,
  factsOfStep,
  factsOfSteps,
  isHarmless,
  isSame,
  isVolatile,
  mayRead,
  overlaps,
} from '../../plan/inspect.js'
import {
  mapOperands,
  mapStep,
  mapSteps,
  sameItems,
  spliced,
  substituting,
  topDown,
} from '../../plan/rewrite.js'
import { isLoop, type Let, type Step } from '../../plan/step.js'
import { givesManyRows } from '../estimates.js'
import { atEachStep, inEachQuery, type Rule } from '../rule.js'

/** Bounds the search for an equal calculation, and the length of an inlined path. */
const REACH = 16

function isAlias(expr: Expr): boolean {
  const { root, path } = splitPath(expr)
  return (root.kind === 'variable' || root.kind === 'parameter') && path.length < REACH
}

export const removeRedundantCalculations: Rule = {
  name: 'remove-redundant-calculations',
  description: 'Uses the original in place of a LET that only renames a value or repeats an earlier LET.',
  rewrite: inEachQuery((steps) => {
    const replacements = new Map<Variable, Expr>()
    let recent: Let[] = []
    return steps.flatMap((given) => {
      const step = overlaps(factsOfStep(given).uses, replacements)
        ? mapStep(given, substituting(replacements))
        : given
      if (step.kind === 'collect' || factsOfStep(step).writes.size > 0) recent = []
      if (step.kind !== 'let' || isVolatile(factsOf(step.value))) return step
      const twin = recent.slice(-REACH).find(({ value }) => isSame(value, step.value))
      if (!twin && !isAlias(step.value)) {
        recent.push(step)
        return step
      }
      replacements.set(step.out, twin ? reference(twin.out) : step.value)
      return []
    })
  }),
}

export const removeUnnecessaryCalculations: Rule = {
  name: 'remove-unnecessary-calculations',
  description: 'Drops a LET whose variable is never read, unless it has an effect.',
  rewrite: inEachQuery((steps) => {
    const used = new Set<Variable>()
    const kept = steps.toReversed().filter((step) => {
      if (step.kind === 'let' && !used.has(step.out) && !isVolatile(factsOf(step.value))) return false
      for (const variable of factsOfStep(step).uses) used.add(variable)
      return true
    })
    return kept.reverse()
  }),
}

export const removeCollectVariables: Rule = {
  name: 'remove-collect-variables',
  description:
    'Drops the aggregates and groups of a COLLECT that are never read, and counts a group whose length alone is read.',
  rewrite: atEachStep((collect, position, steps) => {
    if (collect.kind !== 'collect') return undefined
    let rest: readonly Step[] = steps.slice(position + 1)
    const aggregates = collect.aggregates.flatMap((aggregate) => {
      const isRead = (by: readonly Step[]): boolean => factsOfSteps(by).uses.has(aggregate.out)
      if (isVolatile(factsOf(aggregate.value))) return aggregate
      if (!isRead(rest)) return []
      const replaceLengths = (by: Expr): readonly Step[] =>
        mapSteps(
          rest,
          topDown((expr) =>
            argumentsOf('LENGTH', expr)?.some((group) => isReferenceTo(group, aggregate.out))
              ? by
              : undefined,
          ),
        )
      if (aggregate.name !== 'PUSH' || isRead(replaceLengths(constant(0)))) return aggregate
      rest = replaceLengths(reference(aggregate.out))
      return { ...aggregate, name: 'LENGTH' as const, value: constant(null) }
    })
    return sameItems(aggregates, collect.aggregates)
      ? undefined
      : [...steps.slice(0, position), { ...collect, aggregates }, ...rest]
  }),
}

export const moveCalculationsUp: Rule = {
  name: 'move-calculations-up',
  description: 'Moves a LET out of the loops that it does not depend on.',
  rewrite: atEachStep((step, position, steps) => {
    if (step.kind !== 'let' || !isHarmless(factsOf(step.value))) return undefined
    const facts = factsOf(step.value)
    let target: number | undefined
    for (let at = position - 1; at >= 0; at--) {
      const above = steps[at] as Step
      if (
        above.kind === 'collect' ||
        overlaps(declaredBy(above), facts.uses) ||
        factsOfStep(above).writes.size > 0
      )
        break
      // Above a LIMIT it would be computed for rows that are dropped, unless it leaves all loops.
      if (above.kind === 'limit' && facts.uses.size > 0) break
      if (givesManyRows(above)) target = at
    }
    return target === undefined ? undefined : spliced(spliced(steps, position, 1), target, 0, step)
  }),
}

export const moveCalculationsDown: Rule = {
  name: 'move-calculations-down',
  description:
    'Moves a LET below the FILTER, SORT and LIMIT that do not read it, so that it is computed for fewer rows.',
  rewrite: inEachQuery((given) => {
    let steps = given
    const firstLoop = steps.findIndex(isLoop)
    for (let position = steps.length - 1; firstLoop >= 0 && position > firstLoop; position--) {
      const step = steps[position] as Step
      if (step.kind !== 'let' || isVolatile(factsOf(step.value))) continue
      let target: number | undefined
      for (let at = position + 1; at < steps.length; at++) {
        const below = steps[at] as Step
        const facts = factsOfStep(below)
        if (
          !['let', 'filter', 'sort', 'limit'].includes(below.kind) ||
          facts.uses.has(step.out) ||
          facts.writes.size > 0
        )
          break
        if (below.kind === 'filter' || below.kind === 'limit') target = at
      }
      if (target !== undefined) steps = spliced(spliced(steps, position, 1), target, 0, step)
    }
    return steps
  }),
}

export const cacheInvariants: Rule = {
  name: 'cache-invariants',
  description:
    'Computes a subquery or function call that does not depend on the loop around it only when its variables change.',
  rewrite: inEachQuery((steps, { planner, isRepeated }) => {
    const changing = new Set<Variable>()
    let isInLoop = false
    const cache = (expr: Expr): Expr => {
      const facts = factsOf(expr)
      if (expr.kind === 'cached') return expr
      const isCostly = expr.kind === 'subquery' || expr.kind === 'call' || isRange(expr)
      const isSteady = isInLoop ? !overlaps(facts.uses, changing) : facts.uses.size === 0
      if (isCostly && isSteady && !isVolatile(facts) && !mayRead(facts, planner.writes))
        return { kind: 'cached', value: expr }
      if (expr.kind === 'expansion' || expr.kind === 'question') changing.add(expr.element)
      return expr.kind === 'subquery' ? expr : mapOperands(expr, cache)
    }
    return steps.map((step) => {
      const isCached =
        (isInLoop || isRepeated) &&
        step.kind !== 'limit' &&
        step.kind !== 'graph' &&
        !(step.kind === 'enumerate' && isRange(step.list))
      const changed = isCached ? mapStep(step, cache) : step
      if (givesManyRows(step)) {
        changing.clear()
        isInLoop = true
      }
      for (const variable of declaredBy(step)) changing.add(variable)
      return changed
    })
  }),
}
