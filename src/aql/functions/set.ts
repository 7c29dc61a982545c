import { compareValues } from '../../values/compare.js'
import type { Value } from '../../values/value.js'
import { ValueMap, ValueSet } from '../../values/value-map.js'
import { distinct } from './array.js'
import { defineFunctions, fn } from './define.js'
import { array, rest } from './params.js'
import { concatenate } from './sizes.js'

const arrays = rest(array, 2)

// The order of these results is unspecified. They come last found first, as in ArangoDB's manual.
function selectFromFirst([first = [], ...others]: Value[][], inOthers: boolean): Value[] {
  const sets = others.map((values) => new ValueSet(values))
  return distinct(first)
    .filter((value) => sets.every((set) => set.has(value) === inOthers))
    .reverse()
}

function occurringOnce(values: Value[]): Value[] {
  const counts = new ValueMap<number>()
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1)
  return values.filter((value) => counts.get(value) === 1).reverse()
}

export const setFunctions = defineFunctions({
  INTERSECTION: fn([arrays], (all) => selectFromFirst(all, true)),
  JACCARD: fn([array, array], (left, right) => {
    const unionSize = new ValueSet([...left, ...right]).size
    return unionSize === 0 ? 1 : selectFromFirst([left, right], true).length / unionSize
  }),
  MINUS: fn([arrays], (all) => selectFromFirst(all, false)),
  OUTERSECTION: fn([arrays], (all, context) => occurringOnce(concatenate(all, context))),
  UNION: fn([arrays], concatenate),
  UNION_DISTINCT: fn([arrays], (all, context) => distinct(concatenate(all, context)).sort(compareValues)),
  UNION_DISTINCT_STABLE: fn([arrays], (all, context) => distinct(concatenate(all, context))),
})
