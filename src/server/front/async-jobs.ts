import type { JobOwner, JobState } from '../../api/server-control.js'
import type { HttpResponse } from '../../http/message.js'
import { failure } from '../../http/responses.js'
import { arangoError } from '../../values/errors.js'
import type { Settings } from '../options.js'
import { callWorker } from '../pool/calls.js'
import type { Pool } from '../pool/pool.js'
import type { RequestData } from '../protocol.js'

const MAX_STORED = 100_000

interface Job {
  readonly id: string
  readonly owner: JobOwner
  readonly createdAt: number
  readonly canceler: AbortController
  result?: HttpResponse
}

interface Waiting {
  job: Job
  request: RequestData
  thread: number | undefined
}

const stateOf = (job: Job): JobState => (job.result ? 'done' : 'pending')

const belongsTo = ({ owner }: Job, { user, database }: JobOwner): boolean =>
  owner.database === database && (user === undefined || owner.user === user)

/** The requests sent with `x-arango-async`. At most half the pool runs them, so that it stays responsive. */
export class AsyncJobs {
  readonly #stored = new Map<string, Job>()
  #waiting: Waiting[] = []
  #waitingBytes = 0
  #running = 0
  #lastId = Date.now()

  constructor(
    private readonly pool: Pool,
    private readonly settings: Settings,
  ) {}

  /** Answers as soon as the credentials are checked and the job is queued. */
  async accept(request: RequestData, thread: number | undefined, keep: boolean): Promise<HttpResponse> {
    const withoutBody = request.with(5, undefined) as RequestData
    const { owner, authenticated } = await callWorker(this.pool, 'admit', [withoutBody], {
      background: false,
    })
    const size = request[5]?.length ?? 0
    if (
      this.#waiting.length >= this.settings.maxQueueSize ||
      this.#waitingBytes + size > 2 * this.settings.maxBodySize ||
      (keep && this.#stored.size >= MAX_STORED)
    ) {
      throw arangoError('QUEUE_FULL', 'there are too many asynchronous jobs: wait, or delete stored results')
    }
    const job = { id: String(++this.#lastId), owner, createdAt: Date.now(), canceler: new AbortController() }
    // Reading a result needs credentials, so an anonymous client must not be able to pile them up.
    const isKept = keep && authenticated
    if (isKept) this.#stored.set(job.id, job)
    this.#waiting.push({ job, request, thread })
    this.#waitingBytes += size
    this.#startWaiting()
    return {
      status: 202,
      headers: { 'content-type': 'text/plain', ...(isKept && { 'x-arango-async-id': job.id }) },
    }
  }

  ids(owner: JobOwner, state: JobState, limit: number): string[] {
    const jobs = [...this.#stored.values()].filter((job) => belongsTo(job, owner) && stateOf(job) === state)
    return jobs.slice(0, limit).map((job) => job.id)
  }

  state(owner: JobOwner, id: string): JobState | undefined {
    const job = this.#find(owner, id)
    return job && stateOf(job)
  }

  takeResult(owner: JobOwner, id: string): HttpResponse | undefined {
    const result = this.#find(owner, id)?.result
    if (result) this.#stored.delete(id)
    return result
  }

  cancel(owner: JobOwner, id: string): boolean {
    const job = this.#find(owner, id)
    if (job && !job.result) job.canceler.abort()
    return job !== undefined
  }

  delete(owner: JobOwner, id: string): boolean {
    return this.#find(owner, id) !== undefined && this.#stored.delete(id)
  }

  deleteBefore(owner: JobOwner, time: number): void {
    for (const job of this.#stored.values()) {
      if (belongsTo(job, owner) && job.createdAt < time) this.#stored.delete(job.id)
    }
  }

  get isIdle(): boolean {
    return this.#running === 0
  }

  #find(owner: JobOwner, id: string): Job | undefined {
    const job = this.#stored.get(id)
    return job && belongsTo(job, owner) ? job : undefined
  }

  #startWaiting(): void {
    while (this.#running < Math.ceil(this.settings.maxWorkers / 2)) {
      const next = this.#waiting.shift()
      if (!next) return
      this.#waitingBytes -= next.request[5]?.length ?? 0
      this.#running++
      void this.#run(next).then(() => {
        this.#running--
        this.#startWaiting()
      })
    }
  }

  async #run({ job, request, thread }: Waiting): Promise<void> {
    const { signal } = job.canceler
    try {
      signal.throwIfAborted()
      job.result = await callWorker(this.pool, 'answerWhole', [request], { thread, signal })
    } catch (error) {
      job.result = failure(signal.aborted ? arangoError('REQUEST_CANCELED') : error)
    }
  }
}
