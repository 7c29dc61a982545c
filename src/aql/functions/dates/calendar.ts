export const SECOND = 1000
export const MINUTE = 60 * SECOND
export const HOUR = 60 * MINUTE
export const DAY = 24 * HOUR
const YEAR = 365.2425 * DAY

/** The calendar repeats itself after this time, weekdays included. */
export const GREGORIAN_CYCLE = 146097 * DAY

const EARLIEST = -62167219200000
const LATEST = 253402300799999

export const isValidTime = (time: number): boolean => time >= EARLIEST && time <= LATEST

/** The length of each unit; for years and months, the average. */
export const UNIT_LENGTHS = {
  year: YEAR,
  month: YEAR / 12,
  week: 7 * DAY,
  day: DAY,
  hour: HOUR,
  minute: MINUTE,
  second: SECOND,
  millisecond: 1,
} as const

export type Unit = keyof typeof UNIT_LENGTHS

const SHORT_NAMES: Record<string, Unit> = {
  y: 'year',
  m: 'month',
  w: 'week',
  d: 'day',
  h: 'hour',
  i: 'minute',
  s: 'second',
  f: 'millisecond',
  ms: 'millisecond',
}

const UNITS = new Map(
  Object.entries(SHORT_NAMES).flatMap(([short, unit]) =>
    [short, unit, `${unit}s`].map((name) => [name, unit] as const),
  ),
)

export const unitNamed = (name: string): Unit | undefined => UNITS.get(name.toLowerCase())

/** The units in the order of `componentsOf` and `fromComponents`. */
export const COMPONENTS: readonly Unit[] = ['year', 'month', 'day', 'hour', 'minute', 'second', 'millisecond']

export const componentsOf = (date: Date): number[] => [
  date.getUTCFullYear(),
  date.getUTCMonth() + 1,
  date.getUTCDate(),
  date.getUTCHours(),
  date.getUTCMinutes(),
  date.getUTCSeconds(),
  date.getUTCMilliseconds(),
]

/** A component beyond its range carries into the next larger one. */
export function fromComponents(components: readonly number[]): number {
  const [year = 0, month = 1, day = 1, hour = 0, minute = 0, second = 0, millisecond = 0] = components
  // Date.UTC reads the years 0 to 99 as 1900 to 1999.
  return Date.UTC(year + 400, month - 1, day, hour, minute, second, millisecond) - GREGORIAN_CYCLE
}

export function addUnits(time: number, amount: number, unit: Unit): number {
  if (unit !== 'year' && unit !== 'month') return time + Math.trunc(amount * UNIT_LENGTHS[unit])
  const months = unit === 'year' ? amount * 12 : amount
  const date = new Date(time)
  return (
    date.setUTCMonth(date.getUTCMonth() + Math.trunc(months)) + Math.trunc((months % 1) * UNIT_LENGTHS.month)
  )
}

export const dayOfYear = (date: Date): number =>
  Math.floor((date.getTime() - fromComponents([date.getUTCFullYear()])) / DAY) + 1

export const daysInMonth = (date: Date): number =>
  new Date(fromComponents([date.getUTCFullYear(), date.getUTCMonth() + 2, 0])).getUTCDate()

export function isLeapYear(date: Date): boolean {
  const year = date.getUTCFullYear()
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0)
}

export const quarterOf = (date: Date): number => Math.floor(date.getUTCMonth() / 3) + 1

/** A week belongs to the year of its Thursday. */
export function isoWeekOf(date: Date): { week: number; year: number } {
  const thursday = new Date(date.getTime() + (4 - (date.getUTCDay() || 7)) * DAY)
  return { week: Math.ceil(dayOfYear(thursday) / 7), year: thursday.getUTCFullYear() }
}
