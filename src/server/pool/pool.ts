import { availableParallelism } from 'node:os'
import type { ServerFigures } from '../../api/server-control.js'
import { arangoError, type ArangoError } from '../../values/errors.js'
import type { Log } from '../../values/log.js'
import { SPARE_WORKERS, type Settings } from '../options.js'
import type { Notice, WorkerSetup } from '../protocol.js'
import { collisionsOf, isReserved, release } from '../storage.js'
import { PooledWorker } from './pooled-worker.js'
import { isNested, mayWrite, type Channel, type Task } from './task.js'
import { WriteRush } from './write-rush.js'

/** How much work may be posted to one worker ahead of time. */
const MAX_BACKLOG = 32
/** Work that waits behind a blocked worker moves to another after one or two of these. */
const REBALANCE_MS = 4
/**
 * Another worker is started when this many rebalancings in a row have found all blocked. That is a tenth of
 * a second, and longer on a machine so busy that the workers only seem blocked.
 */
const GROW_AFTER_LOOKS = 25
/** In a rush of writes, each checkpoint blocks all writers for longer than that, and more would only wait too. */
const GROW_FOR_WRITERS_AFTER_LOOKS = 150
const SUPERVISE_MS = 250
const STOP_GRACE_MS = 5000

interface PoolOptions {
  setup: Omit<WorkerSetup, 'thread' | 'cells' | 'mailbox'>
  log: Log
  onNotice(notice: Notice, worker: Channel): void
}

const unavailable = (message: string): ArangoError => arangoError('HTTP_SERVICE_UNAVAILABLE', message)

const callToItself = (): ArangoError =>
  arangoError(
    'DEADLOCK',
    'a handler cannot use its own stream transaction or cursor through a blocking call to its server',
    { status: 409 },
  )

/** Gives work to worker threads. It starts them when work first comes, and replaces those that fail. */
export class Pool {
  /** Seconds that the work given out last had waited. */
  queueTime = 0

  readonly #settings: Settings
  readonly #writeRush = new WriteRush()
  #workers: PooledWorker[] = []
  #queue: Task[] = []
  #rebalancing: NodeJS.Timeout | undefined
  #supervising: NodeJS.Timeout | undefined
  #looksAllBlocked = 0
  #closed = false
  #replaced = 0
  #rejected = 0

  constructor(private readonly options: PoolOptions) {
    this.#settings = options.setup.settings
  }

