import { dayOfYear, daysInMonth, isLeapYear, isoWeekOf, quarterOf } from './calendar.js'

const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
)
const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ')

/** `local` shows the wall clock through its UTC methods; `time` is the instant. */
type Placeholder = (local: Date, time: number) => string | number

const padded =
  (width: number, read: Placeholder): Placeholder =>
  (local, time) =>
    String(read(local, time)).padStart(width, '0')

/** A letter gives the number, and the letter repeated gives it with leading zeros. */
const numeric = (letter: string, width: number, read: Placeholder): Record<string, Placeholder> => ({
  [letter]: read,
  [letter.repeat(width)]: padded(width, read),
})

const monthName = (local: Date): string => MONTHS[local.getUTCMonth()] ?? ''
const weekdayName = (local: Date): string => WEEKDAYS[local.getUTCDay()] ?? ''

const PLACEHOLDERS: Record<string, Placeholder> = {
  ...numeric('y', 4, (local) => local.getUTCFullYear()),
  ...numeric('m', 2, (local) => local.getUTCMonth() + 1),
  ...numeric('d', 2, (local) => local.getUTCDate()),
  ...numeric('h', 2, (local) => local.getUTCHours()),
  ...numeric('i', 2, (local) => local.getUTCMinutes()),
  ...numeric('s', 2, (local) => local.getUTCSeconds()),
  ...numeric('f', 3, (local) => local.getUTCMilliseconds()),
  ...numeric('x', 3, dayOfYear),
  ...numeric('k', 2, (local) => isoWeekOf(local).week),
  t: (_local, time) => time,
  z: (local, time) => wallClockText(local, time),
  w: (local) => local.getUTCDay(),
  yy: padded(2, (local) => local.getUTCFullYear() % 100),
  yyyyyy: (local) => `+${String(local.getUTCFullYear()).padStart(6, '0')}`,
  l: (local) => Number(isLeapYear(local)),
  q: quarterOf,
  a: daysInMonth,
  mmm: (local) => monthName(local).slice(0, 3),
  mmmm: monthName,
  www: (local) => weekdayName(local).slice(0, 3),
  wwww: weekdayName,
  '&': () => '',
  '%': () => '%',
}

const LONGEST_FIRST = Object.keys(PLACEHOLDERS).sort((a, b) => b.length - a.length)
const PLACEHOLDER = new RegExp(`%(${LONGEST_FIRST.join('|')}|)`, 'gi')

/** ISO 8601, with a `Z` only where the wall clock shows UTC. */
export const wallClockText = (local: Date, time: number): string =>
  local.getTime() === time ? local.toISOString() : local.toISOString().slice(0, -1)

export const formatDate = (format: string, local: Date, time: number): string =>
  format.replace(PLACEHOLDER, (_match, name: string) =>
    String(PLACEHOLDERS[name.toLowerCase()]?.(local, time) ?? ''),
  )
