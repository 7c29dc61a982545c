import type { IndexShape } from '../../data-source.js'
import type { Assumptions } from '../../plan/assumptions.js'
import { operandsOf, type Expr } from '../../plan/expression.js'
import type { IndexLookup, Scan, Sort, Step } from '../../plan/step.js'
import { letsFiltersPass, type IsKnown } from '../conditions.js'
import { givesManyRows, rowsOfLookup } from '../estimates.js'
import { givesOrder, isSortedIndex, lookupIn } from './lookups.js'
import { fieldOf, termsOf, type Term } from './terms.js'

/** Indexes are compared as if the collection had at least this size, since it may grow. */
const NOMINAL_SIZE = 1000
const SORT_PENALTY = 3
const MAX_BRANCHES = 100

export interface Search {
  readonly scan: Scan
  readonly assumptions: Assumptions
  readonly isKnown: IsKnown
  /** The fields by which the rows are sorted afterwards. */
  readonly order?: readonly string[] | undefined
}

/** The indexes that a scan may use. Those that it hints at come first, in the order of the hint. */
export function candidatesFor(
  { collection, hints }: Scan,
  isOfKind = isSortedIndex,
): { hinted: IndexShape[]; others: IndexShape[] } {
  const usable = hints.disableIndex ? [] : collection.indexes.filter(isOfKind)
  const hinted = hints.indexNames.flatMap((name) => usable.filter((index) => index.settings.name === name))
  return { hinted, others: hints.isForced ? [] : usable }
}

/** The cheapest lookups that together find all documents that meet the conditions. */
export function chooseLookups(
  search: Search,
  conditions: readonly Expr[],
  inherited: readonly Term[] = [],
): IndexLookup[] | undefined {
  const terms = [
    ...conditions.flatMap((condition) => termsOf(condition, search.scan.out, search.isKnown)),
    ...inherited,
  ]
  const lookupsIn = (indexes: IndexShape[]): IndexLookup[][] =>
    indexes.flatMap((index) => {
      const lookup = lookupIn(index, terms, search.assumptions)
      return typeof lookup === 'string' || lookup.terms.length === 0 ? [] : [[lookup]]
    })
  const { hinted, others } = candidatesFor(search.scan)
  const [preferred] = lookupsIn(hinted)
  if (preferred) return preferred

  const choices = lookupsIn(others)
  for (const condition of conditions) {
    const branches = operandsOf('||', condition)
    if (branches.length < 2 || branches.length > MAX_BRANCHES) continue
    const parts = branches.map((branch) => chooseLookups(search, operandsOf('&&', branch), terms))
    if (parts.every((part) => part !== undefined)) choices.push(parts.flat())
  }
  if (choices.length < 2) return choices[0]
  const costs = choices.map((lookups) => costOf(search, lookups))
  return choices[costs.indexOf(Math.min(...costs))]
}

function costOf({ scan, assumptions, order }: Search, lookups: readonly IndexLookup[]): number {
  const size = Math.max(assumptions.sizeOf(scan.collection), NOMINAL_SIZE)
  const rows = lookups.reduce(
    (total, lookup) => total + rowsOfLookup(lookup, size) + 1 / (1 + lookup.terms.length),
    0,
  )
  const needsSort = order && (lookups.length > 1 || !lookups.every((lookup) => givesOrder(lookup, order)))
  return needsSort ? rows * SORT_PENALTY : rows
}

/** The SORT that the scan at `position` would make needless if it gave its documents in the right order. */
export function sortStepAfter(position: number, steps: readonly Step[]): Sort | undefined {
  if (steps.slice(0, position).some(givesManyRows)) return undefined
  const next = steps.find((step, at) => at > position && (step.kind === 'sort' || !letsFiltersPass(step)))
  return next?.kind === 'sort' ? next : undefined
}

/** That SORT, if it is by fields of the scan's documents in one direction. */
export function sortAfter(
  scan: Scan,
  position: number,
  steps: readonly Step[],
): { position: number; fields: string[]; reverse: boolean } | undefined {
  const sort = sortStepAfter(position, steps)
  if (!sort) return undefined
  const fields = sort.keys.map(({ value }) => fieldOf(scan.out, value))
  const ascending = sort.keys[0]?.ascending
  if (!fields.every((field) => field !== undefined) || sort.keys.some((key) => key.ascending !== ascending))
    return undefined
  return { position: steps.indexOf(sort, position), fields, reverse: !ascending }
}
