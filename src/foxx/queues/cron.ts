import type * as Croner from 'croner'
import { requireBundled } from '../../modules/bundled.js'

export interface CronTimes {
  cron: string
  timeZone?: string | undefined
}

/** The first time after the given one, in milliseconds. Throws for a bad pattern or time zone. */
export function nextOccurrence({ cron, timeZone = 'UTC' }: CronTimes, after: number): number | undefined {
  const { Cron } = requireBundled('croner') as typeof Croner
  return new Cron(cron, { timezone: timeZone }).nextRun(new Date(after))?.getTime()
}
