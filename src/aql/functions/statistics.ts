import { compareValues } from '../../values/compare.js'
import { sum } from '../../values/sum.js'
import type { Value } from '../../values/value.js'
import { RunningVariance, type VarianceKind } from '../../values/variance.js'
import { defineFunctions, fn, type FunctionEntry, invalidArgument, type Param, Warning } from './define.js'
import { ARRAY_EXPECTED, expectedArray, labelled, number, optional, string } from './params.js'

const NOT_NUMERIC = new Warning('QUERY_INVALID_ARITHMETIC_VALUE')

/** An array of numbers, without its nulls. */
const numbers: Param<number[]> = {
  label: 'numbers',
  read(value) {
    if (!Array.isArray(value)) return ARRAY_EXPECTED
    const present = value.filter((element) => element !== null)
    return present.every((element) => typeof element === 'number') ? present : NOT_NUMERIC
  },
}

function extreme(values: Value[], sign: 1 | -1): Value {
  let best: Value = null
  for (const value of values) {
    if (value !== null && (best === null || sign * compareValues(value, best) > 0)) best = value
  }
  return best
}

function variance(values: number[], kind: VarianceKind): number {
  const running = new RunningVariance()
  for (const value of values) running.add(value)
  return running.of(kind)
}

/** The value at a rank that counts from 1 and may lie between two elements. */
function valueAtRank(values: number[], rank: number): number | null {
  const sorted = Float64Array.from(values).sort()
  const within = Math.min(Math.max(rank, 1), sorted.length)
  const below = sorted[Math.floor(within) - 1]
  const above = sorted[Math.ceil(within) - 1]
  return below === undefined || above === undefined ? null : below + (within % 1) * (above - below)
}

function percentile(values: number[], percent: number, method = 'rank'): Value | Warning {
  if (percent < 0 || percent > 100) return invalidArgument('the percentile must be from 0 to 100')
  if (method === 'rank') return valueAtRank(values, Math.ceil((percent * values.length) / 100))
  if (method === 'interpolation') return valueAtRank(values, (percent * (values.length + 1)) / 100)
  return invalidArgument("the method must be 'rank' or 'interpolation'")
}

const statistic = (compute: (values: number[]) => Value, ...aliases: string[]): FunctionEntry =>
  fn([numbers], compute, { aliases })

export const statisticsFunctions = defineFunctions({
  AVERAGE: statistic((values) => sum(values) / values.length, 'AVG'),
  MAX: fn([expectedArray], (values) => extreme(values, 1)),
  MEDIAN: statistic((values) => valueAtRank(values, (values.length + 1) / 2)),
  MIN: fn([expectedArray], (values) => extreme(values, -1)),
  PERCENTILE: fn([numbers, labelled('percent', number), optional(labelled('method', string))], percentile),
  PRODUCT: statistic((values) => values.reduce((product, value) => product * value, 1)),
  STDDEV_POPULATION: statistic((values) => Math.sqrt(variance(values, 'population')), 'STDDEV'),
  STDDEV_SAMPLE: statistic((values) => Math.sqrt(variance(values, 'sample'))),
  SUM: statistic(sum),
  VARIANCE_POPULATION: statistic((values) => variance(values, 'population'), 'VARIANCE'),
  VARIANCE_SAMPLE: statistic((values) => variance(values, 'sample')),
})
