import type { ServerControl } from '../../api/server-control.js'
import type { Pool } from '../pool/pool.js'
import type { AsyncJobs } from './async-jobs.js'
import type { Figures } from './figures.js'
import type { LogBook } from './log-book.js'

interface FrontParts {
  pool: Pool
  figures: Figures
  logBook: LogBook
  jobs: AsyncJobs
  shutDown(this: void): void
}

/** The front thread's side of what workers ask it. */
export const createControl = ({ pool, figures, logBook, jobs, shutDown }: FrontParts): ServerControl => ({
  figures: async () => figures.report(pool.figures()),
  traffic: async (database, service) => figures.traffic(database, service),
  logEntries: async () => logBook.entries(),
  clearLog: async () => logBook.clear(),
  logLevels: async (changes) => logBook.changeLevels(changes),
  jobIds: async (owner, state, limit) => jobs.ids(owner, state, limit),
  jobState: async (owner, id) => jobs.state(owner, id),
  takeJobResult: async (owner, id) => jobs.takeResult(owner, id),
  cancelJob: async (owner, id) => jobs.cancel(owner, id),
  deleteJob: async (owner, id) => jobs.delete(owner, id),
  deleteJobs: async (owner, before) => jobs.deleteBefore(owner, before),
  shutDown: async () => shutDown(),
})
