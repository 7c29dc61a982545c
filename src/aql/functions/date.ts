import { toNumber } from '../../values/casts.js'
import type { Value, ValueObject } from '../../values/value.js'
import {
  addUnits,
  COMPONENTS,
  componentsOf,
  dayOfYear,
  daysInMonth,
  fromComponents,
  isLeapYear,
  isoWeekOf,
  isValidTime,
  quarterOf,
  SECOND,
  UNIT_LENGTHS,
  unitNamed,
} from './dates/calendar.js'
import { formatDate, wallClockText } from './dates/format.js'
import { date, INVALID_DATE, isoText, timeZone, unit } from './dates/params.js'
import { type Duration, parseDate, parseDuration } from './dates/parse.js'
import { fromLocal, type TimeZone, timeZoneNames, timeZoneVersion, toLocal, UTC } from './dates/time-zone.js'
import { defineFunctions, fn, type FunctionEntry, invalidArgument, READS_DATA, Warning } from './define.js'
import { any, flag, labelled, number, optional, string } from './params.js'

const optionalZone = optional(timeZone)
const localDate = (time: number, zone = UTC): Date => new Date(toLocal(time, zone))

const part = (read: (local: Date) => Value): FunctionEntry =>
  fn([date, optionalZone], (time, zone) => read(localDate(time, zone)))
const utcPart = (read: (utc: Date) => Value): FunctionEntry => fn([date], (time) => read(new Date(time)))

/** Takes one date, or from three to seven components. */
function converting(show: (time: number) => Value | Warning): FunctionEntry {
  const components = COMPONENTS.slice(1).map((name) => optional(labelled(name, any)))
  return fn([labelled('dateOrYear', any), ...components], (...args) => {
    const given = args.slice(0, COMPONENTS.length).filter((value) => value !== undefined) as Value[]
    const time = given.length === 1 ? date.read(given[0] ?? null) : timeOfComponents(given)
    return time instanceof Warning ? time : show(time)
  })
}

function timeOfComponents(values: Value[]): number | Warning {
  if (
    values.length < 3 ||
    values.some((value) => typeof value === 'boolean' || (value && typeof value === 'object'))
  ) {
    return invalidArgument('expected a date, or at least a year, a month and a day')
  }
  const components = values.map((value) => toNumber(value))
  const time = fromComponents(components)
  return components.every((component) => component >= 0) && isValidTime(time) ? time : INVALID_DATE
}

/** Takes an amount and a unit, or an ISO duration, and then a time zone. */
const shifting = (sign: 1 | -1): FunctionEntry =>
  fn(
    [date, labelled('amountOrDuration', any), optional(labelled('unit', any)), optionalZone],
    (time, amount, third, fourth) => {
      const isDuration = typeof amount === 'string' && (third === undefined || /^P/i.test(amount))
      const zone = isDuration && third !== undefined ? timeZone.read(third) : (fourth ?? UTC)
      if (zone instanceof Warning) return zone
      const duration = isDuration
        ? (parseDuration(amount) ?? INVALID_DATE)
        : durationOf(amount, third ?? null)
      if (duration instanceof Warning) return duration
      const local = duration.reduce(
        (sum, [count, name]) => addUnits(sum, sign * count, name),
        toLocal(time, zone),
      )
      return isoText(fromLocal(local, zone))
    },
  )

function durationOf(amount: Value, unitName: Value): Duration | Warning {
  const count = typeof amount === 'string' && amount.trim() !== '' ? Number(amount) : amount
  if (typeof count !== 'number' || Number.isNaN(count)) return invalidArgument('the amount must be a number')
  const name = unit.read(unitName)
  return name instanceof Warning ? name : [[count, name]]
}

function compare(
  time1: number,
  time2: number,
  first: string,
  last: Value = first,
  zone1 = UTC,
  zone2 = zone1,
): Value | Warning {
  const positionOf = (name: Value): number =>
    COMPONENTS.findIndex((known) => typeof name === 'string' && known === unitNamed(name))
  const [from, to] = [positionOf(first), positionOf(last ?? first)]
  if (from < 0 || to < from) return invalidArgument('expected a range of units, the larger one first')
  const [left, right] = [componentsOf(localDate(time1, zone1)), componentsOf(localDate(time2, zone2))]
  return left.every((component, index) => index < from || index > to || component === right[index])
}

function zoneDetails(time: number, zone: TimeZone): ValueObject {
  const { name, begin, end, offset, isDaylightSaving } = zone.periodAt(time)
  const boundary = (at: number): Value => (isValidTime(at) ? new Date(at).toISOString() : null)
  return {
    tzdb: timeZoneVersion(),
    zoneInfo: {
      name,
      begin: boundary(begin),
      end: boundary(end),
      dst: isDaylightSaving,
      offset: offset / SECOND,
    },
  }
}

