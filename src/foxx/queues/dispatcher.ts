import { randomUUID } from 'node:crypto'
import { LONGEST_TIMER_MS } from '../../values/time.js'

export const LEASE_MS = 9000

const RENEWAL_MS = LEASE_MS / 3
const RETRY_MS = 1000

export interface Lease {
  /** What a job that this run claims is marked with. */
  id: string
  /** The leases of the instance's other runs. Their jobs are not abandoned, whatever the clock says. */
  live: string[]
}

/** Each call goes to some thread's `Foxx`. */
interface JobWorkers {
  runNextJob(database: string, lease: Lease): Promise<void>
  renewLeases(database: string, leases: string[]): Promise<void>
  onError(error: unknown): void
}

/**
 * Starts the jobs of one instance on time. It lives on a thread that never blocks, because a synchronous
 * job can neither renew its own lease nor notice that another job is due. Threads report times to it, and
 * each run reports the next one, so it never reads the database.
 */
export class JobDispatcher {
  readonly #timers = new Map<string, { time: number; timer: NodeJS.Timeout }>()
  /** Databases that have a due job and wait for a free run, in order of arrival. */
  readonly #waiting = new Set<string>()
  /** The database of each run, by its lease. */
  readonly #runs = new Map<string, string>()
  readonly #renewing = new Set<string>()
  #renewal: NodeJS.Timeout | undefined
  #isStopped = false

  constructor(
    private readonly workers: JobWorkers,
    private readonly maxRuns: number,
  ) {}

  jobDue(database: string, time: number): void {
    const known = this.#timers.get(database)
    if (this.#isStopped || (known && known.time <= time)) return
    clearTimeout(known?.timer)
    const timer = setTimeout(
      () => {
        this.#timers.delete(database)
        this.#waiting.add(database)
        this.#startRuns()
      },
      Math.min(Math.max(time - Date.now(), 0), LONGEST_TIMER_MS),
    )
    this.#timers.set(database, { time, timer: timer.unref() })
  }

  /** Starts no more jobs. Those that are running keep their leases. */
  stop(): void {
    this.#isStopped = true
    for (const { timer } of this.#timers.values()) clearTimeout(timer)
    this.#waiting.clear()
  }

  #startRuns(): void {
    for (const database of this.#waiting) {
      if (this.#runs.size >= this.maxRuns) return
      this.#waiting.delete(database)
      void this.#run(database)
    }
  }

  async #run(database: string): Promise<void> {
    const lease = { id: randomUUID(), live: [...this.#runs.keys()] }
    this.#runs.set(lease.id, database)
    this.#renewal ??= setInterval(() => this.#renewAll(), RENEWAL_MS).unref()
    try {
      await this.workers.runNextJob(database, lease)
    } catch (error) {
      if (!this.#isStopped) this.workers.onError(error)
      this.jobDue(database, Date.now() + RETRY_MS)
    }
    this.#runs.delete(lease.id)
    this.#startRuns()
    if (this.#runs.size > 0) return
    clearInterval(this.#renewal)
    this.#renewal = undefined
  }

  #renewAll(): void {
    for (const database of new Set(this.#runs.values())) {
      if (this.#renewing.has(database)) continue
      this.#renewing.add(database)
      void this.workers
        .renewLeases(database, [...this.#runs.keys()])
        .catch((error: unknown) => this.#isStopped || this.workers.onError(error))
        .finally(() => this.#renewing.delete(database))
    }
  }
}
