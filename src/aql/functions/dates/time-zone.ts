import { createRequire } from 'node:module'
import type Moment from 'moment-timezone'
import { arangoError } from '../../../values/errors.js'
import { memoize } from '../memoize.js'
import { DAY, GREGORIAN_CYCLE, MINUTE } from './calendar.js'

/** A stretch of time in which a zone keeps one offset. */
interface Period {
  readonly name: string
  readonly begin: number
  readonly end: number
  /** In milliseconds ahead of UTC. */
  readonly offset: number
  readonly isDaylightSaving: boolean
}

export interface TimeZone {
  periodAt(time: number): Period
}

// The database lists changes up to the year 2499. Later years repeat those 400 years before.
const LAST_LISTED = Date.UTC(2499, 0)

// Intl knows offsets, but neither abbreviations nor when a period begins and ends.
const database = (): typeof Moment.tz =>
  (createRequire(import.meta.url)('moment-timezone') as typeof Moment).tz

export const timeZoneNames = (): string[] => database().names()
export const timeZoneVersion = (): string => database().dataVersion

const ALWAYS_UTC: Period = {
  name: 'UTC',
  begin: -Infinity,
  end: Infinity,
  offset: 0,
  isDaylightSaving: false,
}
export const UTC: TimeZone = { periodAt: () => ALWAYS_UTC }

export const timeZoneNamed = memoize((name): TimeZone => {
  if (name === 'UTC') return UTC
  const zone = /^[A-Z][\w/+-]*$/i.test(name) && timeZoneNames().includes(name) ? database().zone(name) : null
  if (!zone) throw arangoError('BAD_PARAMETER', `unknown time zone '${name}'`)
  const periods = periodsOf(zone)
  const repeats = (periods.at(-1)?.begin ?? 0) > LAST_LISTED
  return {
    periodAt(time) {
      const shift = repeats
        ? Math.max(0, Math.ceil((time - LAST_LISTED) / GREGORIAN_CYCLE)) * GREGORIAN_CYCLE
        : 0
      const period = periods.find(({ end }) => time - shift < end) ?? ALWAYS_UTC
      return shift === 0 ? period : { ...period, begin: period.begin + shift, end: period.end + shift }
    },
  }
})

function periodsOf({ abbrs, untils, offsets }: Moment.MomentZone): Period[] {
  const offsetOf = (index: number): number => 0 - Math.round((offsets[index] ?? NaN) * MINUTE)
  return abbrs.map((name, index) => {
    const [begin, end, offset] = [untils[index - 1] ?? -Infinity, untils[index] ?? Infinity, offsetOf(index)]
    const isAheadOfNeighbours = offset > offsetOf(index - 1) && offset > offsetOf(index + 1)
    return { name, begin, end, offset, isDaylightSaving: isAheadOfNeighbours && end - begin < 366 * DAY }
  })
}

/** The wall clock at an instant, as if it were UTC. */
export const toLocal = (time: number, zone: TimeZone): number => time + zone.periodAt(time).offset

/** The instant of a wall clock time. One that a change repeats or skips takes the offset before the change. */
export function fromLocal(local: number, zone: TimeZone): number {
  const before = zone.periodAt(local - DAY)
  const after = zone.periodAt(local - before.offset)
  return local - after.offset >= after.begin ? local - after.offset : local - before.offset
}