export const dateFunctions = defineFunctions({
  DATE_ADD: shifting(1),
  DATE_COMPARE: fn(
    [date, date, labelled('fromUnit', string), optional(labelled('toUnit', any)), optionalZone, optionalZone],
    compare,
  ),
  DATE_DAY: part((local) => local.getUTCDate()),
  DATE_DAYOFWEEK: part((local) => local.getUTCDay()),
  DATE_DAYOFYEAR: part(dayOfYear),
  DATE_DAYS_IN_MONTH: part(daysInMonth),
  DATE_DIFF: fn(
    [date, date, unit, optional(labelled('asFloat', any)), optionalZone, optionalZone],
    (time1, time2, name, fourth = false, fifth, sixth) => {
      // `asFloat` may be left out before the time zones.
      const [zone1 = UTC, zone2 = zone1] =
        typeof fourth === 'string' ? [timeZone.read(fourth), fifth] : [fifth, sixth]
      if (
        zone1 instanceof Warning ||
        zone2 instanceof Warning ||
        typeof fourth === 'number' ||
        typeof fourth === 'object'
      ) {
        return invalidArgument('asFloat must be a boolean')
      }
      const difference = (toLocal(time2, zone2) - toLocal(time1, zone1)) / UNIT_LENGTHS[name]
      return fourth === true ? difference : Math.sign(difference) * Math.round(Math.abs(difference)) + 0
    },
  ),
  DATE_FORMAT: fn([date, labelled('format', string), optionalZone], (time, format, zone) =>
    formatDate(format, localDate(time, zone), time),
  ),
  DATE_HOUR: part((local) => local.getUTCHours()),
  DATE_ISO8601: converting(isoText),
  DATE_ISOWEEK: part((local) => isoWeekOf(local).week),
  DATE_ISOWEEKYEAR: part(isoWeekOf),
  DATE_LEAPYEAR: part(isLeapYear),
  DATE_LOCALTOUTC: fn([date, timeZone, flag('zoneInfo')], (local, zone, withDetails) => {
    const time = fromLocal(local, zone)
    const utc = isoText(time)
    return withDetails && typeof utc === 'string' ? { utc, ...zoneDetails(time, zone) } : utc
  }),
  DATE_MILLISECOND: utcPart((utc) => utc.getUTCMilliseconds()),
  DATE_MINUTE: part((local) => local.getUTCMinutes()),
  DATE_MONTH: part((local) => local.getUTCMonth() + 1),
  // Like stored data, the clock is never folded into a plan, yet an index may look its value up.
  DATE_NOW: fn([], () => Date.now(), READS_DATA),
  DATE_QUARTER: part(quarterOf),
  DATE_ROUND: fn([date, labelled('amount', number), unit, optionalZone], (time, amount, name, zone = UTC) => {
    if (amount < 1 || UNIT_LENGTHS[name] > UNIT_LENGTHS.day) return INVALID_DATE
    const bucket = Math.trunc(amount) * UNIT_LENGTHS[name]
    return isoText(fromLocal(Math.floor(toLocal(time, zone) / bucket) * bucket, zone))
  }),
  DATE_SECOND: utcPart((utc) => utc.getUTCSeconds()),
  DATE_SUBTRACT: shifting(-1),
  DATE_TIMESTAMP: converting((time) => time),
  DATE_TIMEZONE: fn([], () => new Intl.DateTimeFormat().resolvedOptions().timeZone),
  DATE_TIMEZONES: fn([], timeZoneNames),
  DATE_TRUNC: fn([date, unit, optionalZone], (time, name, zone = UTC) => {
    if (!COMPONENTS.includes(name)) return INVALID_DATE
    const kept = componentsOf(localDate(time, zone)).slice(0, COMPONENTS.indexOf(name) + 1)
    return isoText(fromLocal(fromComponents(kept), zone))
  }),
  DATE_UTCTOLOCAL: fn([date, timeZone, flag('zoneInfo')], (time, zone, withDetails) => {
    if (!isValidTime(toLocal(time, zone))) return INVALID_DATE
    const local = wallClockText(localDate(time, zone), time)
    return withDetails ? { local, ...zoneDetails(time, zone) } : local
  }),
  DATE_YEAR: part((local) => local.getUTCFullYear()),
  IS_DATESTRING: fn([any], (value) => typeof value === 'string' && parseDate(value) !== undefined),
})
