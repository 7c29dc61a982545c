import { sampleOf } from '../../api/routes/administration/statistics.js'
import { SYSTEM_DATABASE, type Backend } from '../../backend/backend.js'
import { SERVICES } from '../../backend/system-collections.js'
import { messageOf } from '../../values/errors.js'
import type { FrontPort } from './front-port.js'

const HISTORY = '_statisticsRaw'
const INTERVAL_MS = 10_000
const KEPT_SECONDS = 600

const REMOVE_OLD = `FOR sample IN ${HISTORY} FILTER sample.time < @time REMOVE sample IN ${HISTORY}`

/**
 * Stores the server's statistics where monitoring services of `_system` read them. Without any service
 * there, nothing is written, so that an idle server leaves its disk alone.
 */
export function keepStatisticsHistory(backend: Backend, front: FrontPort): void {
  async function record(): Promise<void> {
    const db = backend.database(SYSTEM_DATABASE)
    if (db.collection(SERVICES).count() === 0) return
    const sample = sampleOf(await front.control.figures())
    db.transactions.atomically([HISTORY], () => {
      db.collection(HISTORY).insert([sample])
      db.queries.run({ query: REMOVE_OLD, bindVars: { time: sample.time - KEPT_SECONDS } })
    })
  }
  const report = (error: unknown): void =>
    front.log('debug', 'general', `no statistics stored: ${messageOf(error)}`)
  setInterval(() => void record().catch(report), INTERVAL_MS).unref()
}
