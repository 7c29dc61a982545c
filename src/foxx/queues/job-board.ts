import type { Database } from '../../backend/database.js'
import { allDocuments, queryRows, readDocument } from '../../backend/documents.js'
import { JOBS, QUEUES } from '../../backend/system-collections.js'
import { resultOf } from '../../backend/write-outcome.js'
import { arangoError } from '../../values/errors.js'
import { isDocumentKey } from '../../values/names.js'
import { LEASE_MS, type Lease } from './dispatcher.js'
import {
  DEFAULT_QUEUE,
  newJob,
  type Job,
  type JobChanges,
  type JobStatus,
  type NewJob,
  type ScriptName,
} from './job.js'

interface Queue {
  _key: string
  maxWorkers?: number
}

type Lessee = Pick<Job, '_key' | 'queue' | 'lease' | 'leaseUntil'>
type Candidate = Pick<Job, '_key' | 'delayUntil'>

const RUNNING = `FOR job IN _jobs FILTER job.status == 'progress'
  RETURN KEEP(job, '_key', 'queue', 'lease', 'leaseUntil')`

const FIRST_PENDING = `FOR job IN _jobs
  FILTER job.queue == @queue AND job.status == 'pending' AND job.heldFor == null
  SORT job.delayUntil LIMIT 1 RETURN KEEP(job, '_key', 'delayUntil')`

const MATCHING = `FOR job IN _jobs
  FILTER job.queue == @queue AND (@status == null OR job.status == @status)
  FILTER @type == null OR @type == (IS_OBJECT(job.type) ? KEEP(job.type, 'mount', 'name') : job.type)
  SORT job.delayUntil RETURN job._id`

const HELD = `FOR job IN _jobs FILTER job.status == 'pending' AND job.heldFor == @installation RETURN job._key`

/** The queues and jobs of one database, under the superuser's rights. */
export class JobBoard {
  #reportedTokens = ''

  constructor(
    private readonly database: () => Database,
    private readonly onDue: (time: number) => void,
  ) {}

  get db(): Database {
    return this.database()
  }

  hasQueue(name: string): boolean {
    return name === DEFAULT_QUEUE || this.#findQueue(name) !== undefined
  }

  /** Writes only what differs, since services call it each time that they are loaded. */
  saveQueue(name: string, maxWorkers?: number): void {
    const known = this.#findQueue(name)
    if (known && (maxWorkers === undefined || maxWorkers === known.maxWorkers)) return
    const queue = { _key: name, maxWorkers: maxWorkers ?? 1 }
    const overwriteMode = maxWorkers === undefined ? 'ignore' : 'update'
    resultOf(this.db.collection(QUEUES).insert([queue], { overwriteMode }))
    this.onDue(Date.now())
  }

  removeQueue(name: string): boolean {
    return this.#remove(QUEUES, name)
  }

  /** Gives the job's id. */
  add(job: NewJob): string {
    const { _id } = resultOf(this.db.collection(JOBS).insert([job], { overwriteMode: 'replace' }))
    // Inside a transaction this is early, but the claim then waits for the write lock.
    if (!job.heldFor) this.onDue(job.delayUntil)
    return _id
  }

  find(key: string): Job | undefined {
    const job = readDocument<Job>(this.db.collection(JOBS), key)
    // One that ArangoDB wrote may lack some counters.
    return job && { ...newJob(job), _key: job._key, _id: job._id }
  }

  ids(queue: string, status?: JobStatus, type?: ScriptName | string): string[] {
    return queryRows(this.db, MATCHING, { queue, status: status ?? null, type: type ?? null })
  }

  change(key: string, changes: JobChanges): void {
    const patch = { ...changes, _key: key, modified: Date.now() }
    resultOf(this.db.collection(JOBS).update([patch], { keepNull: false, mergeObjects: false }))
  }

  remove(key: string): boolean {
    return this.#remove(JOBS, key)
  }

