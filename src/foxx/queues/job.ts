import type { Value } from '../../values/value.js'
import { nextOccurrence, type CronTimes } from './cron.js'

export const DEFAULT_QUEUE = 'default'

/** Stands for `Infinity`, which JSON lacks, in counts and times. */
export const UNLIMITED = -1

const DEFAULT_BACK_OFF_MS = 1000
const MAX_KEPT_FAILURES = 100

export type JobStatus = 'pending' | 'progress' | 'complete' | 'failed'

export interface ScriptName {
  mount: string
  name: string
}

/** What `queue.push` takes as its first argument, and `queues.registerJobType` as its second. */
export interface JobType extends Partial<ScriptName> {
  execute?(data: unknown, id: string): unknown
  backOff?: unknown
  maxFailures?: unknown
  schema?: { validate(data: unknown): { error?: unknown; value: unknown } }
  preprocess?(data: unknown): unknown
}

/** A document of `_jobs`. Times are milliseconds since 1970, and functions are kept as their source. */
export interface Job {
  _key: string
  _id: string
  queue: string
  /** A script, or the name of a registered job type. */
  type: ScriptName | string
  data?: Value
  status: JobStatus
  created: number
  modified: number
  delayUntil: number
  runs: number
  /** The failures of the present run. */
  runFailures: number
  failures: Value[]
  maxFailures: number
  backOff?: number | string
  repeatTimes: number
  repeatUntil: number
  repeatDelay: number
  onSuccess?: string
  onFailure?: string
  runAsUser?: string
  /** The times of a job that a manifest's `schedules` made. */
  schedule?: CronTimes
  /** The installation whose commit the job waits for. */
  heldFor?: string | null
  lease?: string | null
  leaseUntil?: number | null
  /** How often the present run was cut short by the end of its thread or server. */
  interruptions?: number
}

export type JobChanges = Partial<Job>
export type NewJob = Omit<Job, '_key' | '_id'> & { _key?: string }

export function newJob(fields: Pick<Job, 'queue' | 'type'> & JobChanges): NewJob {
  const now = Date.now()
  return {
    status: 'pending',
    created: now,
    modified: now,
    delayUntil: now,
    runs: 0,
    runFailures: 0,
    failures: [],
    maxFailures: 0,
    repeatTimes: 0,
    repeatUntil: UNLIMITED,
    repeatDelay: 0,
    ...fields,
  }
}

/** A run has ended for good. The job is finished, or waits for its next one. */
export function afterRun(job: Job, status: 'complete' | 'failed', now: number): JobChanges {
  const runs = job.runs + 1
  const next = nextRunOf(job, runs, now)
  if (next === undefined) return { status, runs }
  return { status: 'pending', runs, runFailures: 0, interruptions: 0, delayUntil: next }
}

function nextRunOf(job: Job, runs: number, now: number): number | undefined {
  if (job.schedule) return nextOccurrence(job.schedule, now)
  const time = now + job.repeatDelay
  const hasRunsLeft = job.repeatTimes < 0 || runs <= job.repeatTimes
  return hasRunsLeft && (job.repeatUntil <= 0 || time <= job.repeatUntil) ? time : undefined
}

export const hasAttemptsLeft = (job: Job): boolean => job.maxFailures < 0 || job.runFailures < job.maxFailures

export const withFailure = (job: Job, failure: Value): JobChanges => ({
  runFailures: job.runFailures + 1,
  failures: [...job.failures, failure].slice(-MAX_KEPT_FAILURES),
})

export function exponentialBackOff({ backOff, runFailures }: Job): number {
  const base = typeof backOff === 'number' ? backOff : DEFAULT_BACK_OFF_MS
  return base * 2 ** Math.min(runFailures, 30)
}
