import type { Planner } from '../plan/planner.js'
import type { Step } from '../plan/step.js'
import type { Rule } from './rule.js'
import {
  cacheInvariants,
  moveCalculationsDown,
  moveCalculationsUp,
  removeCollectVariables,
  removeRedundantCalculations,
  removeUnnecessaryCalculations,
} from './rules/calculations.js'
import {
  replaceAnyEqWithIn,
  replaceLikeWithRange,
  replaceOrWithIn,
  sortInValues,
} from './rules/comparisons.js'
import { foldConstants, removeUnnecessaryFilters, simplifyConditions } from './rules/constants.js'
import { moveFiltersUp } from './rules/filters.js'
import { geoIndexOptimizer } from './rules/geo.js'
import { checkForcedHints, removeFilterCoveredByIndex, useIndexes, useIndexForSort } from './rules/indexes.js'
import { interchangeAdjacentEnumerations, useHashJoin } from './rules/joins.js'
import { lateDocumentMaterialization, reduceExtractionToProjection } from './rules/projections.js'
import { pushLimitIntoIndex, removeRedundantSorts, sortLimit } from './rules/sorts.js'
import { inlineSubqueries, optimizeCount, optimizeSubqueries } from './rules/subqueries.js'
import { optimizeTraversals, removeFilterCoveredByTraversal } from './rules/traversals.js'

/** Each runs once, in this order. */
export const RULES: readonly Rule[] = [
  foldConstants,
  inlineSubqueries,
  removeRedundantCalculations,
  simplifyConditions,
  removeUnnecessaryFilters,
  optimizeSubqueries,
  optimizeCount,
  removeCollectVariables,
  removeRedundantSorts,
  removeUnnecessaryCalculations,
  replaceOrWithIn,
  replaceAnyEqWithIn,
  replaceLikeWithRange,
  moveCalculationsUp,
  interchangeAdjacentEnumerations,
  moveFiltersUp,
  geoIndexOptimizer,
  useIndexes,
  useIndexForSort,
  removeFilterCoveredByIndex,
  useHashJoin,
  optimizeTraversals,
  removeFilterCoveredByTraversal,
  moveCalculationsDown,
  sortLimit,
  pushLimitIntoIndex,
  cacheInvariants,
  sortInValues,
  reduceExtractionToProjection,
  lateDocumentMaterialization,
]

export interface Optimized {
  readonly steps: readonly Step[]
  /** The names of the rules that changed the plan. */
  readonly applied: string[]
  readonly rulesSkipped: number
  readonly secondsByRule: Record<string, number>
}

/** A switch is `+name`, `-name`, `+all` or `-all`. The last that applies decides, and unknown names do nothing. */
const isEnabled = ({ name }: Rule, switches: readonly string[]): boolean =>
  !switches.findLast((given) => [name, 'all'].includes(given.replace(/^[+-]/, '')))?.startsWith('-')

export function optimize(planner: Planner, initial: readonly Step[], switches: readonly string[]): Optimized {
  const enabled = RULES.filter((rule) => isEnabled(rule, switches))
  const applied: string[] = []
  const secondsByRule: Record<string, number> = {}
  let steps = initial
  for (const rule of enabled) {
    const start = performance.now()
    const rewritten = rule.rewrite(steps, planner)
    secondsByRule[rule.name] = (performance.now() - start) / 1000
    if (rewritten !== steps) applied.push(rule.name)
    steps = rewritten
  }
  if (enabled.includes(useIndexes)) checkForcedHints(steps, planner)
  return { steps, applied, rulesSkipped: RULES.length - enabled.length, secondsByRule }
}
