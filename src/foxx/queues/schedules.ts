import { queryRows } from '../../backend/documents.js'
import { JOBS } from '../../backend/system-collections.js'
import { sha256 } from '../../values/hash.js'
import type { ScheduleDefinition } from '../manifest/types.js'
import { nextOccurrence } from './cron.js'
import type { JobBoard } from './job-board.js'
import { newJob } from './job.js'

const SCHEDULED = `FOR job IN _jobs FILTER job.schedule != null AND job.type.mount == @mount RETURN job._key`

/**
 * Keeps one job for each schedule of a service. The key is made from the whole definition, so a schedule
 * that an upgrade leaves alone keeps its job, and a run that is due is not lost.
 */
export function syncSchedules(
  board: JobBoard,
  mount: string,
  schedules: Record<string, ScheduleDefinition> = {},
): void {
  const { db } = board
  const obsolete = new Set(db.collection(JOBS).count() > 0 ? queryRows<string>(db, SCHEDULED, { mount }) : [])
  for (const [name, definition] of Object.entries(schedules)) {
    const { cron, timeZone, script, queue, data } = definition
    const digest = sha256(JSON.stringify([mount, name, definition]))
    const _key = `schedule-${digest.slice(0, 16)}`
    const delayUntil = nextOccurrence(definition, Date.now())
    if (obsolete.delete(_key) || delayUntil === undefined) continue
    board.saveQueue(queue)
    board.add(
      newJob({ _key, queue, type: { mount, name: script }, data, delayUntil, schedule: { cron, timeZone } }),
    )
  }
  for (const key of obsolete) board.remove(key)
}
