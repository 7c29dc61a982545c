import { fromComponents, HOUR, isValidTime, MINUTE, type Unit } from './calendar.js'

const DATE_TIME =
  /^\+?(\d{1,6})(?:-(\d\d?)(?:-(\d\d?))?)?(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:\.(\d+))?)?(?:([+-])(\d\d?):?(\d\d)|Z)?|Z)?$/i
const DURATION =
  /^P(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)W)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)(?:\.(\d+))?S)?)?$/i
const DURATION_UNITS: readonly Unit[] = [
  'year',
  'month',
  'week',
  'day',
  'hour',
  'minute',
  'second',
  'millisecond',
]

const millisecondsOf = (fraction = ''): number => Number(fraction.slice(0, 3).padEnd(3, '0'))

/** Reads an ISO 8601 date, which may be partial. A day that the month lacks carries into the next month. */
export function parseDate(text: string): number | undefined {
  const match = DATE_TIME.exec(text.trim())
  if (!match) return undefined
  const part = (group: number, absent = 0): number => Number(match[group] ?? absent)
  const [month, day, hour, minute, second] = [part(2, 1), part(3, 1), part(4), part(5), part(6)]
  const millisecond = millisecondsOf(match[7])
  const isEndOfDay = hour === 24 && minute + second + millisecond === 0
  if (month < 1 || month > 12 || day < 1 || day > 31) return undefined
  if ((hour > 23 && !isEndOfDay) || minute > 59 || second > 59 || part(9) > 23 || part(10) > 59)
    return undefined
  const offset = (match[8] === '-' ? -1 : 1) * (part(9) * HOUR + part(10) * MINUTE)
  const time = fromComponents([part(1), month, day, hour, minute, second, millisecond]) - offset
  return isValidTime(time) ? time : undefined
}

export type Duration = readonly (readonly [amount: number, unit: Unit])[]

/** Reads an ISO 8601 duration such as `P1Y2M3DT4H`. */
export function parseDuration(text: string): Duration | undefined {
  const match = DURATION.exec(text)
  if (!match || !/\d/.test(text)) return undefined
  const [years = 0, months = 0, ...others] = match.slice(1, -1).map((digits) => Number(digits ?? 0))
  // Years and months move together, so that a missing 29 February in between changes nothing.
  const amounts = [0, years * 12 + months, ...others, millisecondsOf(match[8])]
  return DURATION_UNITS.map((unit, index) => [amounts[index] ?? 0, unit])
}
