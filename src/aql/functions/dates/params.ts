import { invalidArgument, type Param, Warning } from '../define.js'
import { isValidTime, type Unit, unitNamed } from './calendar.js'
import { parseDate } from './parse.js'
import { type TimeZone, timeZoneNamed } from './time-zone.js'

export const INVALID_DATE = new Warning('QUERY_INVALID_DATE_VALUE')

/** A timestamp or an ISO 8601 string, as milliseconds since 1970. */
export const date: Param<number> = {
  label: 'date',
  read(value) {
    if (typeof value === 'string') return parseDate(value) ?? INVALID_DATE
    return typeof value === 'number' && isValidTime(value) ? Math.trunc(value) : INVALID_DATE
  },
}

export const unit: Param<Unit> = {
  label: 'unit',
  read(value) {
    if (typeof value !== 'string') return invalidArgument('the unit must be a string')
    return unitNamed(value) ?? new Warning('QUERY_INVALID_DATE_VALUE', null, `unknown unit '${value}'`)
  },
}

export const timeZone: Param<TimeZone> = {
  label: 'timeZone',
  read: (value) =>
    typeof value === 'string' ? timeZoneNamed(value) : invalidArgument('the time zone must be a string'),
}

export const isoText = (time: number): string | Warning =>
  isValidTime(time) ? new Date(time).toISOString() : INVALID_DATE