  submit(task: Task): void {
    if (this.#closed) return task.fail(arangoError('SHUTTING_DOWN'))
    this.start()
    const addressee = this.#addressee(task)
    if (addressee && addressee.nodeThreadId === task.caller) return task.fail(callToItself())
    const worker = addressee ?? (this.#queue.length === 0 ? this.#choose(task) : undefined)
    if (worker && worker.backlog < Math.max(this.#settings.maxQueueSize, MAX_BACKLOG)) {
      this.queueTime = 0
      worker.send(task)
    } else if (addressee || this.#isFullFor(task)) {
      this.#rejected++
      task.fail(arangoError('QUEUE_FULL', 'the server is overloaded: its queue is full'))
    } else if (isNested(task)) {
      this.#queue.unshift(task)
    } else {
      this.#queue.push(task)
    }
    this.#scheduleRebalance()
  }

  start(): void {
    if (this.#supervising || this.#closed) return
    this.#supervising = setInterval(() => this.#supervise(), SUPERVISE_MS).unref()
    for (let count = 0; count < this.#settings.workers; count++) this.#spawn()
  }

  /** Work that has begun is stopped only if it has its worker to itself. Otherwise it runs to its end. */
  cancel(task: Task): void {
    const worker = this.#workers.find((candidate) => [...candidate.tasks.values()].includes(task))
    if (worker) this.#requeue(worker.takeBack())
    if (this.#queue.includes(task)) {
      this.#queue = this.#queue.filter((other) => other !== task)
      task.fail(arangoError('REQUEST_CANCELED'))
    } else if (worker?.tasks.size === 1 && !worker.retained) {
      worker.terminate('its job was canceled')
    }
  }

  /** The origin at which services reach their own server. */
  get endpoint(): string | undefined {
    return this.options.setup.endpoint
  }

  set endpoint(url: string | undefined) {
    this.options.setup.endpoint = url
    for (const worker of this.#workers) worker.post(['endpoint', url])
  }

  /** Whether no work is waiting or running, streams aside. */
  get isIdle(): boolean {
    const running = this.#workers.flatMap((worker) => [...worker.tasks.values()])
    return this.#queue.length === 0 && running.every((task) => task.streaming)
  }

  figures(): ServerFigures['workers'] {
    return {
      running: this.#workers.length,
      busy: this.#workers.filter((worker) => worker.tasks.size > 0).length,
      queued: this.#workers.reduce((sum, worker) => sum + worker.backlog, this.#queue.length),
      replaced: this.#replaced,
      rejected: this.#rejected,
    }
  }

  async close(): Promise<void> {
    this.#closed = true
    clearInterval(this.#supervising)
    clearTimeout(this.#rebalancing)
    this.#failQueue(arangoError('SHUTTING_DOWN'))
    await Promise.all(this.#workers.map((worker) => this.#retire(worker)))
  }

  #isFullFor(task: Task): boolean {
    // Each blocked worker can add one nested request, so those have room of their own.
    const room = this.#settings.maxQueueSize + (isNested(task) ? this.#settings.maxWorkers : 0)
    return !task.background && this.#queue.length >= room
  }

  #addressee({ thread }: Task): PooledWorker | undefined {
    if (thread === undefined) return undefined
    return this.#workers.find((worker) => worker.thread === thread && worker.state === 'ready')
  }

  #limitFor(task: Task): number {
    return this.#settings.maxWorkers + (isNested(task) ? SPARE_WORKERS : 0)
  }

  #isOpen(worker: PooledWorker, task: Task): boolean {
    return (
      worker.state === 'ready' &&
      !worker.stalled &&
      worker.nodeThreadId !== task.caller &&
      !isReserved(this.options.setup.storage, worker.thread)
    )
  }

  /**
   * The workers beyond `workers` only stand in for blocked ones: more threads than cores would slow all
   * down. A tie goes to the older worker, so that the extra ones fall idle again.
   */
  #choose(task: Task): PooledWorker | undefined {
    let best: PooledWorker | undefined
    let bestLoad = MAX_BACKLOG
    let candidates = this.#settings.workers
    const count = Math.min(this.#workers.length, this.#limitFor(task))
    for (let index = 0; index < count && candidates > 0 && bestLoad > 0; index++) {
      const worker = this.#workers[index]!
      if (!this.#isOpen(worker, task)) continue
      candidates--
      const { load } = worker
      if (load < MAX_BACKLOG && this.#writeRush.isOn && mayWrite(task)) return worker
      if (load < bestLoad) {
        best = worker
        bestLoad = load
      }
    }
    return best
  }

  #sendQueued(): void {
    for (let task = this.#queue[0]; task; task = this.#queue[0]) {
      const worker = this.#choose(task)
      if (!worker) return
      this.#queue.shift()
      this.queueTime = (performance.now() - task.createdAt) / 1000
      worker.send(task)
      this.#scheduleRebalance()
    }
  }

  #requeue(tasks: Task[]): void {
    const movable: Task[] = []
    for (const task of tasks) {
      const addressee = this.#addressee(task)
      if (addressee) addressee.send(task)
      else movable.push(task)
    }
    const all = [...movable, ...this.#queue]
    this.#queue = [...all.filter((task) => isNested(task)), ...all.filter((task) => !isNested(task))]
    this.#scheduleRebalance()
  }

  #scheduleRebalance(): void {
    if (!this.#closed) this.#rebalancing ??= setTimeout(() => this.#rebalance(), REBALANCE_MS)
  }

  #rebalance(): void {
    this.#rebalancing = undefined
    // Before collecting: a worker that starts its last piece after that may leave a response unannounced.
    const hadBacklog = this.#workers.some((worker) => worker.backlog > 0)
    for (const worker of this.#workers) {
      worker.collect()
      if (worker.state !== 'ready' || worker.stalled || !worker.looksBlocked()) continue
      worker.stalled = true
      worker.ping()
      this.#requeue(worker.takeBack())
    }
    this.#sendQueued()
    this.#growIfBlocked()
    if (hadBacklog || this.#queue.length > 0) this.#scheduleRebalance()
  }

  #growIfBlocked(): void {
    const [first] = this.#queue
    const limit = first ? this.#limitFor(first) : 0
    const starting = this.#workers.filter((worker) => worker.state === 'starting').length
    const allBlocked = !this.#workers.slice(0, limit).some((worker) => first && this.#isOpen(worker, first))
    if (!first || !allBlocked || (starting > 0 && starting === this.#workers.length)) {
      this.#looksAllBlocked = 0
      return
    }
    const isRush = this.#writeRush.isOn && this.#queue.every(mayWrite)
    const patience = isRush ? GROW_FOR_WRITERS_AFTER_LOOKS : GROW_AFTER_LOOKS
    if (this.#workers.length > 0 && !isNested(first) && ++this.#looksAllBlocked < patience) return
    const wanted = Math.min(this.#queue.length, availableParallelism())
    if (starting < wanted && this.#workers.length < limit) this.#spawn()
  }

  #spawn(): void {
    let thread = 0
    while (this.#workers.some((worker) => worker.thread === thread)) thread++
    const worker = new PooledWorker(
      { ...this.options.setup, thread },
      {
        onProgress: () => {
          if (this.#queue.length === 0) return
          this.#looksAllBlocked = 0
          this.#sendQueued()
        },
        onNotice: (notice, sender) => this.options.onNotice(notice, sender),
        onExit: (ended) => this.#bury(ended),
      },
    )
    this.#workers.push(worker)
  }

  #bury(worker: PooledWorker): void {
    this.#workers = this.#workers.filter((other) => other !== worker)
    release(this.options.setup.storage, worker.thread)
    this.#requeue(worker.takeBack())
    const error = worker.fault
      ? unavailable(`the worker ended: ${worker.fault}`)
      : arangoError('SHUTTING_DOWN')
    for (const task of worker.tasks.values()) task.fail(error)
    if (this.#closed) return this.#failQueue(error)
    if (!worker.fault) return

    if (worker.state === 'starting') {
      this.options.log('error', 'threads', `a worker could not start: ${worker.fault}`)
      if (this.#workers.length === 0) this.#failQueue(unavailable(`no worker could start: ${worker.fault}`))
      return
    }
    this.options.log('warning', 'threads', `worker ${worker.thread} ended: ${worker.fault}`)
    this.#replaced++
    if (this.#workers.length < this.#settings.workers) this.#spawn()
  }

  #failQueue(error: ArangoError): void {
    for (const task of this.#queue.splice(0)) task.fail(error)
  }

  #supervise(): void {
    const now = performance.now()
    this.#writeRush.look(collisionsOf(this.options.setup.storage), now)
    if (this.#settings.requestTimeout > 0) this.#enforceTimeout(now)
    const ready = this.#workers.filter((worker) => worker.state === 'ready')
    if (ready.length <= this.#settings.workers || this.#queue.length > 0) return
    const idleBefore = now - this.#settings.workerIdleTimeout * 1000
    // Thread 0 stays, since it does the instance's periodic work.
    const idle = ready.findLast(
      (worker) =>
        worker.thread !== 0 && worker.tasks.size === 0 && !worker.retained && worker.lastUsedAt < idleBefore,
    )
    if (idle) void this.#retire(idle)
  }

  #enforceTimeout(now: number): void {
    const seconds = this.#settings.requestTimeout
    const deadline = now - seconds * 1000
    const isOverdue = (task: Task): boolean =>
      !task.background && !task.streaming && task.createdAt < deadline
    const giveUp = (task: Task): void => task.fail(unavailable(`the request took more than ${seconds} s`))

    this.#queue.filter(isOverdue).forEach(giveUp)
    this.#queue = this.#queue.filter((task) => !isOverdue(task))
    for (const worker of this.#workers) {
      if (worker.state !== 'ready') continue
      const isExcused = [...worker.tasks.values()].some((task) => task.background)
      if (isExcused && worker.silentSince !== undefined) worker.silentSince = now
      if ((worker.silentSince ?? now) < deadline)
        worker.terminate(`it was blocked for more than ${seconds} s`)
      else worker.ping()
      for (const [ticket, task] of worker.tasks) {
        if (!isOverdue(task)) continue
        worker.tasks.delete(ticket)
        giveUp(task)
      }
    }
  }

  async #retire(worker: PooledWorker): Promise<void> {
    const grace = setTimeout(() => worker.terminate('it did not stop in time'), STOP_GRACE_MS)
    const isBusy = [...worker.tasks.values()].some((task) => !task.streaming)
    if (isBusy) worker.terminate('the server is shutting down')
    else worker.stop()
    await worker.exited
    clearTimeout(grace)
  }
}
