import type { RequestListener } from 'node:http'
import { resolve } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'
import type { ServerControl } from '../api/server-control.js'
import { SYSTEM_DATABASE } from '../backend/backend.js'
import { JobDispatcher } from '../foxx/queues/dispatcher.js'
import { Turnstiles } from '../foxx/turnstiles.js'
import { startTaskScheduler } from '../modules/tasks/scheduler.js'
import { arangoError, messageOf } from '../values/errors.js'
import type { Log } from '../values/log.js'
import { AsyncJobs } from './front/async-jobs.js'
import { createControl } from './front/control.js'
import { Figures } from './front/figures.js'
import { Intake } from './front/intake.js'
import { listen, originOf, type Listener, type ListenOptions } from './front/listener.js'
import { LogBook } from './front/log-book.js'
import { resolveSettings, type MountOptions, type ServerOptions, type Settings } from './options.js'
import { callWorker } from './pool/calls.js'
import { Pool } from './pool/pool.js'
import type { Channel } from './pool/task.js'
import { outcomeOf, type Notice } from './protocol.js'
import { settleRootPassword, type StoredPassword } from './root-password.js'
import { openStorage, type Storage } from './storage.js'
import { LoginThrottle } from './worker/login-throttle.js'

/** One instance, as the front thread sees it: its data, its pool of workers and its sockets. */
export class Server {
  readonly settings: Settings
  readonly storage: Storage
  readonly pool: Pool
  readonly log: Log
  readonly queuedJobs: JobDispatcher
  /** Root's password, if the server made it. */
  storedPassword: StoredPassword | undefined

  readonly #jobs: AsyncJobs
  readonly #intake: Intake
  readonly #control: ServerControl
  readonly #listeners: Listener[] = []
  readonly #stopTasks: () => void
  #closing: Promise<void> | undefined

  /** Resolves when a worker is ready and root exists. */
  static async start(options: ServerOptions = {}): Promise<Server> {
    const server = new Server(options)
    try {
      await server.prepareRoot(options.rootPassword, (password) =>
        callWorker(server.pool, 'ensureRoot', [password]),
      )
    } catch (error) {
      await server.close()
      throw error
    }
    return server
  }

  /** Opens the data. Workers start when the first work comes. */
  constructor(options: ServerOptions) {
    const settings = (this.settings = resolveSettings(options))
    const logBook = new LogBook(settings.logLevel, options.onLog)
    const log = (this.log = logBook.log)
    this.storage = openStorage(options, settings, log)
    const pool = (this.pool = new Pool({
      setup: {
        settings,
        storage: this.storage.handle,
        loginFailures: LoginThrottle.allocate(),
        turnstiles: Turnstiles.allocate(),
        endpoint: undefined,
      },
      log,
      onNotice: (notice, worker) => this.#onNotice(notice, worker),
    }))
    const figures = new Figures()
    const jobs = (this.#jobs = new AsyncJobs(pool, settings))
    this.#intake = new Intake(settings, pool, figures, jobs)
    const shutDown = options.onShutdown ?? ((): void => void this.close())
    this.#control = createControl({ pool, figures, logBook, jobs, shutDown })
    this.queuedJobs = new JobDispatcher(
      {
        runNextJob: (...args) => callWorker(pool, 'runNextJob', args),
        renewLeases: (...args) => callWorker(pool, 'renewLeases', args),
        onError: (error) => log('error', 'general', `running a queued job failed: ${messageOf(error)}`),
      },
      // Jobs must leave room in the pool for requests.
      Math.ceil(settings.maxWorkers / 2),
    )
    this.#stopTasks = startTaskScheduler(this.storage.handle.scratchFolder, (task) =>
      this.#inBackground(() => callWorker(pool, 'runTask', [task])),
    )
  }

  /** For a Node HTTP server of one's own. Its first request tells where services can call themselves. */
  readonly handler: RequestListener = (request, response) => {
    this.pool.endpoint ??= originOf(request.socket)
    this.#intake.handle(request, response)
  }

  async prepareRoot(
    password: string | undefined,
    ensureRoot: (password?: string) => Promise<boolean> | boolean,
  ): Promise<void> {
    if (!this.settings.authentication) await ensureRoot()
    else this.storedPassword = await settleRootPassword(this.storage.handle.folder, password, ensureRoot)
  }

  /** Installs the service in the folder, or upgrades it if it has changed. */
  mount(
    mount: string,
    folder: string,
    { database = SYSTEM_DATABASE, ...options }: MountOptions = {},
  ): Promise<void> {
    return callWorker(this.pool, 'mountFolder', [database, mount, resolve(folder), options])
  }

  async listen(options: ListenOptions = {}): Promise<{ url: string; port: number }> {
    const listener = await listen(options, this.#intake, this.log)
    if (this.#closing) {
      await listener.close(0)
      throw arangoError('SHUTTING_DOWN', 'the server is closed')
    }
    this.#listeners.push(listener)
    this.pool.endpoint ??= listener.url
    this.pool.start()
    return { url: listener.url, port: listener.port }
  }

  /** Refuses new requests, lets the running ones finish for up to `drainTimeout`, and frees everything. */
  close(beforeStorageCloses?: () => void): Promise<void> {
    return (this.#closing ??= this.#close(beforeStorageCloses))
  }

  async #close(beforeStorageCloses?: () => void): Promise<void> {
    this.#intake.draining = true
    this.#stopTasks()
    this.queuedJobs.stop()
    const deadline = performance.now() + this.settings.drainTimeout * 1000
    while (!(this.pool.isIdle && this.#jobs.isIdle) && performance.now() < deadline) await delay(10)
    await this.pool.close()
    const secondsLeft = (deadline - performance.now()) / 1000
    await Promise.all(this.#listeners.map((listener) => listener.close(secondsLeft)))
    beforeStorageCloses?.()
    this.storage.close()
  }

  #onNotice(notice: Notice, worker: Channel): void {
    switch (notice[0]) {
      case 'log':
        return this.log(notice[1], notice[2], notice[3])
      case 'job-due':
        return this.queuedJobs.jobDue(notice[1], notice[2])
      case 'ask': {
        const [, id, name, args] = notice
        const answer = this.#control[name] as (...args: unknown[]) => unknown
        void outcomeOf(() => answer(...args)).then((outcome) => worker.post(['answer', id, outcome]))
      }
    }
  }

  async #inBackground(work: () => Promise<void>): Promise<void> {
    if (this.#closing) return
    await work().catch((error) => this.log('error', 'general', `background work failed: ${messageOf(error)}`))
  }
}
