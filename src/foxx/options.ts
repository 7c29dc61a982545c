import type { Backend } from '../backend/backend.js'
import type { ModuleHost } from '../modules/host.js'

export interface FoxxOptions {
  /** This thread's backend, under the superuser's rights. */
  backend: Backend
  host: ModuleHost
  /** Service files are kept at `<folder>/_db/<database>/<mount>/APP`. All threads get the same folder. */
  folder: string
  /** From `Turnstiles.allocate`. All threads get the same memory. */
  turnstiles: SharedArrayBuffer
  /** Whether a service may be installed from a URL or from `git:`. */
  allowRemoteSources?: boolean | undefined
  /** True on the one thread that checks all databases for jobs that nobody has reported. */
  looksForJobs: boolean
  /**
   * Tells the instance's `JobDispatcher` when a job of the database is due, in milliseconds since 1970.
   * Without it, queued jobs are stored but not run.
   */
  onJobDue?: ((database: string, time: number) => void) | undefined
  /** Called when this thread lets go of a service that was replaced, changed or removed. */
  onServiceRetired?: (() => void) | undefined
}
