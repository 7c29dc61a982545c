import { Worker } from 'node:worker_threads'
import { messageOf } from '../../values/errors.js'
import { Mailbox } from '../mailbox.js'
import type { FromWorker, Notice, Reply, ToWorker, WorkerSetup } from '../protocol.js'
import { Tickets } from '../tickets.js'
import type { Channel, Task } from './task.js'

interface WorkerEvents {
  /** The worker may have room for more work. */
  onProgress(): void
  onNotice(notice: Notice, worker: PooledWorker): void
  onExit(worker: PooledWorker): void
}

const ENTRY = new URL('../worker/main.js', import.meta.url)

// A worker inherits Node's flags, and with this one it could not load a file.
const inheritsInputType = (): boolean => process.execArgv.some((flag) => flag.startsWith('--input-type'))

/** The front thread's end of one worker: what it was sent, and whether it is getting on with it. */
export class PooledWorker implements Channel {
  readonly thread: number
  readonly nodeThreadId: number
  readonly tasks = new Map<number, Task>()
  readonly exited: Promise<void>
  state: 'starting' | 'ready' | 'stopping' = 'starting'
  /** Why it ended, unless it was asked to stop. */
  fault: string | undefined
  /** When the ping was sent that it has not answered yet. */
  silentSince: number | undefined
  /** Found blocked with work waiting. It gets no more until it answers a ping. */
  stalled = false
  lastUsedAt = performance.now()

  readonly #worker: Worker
  readonly #tickets = new Tickets()
  readonly #mailbox = new Mailbox()
  readonly #outbox: ToWorker[] = []
  #claimedAtLastLook: number | undefined

  constructor(
    setup: Omit<WorkerSetup, 'cells' | 'mailbox'>,
    private readonly events: WorkerEvents,
  ) {
    this.thread = setup.thread
    this.#worker = new Worker(ENTRY, {
      workerData: {
        ...setup,
        cells: this.#tickets.buffer,
        mailbox: this.#mailbox.buffer,
      } satisfies WorkerSetup,
      resourceLimits: { maxOldGenerationSizeMb: setup.settings.workerMemory },
      ...(inheritsInputType() && { execArgv: [] }),
    })
    this.nodeThreadId = this.#worker.threadId
    this.#worker.on('message', (message: FromWorker) => {
      this.collect()
      this.#receive(message)
    })
    this.#worker.on('error', (error) => (this.fault ??= messageOf(error)))
    this.exited = new Promise((resolve) => {
      this.#worker.once('exit', (code) => {
        if (this.state !== 'stopping') this.fault ??= `it exited with code ${code}`
        this.collect()
        events.onExit(this)
        resolve()
      })
    })
  }

  get backlog(): number {
    return this.#tickets.backlog
  }

  /** Lower is better. A worker that holds a cursor is best kept free for that cursor's requests. */
  get load(): number {
    return this.backlog + (this.#tickets.running ? 1 : 0) + (this.#tickets.retained ? 0.5 : 0)
  }

  get retained(): boolean {
    return this.#tickets.retained
  }

  post(message: ToWorker): void {
    if (this.#outbox.push(message) === 1) setImmediate(this.#flush)
  }

  /** Waking a thread costs more than a request's whole way here, so one message carries all of a turn. */
  readonly #flush = (): void => this.#worker.postMessage(this.#outbox.splice(0))

  send(task: Task): void {
    const ticket = this.#tickets.issue()
    this.post(['work', ticket, task.thread === this.thread, task.work])
    this.tasks.set(ticket, task)
    this.lastUsedAt = task.createdAt
  }

  /** Passes on the responses in its mailbox, which it may be too blocked to announce. */
  collect(): void {
    for (let reply = this.#mailbox.take(); reply; reply = this.#mailbox.take()) this.#finish(reply)
  }

  /** Takes back the work that it has not started. */
  takeBack(): Task[] {
    const taken: Task[] = []
    for (const ticket of this.#tickets.revoke()) {
      const task = this.tasks.get(ticket)
      if (task) taken.push(task)
      this.tasks.delete(ticket)
    }
    return taken
  }

  /** Whether work was waiting at the last look, and none has been started since. */
  looksBlocked(): boolean {
    const previous = this.#claimedAtLastLook
    this.#claimedAtLastLook = this.backlog > 0 ? this.#tickets.claimed : undefined
    return previous !== undefined && previous === this.#claimedAtLastLook
  }

  ping(): void {
    if (this.silentSince !== undefined) return
    this.silentSince = performance.now()
    this.post(['ping'])
  }

  /** Lets it close its connections and end. */
  stop(): void {
    this.state = 'stopping'
    this.post(['stop'])
  }

  terminate(fault: string): void {
    this.state = 'stopping'
    this.fault ??= fault
    void this.#worker.terminate()
  }

  #finish(reply: Reply): void {
    this.tasks.get(reply[1])?.receive(reply, this)
    this.tasks.delete(reply[1])
    // Finishing work is a sign of life too, while a ping waits behind more of it.
    if (this.silentSince !== undefined) this.silentSince = performance.now()
  }

  #receive(message: FromWorker): void {
    switch (message[0]) {
      case 'response':
      case 'outcome':
      case 'end':
        this.#finish(message)
        break
      case 'mail':
        break
      case 'stream':
      case 'chunk': {
        const task = this.tasks.get(message[1])
        if (task) task.receive(message, this)
        else this.post(['cancel', message[1]])
        break
      }
      case 'ready':
        if (this.state === 'starting') this.state = 'ready'
        this.lastUsedAt = performance.now()
        break
      case 'pong':
        this.silentSince = undefined
        this.stalled = false
        break
      default:
        return this.events.onNotice(message, this)
    }
    this.events.onProgress()
  }
}