  abort(key: string): void {
    this.#atomically(() => {
      const job = this.find(key)
      if (!job || job.status === 'complete') return
      this.change(key, { status: 'failed', failures: [...job.failures, { message: 'the job was aborted' }] })
    })
  }

  /** Gives a failed job all its attempts again. Its failures stay on record. */
  retry(key: string): void {
    const now = Date.now()
    this.#atomically(() => {
      const job = this.find(key)
      if (!job) throw arangoError('ARANGO_DOCUMENT_NOT_FOUND', `there is no job '${key}'`)
      if (job.status !== 'failed') throw arangoError('ARANGO_CONFLICT', `the job '${key}' has not failed`)
      this.change(key, { status: 'pending', delayUntil: now, runFailures: 0, interruptions: 0 })
    })
    this.onDue(now)
  }

  releaseHeld(installation: string | undefined): void {
    for (const key of this.#held(installation)) this.change(key, { heldFor: null })
  }

  discardHeld(installation: string | undefined): void {
    for (const key of this.#held(installation)) this.remove(key)
  }

  /**
   * The claim commits before the job starts. After a crash its lease runs out and the job is claimed
   * again, so a run may be repeated but is never lost.
   */
  claim({ id, live }: Lease): Job | undefined {
    return this.#atomically(() => {
      const now = Date.now()
      const running = queryRows<Lessee>(this.db, RUNNING)
      const abandoned = running.find(
        ({ lease, leaseUntil }) => (leaseUntil ?? 0) <= now && !live.includes(lease ?? ''),
      )
      const next = abandoned ?? this.#firstPending(running).find(({ delayUntil }) => !(delayUntil > now))
      const job = next && this.find(next._key)
      if (!job) return undefined
      const interruptions = (job.interruptions ?? 0) + (abandoned ? 1 : 0)
      const changes = { status: 'progress', lease: id, leaseUntil: now + LEASE_MS, interruptions } as const
      this.change(job._key, changes)
      return { ...job, ...changes }
    })
  }

  renew(leases: string[]): void {
    this.#atomically(() => {
      for (const { _key, lease } of queryRows<Lessee>(this.db, RUNNING)) {
        if (leases.includes(lease ?? '')) this.change(_key, { leaseUntil: Date.now() + LEASE_MS })
      }
    })
  }

  /** Ends a claim. Gives the job as it is now, or undefined if it was aborted or removed meanwhile. */
  settle({ _key, lease }: Job, changesOf: (job: Job) => JobChanges): Job | undefined {
    return this.#atomically(() => {
      const job = this.find(_key)
      if (job?.status !== 'progress' || job.lease !== lease) return undefined
      this.change(_key, { ...changesOf(job), lease: null, leaseUntil: null })
      return this.find(_key)
    })
  }

  /** Tells the dispatcher when the next claim can succeed. */
  report(): void {
    if (this.db.collection(JOBS).count() === 0) return
    const running = queryRows<Lessee>(this.db, RUNNING)
    // A live run's lease may be overdue while its renewal waits, and is not to be tried without pause.
    const expiries = running.map(({ leaseUntil }) => Math.max(leaseUntil ?? 0, Date.now() + 100))
    const time = Math.min(
      ...expiries,
      ...this.#firstPending(running).map(({ delayUntil }) => delayUntil || 0),
    )
    if (time < Infinity) this.onDue(time)
  }

  reportIfChanged(): void {
    const tokens = [JOBS, QUEUES].map((name) => this.db.changeToken(name)).join()
    if (tokens !== this.#reportedTokens) this.report()
    this.#reportedTokens = tokens
  }

  /** The next job of each queue that has a free worker, the earliest first. */
  #firstPending(running: Lessee[]): Candidate[] {
    const queues = allDocuments<Queue>(this.db.collection(QUEUES))
    if (!queues.some(({ _key }) => _key === DEFAULT_QUEUE))
      queues.push({ _key: DEFAULT_QUEUE, maxWorkers: 1 })
    return queues
      .filter(
        ({ _key, maxWorkers = 1 }) =>
          maxWorkers < 0 || running.filter(({ queue }) => queue === _key).length < maxWorkers,
      )
      .flatMap(({ _key }) => queryRows<Candidate>(this.db, FIRST_PENDING, { queue: _key }))
      .sort((a, b) => a.delayUntil - b.delayUntil)
  }

  #findQueue(name: string): Queue | undefined {
    return readDocument<Queue>(this.db.collection(QUEUES), name)
  }

  #held(installation: string | undefined): string[] {
    return this.db.collection(JOBS).count() === 0 ? [] : queryRows(this.db, HELD, { installation })
  }

  #remove(collection: string, key: string): boolean {
    return isDocumentKey(key) && !(this.db.collection(collection).remove([key])[0] instanceof Error)
  }

  #atomically<T>(action: () => T): T {
    return this.db.transactions.atomically([JOBS], action)
  }
}
