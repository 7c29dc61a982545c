import type { Assumptions } from '../../plan/assumptions.js'
import { chain, operandsOf, type Expr } from '../../plan/expression.js'
import { factsOf, factsOfStep, isHarmless, uses } from '../../plan/inspect.js'
import { spliced } from '../../plan/rewrite.js'
import { filter, type Scan, type Step } from '../../plan/step.js'
import {
  conditionsAfter,
  dependsOnlyOn,
  independentOf,
  joinSides,
  knownBefore,
  withoutConditions,
} from '../conditions.js'
import { givesManyRows, rowsOfLookup } from '../estimates.js'
import { chooseLookups } from '../indexes/choice.js'
import { atEachStep, type Rule } from '../rule.js'

const MAX_REORDERED = 5
/** The order of the query stays unless another is estimated to save this much. Costs count scanned documents. */
const WORTHWHILE_RATIO = 2
const WORTHWHILE_SAVING = 100
const LOOKUP_COST = 4
const INDEXED_ROW_COST = 2
const HASHED_ROW_COST = 2
const EQUALITY_SELECTIVITY = 0.1
const FILTER_SELECTIVITY = 0.5

function permutations<T>(items: readonly T[]): T[][] {
  if (items.length <= 1) return [[...items]]
  return items.flatMap((item, position) =>
    permutations(spliced(items, position, 1)).map((rest) => [item, ...rest]),
  )
}

function costOf(order: readonly Scan[], conditions: readonly Expr[], assumptions: Assumptions): number {
  let rows = 1
  let cost = 0
  for (const [position, scan] of order.entries()) {
    const unknown = order.slice(position).map(({ out }) => out)
    const isKnown = independentOf(new Set(unknown))
    const own = conditions
      .filter((condition) => uses(condition, scan.out))
      .filter(independentOf(new Set(unknown.slice(1))))
    const size = assumptions.sizeOf(scan.collection)
    const found = chooseLookups({ scan, assumptions, isKnown }, own)?.reduce(
      (total, lookup) => total + rowsOfLookup(lookup, size),
      0,
    )
    const isJoined = own.some((condition) => joinSides(condition, scan.out, isKnown))
    const passing = own.reduce((left, condition) => left * selectivityOf(condition), size)

    if (found !== undefined) cost += rows * (LOOKUP_COST + found * INDEXED_ROW_COST)
    else cost += isJoined && position > 0 ? size * HASHED_ROW_COST + rows : rows * size
    rows *= Math.min(passing, found ?? (isJoined ? 1 : size))
  }
  return cost
}

const selectivityOf = (condition: Expr): number =>
  condition.kind === 'binary' && condition.operator === '==' ? EQUALITY_SELECTIVITY : FILTER_SELECTIVITY

export const interchangeAdjacentEnumerations: Rule = {
  name: 'interchange-adjacent-enumerations',
  description: 'Nests loops over collections in the order with the lowest estimated cost.',
  rewrite: atEachStep((first, position, steps, { planner }) => {
    if (first.kind !== 'scan') return undefined
    const isMovable = (step: Step): boolean =>
      step.kind === 'scan' || (step.kind === 'filter' && isHarmless(factsOfStep(step)))
    const end = steps.findIndex((step, at) => at > position && !isMovable(step))
    const nest = steps.slice(position, end)
    const scans = nest.filter((step) => step.kind === 'scan')
    if (scans.length < 2 || scans.length > MAX_REORDERED || scans.some(({ hints }) => hints.isForced))
      return undefined

    const conditions = nest.flatMap((step) =>
      step.kind === 'filter' ? operandsOf('&&', step.condition) : [],
    )
    const orders = permutations(scans)
    const costs = orders.map((order) => costOf(order, conditions, planner.assumptions))
    const [asWritten = 0] = costs
    const lowest = Math.min(...costs)
    if (asWritten < lowest * WORTHWHILE_RATIO || asWritten - lowest < WORTHWHILE_SAVING) return undefined
    const filters = nest.filter((step) => step.kind === 'filter')
    return spliced<Step>(
      steps,
      position,
      nest.length,
      ...(orders[costs.indexOf(lowest)] ?? scans),
      ...filters,
    )
  }),
}

export const useHashJoin: Rule = {
  name: 'use-hash-join',
  description: 'Reads an inner loop once into a hash table when it is joined by == and no index fits.',
  rewrite: atEachStep((loop, position, steps, { planner, isRepeated }) => {
    if (loop.kind !== 'scan' && loop.kind !== 'enumerate') return undefined
    const before = steps.slice(0, position)
    if (!isRepeated && !before.some(givesManyRows)) return undefined
    if (loop.kind === 'scan' && (loop.access.kind !== 'full' || planner.writes.has(loop.collection.name)))
      return undefined
    if (loop.kind === 'enumerate' && !isSteadyList(loop.list, before)) return undefined

    const conditions = conditionsAfter(steps, position).filter((condition) => isHarmless(factsOf(condition)))
    const isKnown = knownBefore(steps, position)
    for (const join of conditions) {
      const sides = joinSides(join, loop.out, isKnown)
      if (!sides) continue
      const own = conditions.filter((condition) => dependsOnlyOn(loop.out, condition))
      const build = own.length > 0 ? [loop, filter(chain('&&', own))] : [loop]
      const rest = withoutConditions(
        steps,
        position,
        (condition) => condition === join || own.includes(condition),
      )
      return spliced<Step>(rest, position, 1, { kind: 'hash-join', build, ...sides })
    }
    return undefined
  }),
}

/** Whether the list is a plain value that none of these steps computes anew for each row. */
function isSteadyList(list: Expr, before: readonly Step[]): boolean {
  if (list.kind === 'parameter' || list.kind === 'constant') return true
  const firstLoop = before.findIndex(givesManyRows)
  return list.kind === 'variable' && knownBefore(before, Math.max(firstLoop, 0))(list)
}
