import { SYSTEM_DATABASE, type Backend } from '../backend/backend.js'
import { databaseNotFound } from '../backend/refusals.js'
import { folderAt } from '../store/index.js'
import type { StoreFolder } from '../store/store.js'
import { BoundedMap } from '../values/bounded-map.js'
import { arangoError, isError } from '../values/errors.js'
import { EngineBackend } from './backend.js'
import type { DatabaseRecord } from './catalog/records.js'
import type { Schema } from './catalog/schema.js'
import { SYSTEM_RECORD } from './databases.js'
import { removeExpired } from './documents/expiry.js'
import { Monitor } from './monitor/index.js'
import { QueryCaches } from './query/position-source.js'
import { Session } from './session.js'
import type { EngineShare } from './share.js'
import { Shared } from './shared/index.js'
import { StreamRegistry } from './transactions/stream-registry.js'
import type { RequireModule } from './user-functions/index.js'
import { UserDirectory } from './users/directory.js'
import { Watchers } from './watchers.js'

const MAX_CACHED_USERS = 256

export interface ThreadOptions {
  /** Whether this thread takes turns at removing expired documents. */
  readonly housekeeping?: boolean
  /** Lets users who are not administrators write to the collections whose documents are run as code. */
  readonly allowUserJavascript?: boolean
  /** The `require` of user-defined AQL functions. */
  readonly requireModule?: RequireModule
  /** Wraps each call of one, so that the modules it requires act for the query's user. */
  readonly runUserFunction?: <T>(user: string | undefined, database: string, call: () => T) => T
  /** How much memory the thread may use for the attributes that queries read often. */
  readonly columnCacheBytes?: number
  /** Hears of a failure of housekeeping. */
  readonly onError?: (error: unknown) => void
}

/** What all users of one thread have in common. */
export class Engine {
  readonly shared: Shared
  readonly folder: StoreFolder
  readonly monitor: Monitor
  readonly queryCaches: QueryCaches
  readonly streams: StreamRegistry
  readonly watchers = new Watchers()
  readonly lockTimeout: number
  readonly system: Session
  readonly superuser: Backend
  readonly directory: UserDirectory
  /** Settles when the last call of `Backend.inTurn` has. */
  lastTurn: Promise<unknown> = Promise.resolve()
  readonly #sessions = new Map<string, Session>()
  readonly #backends = new BoundedMap<string, Backend>(MAX_CACHED_USERS)
  readonly #expiryTimer: NodeJS.Timeout | undefined
  #sessionsCheckedAgainst: Schema | undefined
  #isClosed = false

  constructor(
    share: EngineShare,
    readonly thread: number,
    readonly options: ThreadOptions,
  ) {
    this.folder = folderAt(share)
    this.shared = new Shared(share.memory, this.folder.isShared)
    this.monitor = new Monitor(share.monitor, thread)
    this.queryCaches = new QueryCaches(options.columnCacheBytes)
    this.streams = new StreamRegistry(share.streamIdleTimeout * 1000)
    this.lockTimeout = share.lockTimeout
    this.system = new Session(this, SYSTEM_RECORD)
    this.superuser = new EngineBackend(this, undefined)
    this.directory = new UserDirectory(
      this.superuser,
      (action) => this.system.within(undefined, action),
      options.allowUserJavascript ?? false,
    )
    const period = share.expiryInterval * 1000
    if (options.housekeeping) this.#expiryTimer = setInterval(() => this.#expire(period), period / 2).unref()
  }

  backendOf(user: string | undefined): Backend {
    if (user === undefined) return this.superuser
    let backend = this.#backends.get(user)
    if (!backend) this.#backends.set(user, (backend = new EngineBackend(this, user)))
    return backend
  }

  databaseNames(): string[] {
    return [SYSTEM_DATABASE, ...this.databases().keys()]
  }

  session(name: string): Session {
    if (name === SYSTEM_DATABASE) return this.system
    if (!this.databases().has(name)) this.system.catchUp()
    const record = this.databases().get(name)
    if (!record) throw databaseNotFound(name)
    let session = this.#sessions.get(name)
    if (!session) this.#sessions.set(name, (session = new Session(this, record)))
    return session
  }

  assertExists({ id, name }: DatabaseRecord): void {
    if (this.#isClosed) throw arangoError('SHUTTING_DOWN', 'the database has been closed')
    if (id !== SYSTEM_RECORD.id && this.databases().get(name)?.id !== id) throw databaseNotFound(name)
  }

  /** All but `_system`. Whatever this thread still holds of a dropped database is let go. */
  databases(): ReadonlyMap<string, DatabaseRecord> {
    const schema = this.system.latestSchema
    if (schema === this.#sessionsCheckedAgainst) return schema.databases
    this.#sessionsCheckedAgainst = schema
    for (const [name, session] of this.#sessions) {
      if (schema.databases.get(name)?.id === session.id) continue
      this.#sessions.delete(name)
      this.streams.abortAll(session)
      session.pool.drain()
    }
    return schema.databases
  }

  close(): void {
    this.#isClosed = true
    clearInterval(this.#expiryTimer)
    this.watchers.close()
    this.streams.close()
    for (const session of [...this.#sessions.values(), this.system]) {
      this.streams.abortAll(session)
      session.pool.close()
    }
    this.folder.close()
  }

  #expire(period: number): void {
    if (!this.shared.clock.takeExpiryTurn(period)) return
    const attempt = (action: () => void): void => {
      try {
        action()
      } catch (error) {
        if (!isError(error, 'LOCK_TIMEOUT')) this.options.onError?.(error)
      }
    }
    attempt(() => {
      for (const session of this.databaseNames().map((name) => this.session(name))) {
        for (const collection of session.latestSchema.collections)
          attempt(() => removeExpired(session, collection))
      }
    })
  }
}
