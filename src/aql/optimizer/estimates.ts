import type { CollectionShape } from '../data-source.js'
import { isRange, type Expr } from '../plan/expression.js'
import { isLoop, type IndexLookup, type Scan, type Step } from '../plan/step.js'

const UNKNOWN_LENGTH = 10
const BOUND_SELECTIVITY = 0.4
const SPECIAL_SELECTIVITY = 0.1
const EDGES_PER_VERTEX = 5
const DEEPEST_ESTIMATE = 6

const numberIn = (expr: Expr): number | undefined =>
  expr.kind === 'constant' && typeof expr.value === 'number' ? expr.value : undefined

function lengthOf(list: Expr): number {
  if (list.kind === 'array') return list.items.length
  if (list.kind === 'constant') return Array.isArray(list.value) ? list.value.length : 0
  const [from, to] = isRange(list) ? [numberIn(list.left), numberIn(list.right)] : []
  return from === undefined || to === undefined ? UNKNOWN_LENGTH : Math.abs(to - from) + 1
}

const findsOne = ({ index, terms }: IndexLookup): boolean =>
  index.unique && terms.length === index.fields.length && terms.every(({ operator }) => operator === '==')

/** Whether a step may turn one row into several. */
export function givesManyRows(step: Step): boolean {
  if (step.kind !== 'scan' || step.access.kind !== 'index') return isLoop(step)
  return step.access.lookups.length > 1 || !step.access.lookups.every(findsOne)
}

/** How many of `size` documents a lookup finds. */
export function rowsOfLookup({ index, terms }: IndexLookup, size: number): number {
  const equalities = terms.filter(({ operator }) => operator === '==' || operator === 'IN')
  const keys = equalities.reduce(
    (count, { operator, value }) => count * (operator === 'IN' ? lengthOf(value) : 1),
    1,
  )
  const bounds = terms
    .slice(equalities.length)
    .filter(({ value }) => value.kind !== 'constant' || value.value !== null)
  // Each field is taken to narrow the search by the same factor.
  const distinct =
    equalities.length > 0
      ? Math.max(1, size * selectivityOf(index)) ** (equalities.length / index.fields.length)
      : 1
  return Math.min(size, (keys * size) / distinct) * BOUND_SELECTIVITY ** Math.min(bounds.length, 2)
}

function selectivityOf(index: IndexLookup['index']): number {
  if (index.unique) return 1
  const { selectivityEstimate } = index.info
  // Slightly less than a unique index, which wins a tie.
  return 0.99 * (typeof selectivityEstimate === 'number' ? selectivityEstimate : 0.1)
}

function rowsOfScan({ access }: Scan, size: number): number {
  if (access.kind === 'full') return size
  if (access.kind === 'special') return size * SPECIAL_SELECTIVITY
  return Math.min(
    size,
    access.lookups.reduce((rows, lookup) => rows + rowsOfLookup(lookup, size), 0),
  )
}

/** How many rows a step gives for so many that it takes. */
export function rowsAfter(step: Step, rows: number, sizeOf: (collection: CollectionShape) => number): number {
  switch (step.kind) {
    case 'scan':
      return rows * rowsOfScan(step, sizeOf(step.collection))
    case 'enumerate':
      return rows * lengthOf(step.list)
    case 'graph':
      return rows * EDGES_PER_VERTEX ** Math.min(step.search.maxDepth, DEEPEST_ESTIMATE)
    case 'limit':
      return Math.min(Math.max(rows - (numberIn(step.offset) ?? 0), 0), numberIn(step.count) ?? Infinity)
    case 'collect':
      return step.groups.length === 0 ? 1 : rows
    default:
      return rows
  }
}
