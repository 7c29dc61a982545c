import { arangoError } from '../../values/errors.js'
import { getAttribute, isObject, type Value, type ValueObject } from '../../values/value.js'
import { addUnits } from '../functions/dates/calendar.js'
import { parseDuration, type Duration } from '../functions/dates/parse.js'
import { createAggregators, type AggregateName, type Aggregator } from './aggregates.js'
import type { Run } from './run.js'
import { Tally } from './tally.js'

type Offset = number | Duration

/** How far a window reaches from its row: in rows, or in the values by which the rows are sorted. */
export interface Frame {
  readonly isRange: boolean
  readonly preceding: Offset
  readonly following: Offset
  /** As the query gives them. */
  readonly bounds: ValueObject
}

export function readFrame(bounds: Value, isRange: boolean): Frame {
  const sides = ['preceding', 'following']
  if (!isObject(bounds) || Object.keys(bounds).some((name) => !sides.includes(name))) {
    throw arangoError(
      'BAD_PARAMETER',
      "the bounds of WINDOW must be an object with 'preceding' or 'following'",
    )
  }
  const [preceding = 0, following = 0] = sides.map((side) =>
    readOffset(getAttribute(bounds, side) ?? 0, isRange),
  )
  return { isRange, preceding, following, bounds }
}

function readOffset(value: Value, isRange: boolean): Offset {
  if (typeof value === 'number' && value >= 0 && (isRange || Number.isInteger(value))) return value
  if (!isRange && (value === 'unbounded' || value === 'inf')) return Infinity
  const duration = isRange && typeof value === 'string' ? parseDuration(value) : undefined
  if (duration) return duration
  const expected = isRange
    ? 'a number that is 0 or more, or an ISO 8601 duration'
    : "a count of rows or 'unbounded'"
  throw arangoError('BAD_PARAMETER', `a bound of WINDOW must be ${expected}`)
}

const shift = (position: number, offset: Offset, sign: number): number =>
  typeof offset === 'number'
    ? position + sign * offset
    : offset.reduce((time, [amount, unit]) => addUnits(time, sign * amount, unit), position)

/** A row starts with its range value and an input for each aggregate. The inputs are replaced by the results. */
export function* slideWindow(
  run: Run,
  frame: Frame,
  names: readonly AggregateName[],
  rows: Value[][],
): Generator<Value[]> {
  const positions = rows.map((row, number) => (frame.isRange ? row[0] : number))
  const tally = new Tally(run)
  let aggregators: Aggregator[] = []
  let start = -1
  let end = -1

  for (const [number, row] of rows.entries()) {
    const position = positions[number]
    if (typeof position !== 'number') {
      run.warn('QUERY_INVALID_ARITHMETIC_VALUE', 'the range value of WINDOW must be a number')
      yield [null, ...names.map(() => null), ...row.slice(1 + names.length)]
      continue
    }
    const low = shift(position, frame.preceding, -1)
    const high = shift(position, frame.following, 1)
    const first = firstWhere(number, (other) => isWithin(positions[other], low, Infinity))
    // While only the end of the frame moves on, as in a running total, the aggregates go on from where they are.
    if (first !== start || !isWithin(positions[end - 1], low, high)) {
      tally.release()
      aggregators = createAggregators(names, tally)
      start = end = first
    }
    for (; isWithin(positions[end], low, high); end++) {
      for (const [column, aggregator] of aggregators.entries())
        aggregator.add(rows[end]?.[1 + column] ?? null)
      run.spend(1)
    }
    yield [position, ...aggregators.map((aggregator) => aggregator.result()), ...row.slice(1 + names.length)]
  }
  tally.release()
}

const isWithin = (position: Value | undefined, low: number, high: number): boolean =>
  typeof position === 'number' && position >= low && position <= high

/** A binary search, for a test that holds at `last`. */
function firstWhere(last: number, holds: (position: number) => boolean): number {
  let [low, high] = [0, last]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (holds(middle)) high = middle
    else low = middle + 1
  }
  return low
}
