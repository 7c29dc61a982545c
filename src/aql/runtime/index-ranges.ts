import { compareValues } from '../../values/compare.js'
import { ValueSet } from '../../values/value-map.js'
import type { Value } from '../../values/value.js'
import type { Bound, IndexRange } from '../data-source.js'
import type { IndexLookup } from '../plan/step.js'
import type { Run } from './run.js'

const RANGE_BYTES = 96

/** The ranges that a lookup reads, in ascending order. There is a value for each of its terms. */
export function rangesOf(run: Run, { terms }: IndexLookup, values: readonly Value[]): IndexRange[] {
  let prefixes: Value[][] = [[]]
  let lower: Bound | undefined
  let upper: Bound | undefined
  for (const [position, { operator }] of terms.entries()) {
    const value = values[position] ?? null
    if (operator === '==') {
      for (const prefix of prefixes) prefix.push(value)
    } else if (operator === 'IN') {
      const choices = Array.isArray(value) ? [...new ValueSet(value)].sort(compareValues) : []
      run.reserve(prefixes.length * choices.length * RANGE_BYTES)
      prefixes = prefixes.flatMap((prefix) => choices.map((choice) => [...prefix, choice]))
    } else if (operator.startsWith('>')) {
      lower = tighter(lower, { value, inclusive: operator === '>=' }, 1)
    } else {
      upper = tighter(upper, { value, inclusive: operator === '<=' }, -1)
    }
  }
  if (lower && upper && compareValues(lower.value, upper.value) > 0) return []
  return prefixes.map((prefix) => ({ prefix, lower, upper }))
}

function tighter(old: Bound | undefined, bound: Bound, sign: 1 | -1): Bound {
  const order = old ? sign * compareValues(bound.value, old.value) : 1
  return !old || order > 0 || (order === 0 && !bound.inclusive) ? bound : old
}
