import { availableParallelism } from 'node:os'
import type { ApiSettings } from '../api/settings.js'
import { MAX_THREADS } from '../backend/thread-ids.js'
import type { ArangodbOptions } from '../remote/index.js'
import { arangoError } from '../values/errors.js'
import type { LogEntry, LogLevel } from '../values/log.js'

/** With these, each request to a service is logged with its queries, and browsers get a page for faults. */
interface Development {
  /** The real path of the service whose code that page may show. */
  readonly folder: string
  /** Where the first worker takes a debugger, on loopback. */
  readonly inspectPort: number | undefined
}

/** Plain data, so that every worker can have a copy. Times are in seconds and sizes in bytes. */
export interface Settings extends ApiSettings {
  /** Workers that stay when there is nothing to do. */
  readonly workers: number
  /** The pool grows up to this while all its workers are blocked. */
  readonly maxWorkers: number
  /** How long a worker beyond `workers` stays without work. */
  readonly workerIdleTimeout: number
  /** The heap of one worker, in megabytes. */
  readonly workerMemory: number
  /** How long a request may wait or run. 0 is no limit. */
  readonly requestTimeout: number
  /** How long a client may be silent in the middle of a request, or leave a response unread. */
  readonly clientTimeout: number
  readonly keepAliveTimeout: number
  /** How long a stop waits for running requests. */
  readonly drainTimeout: number
  /** How long a writer waits for the write lock. */
  readonly lockTimeout: number | undefined
  /** Requests that may wait for a worker. */
  readonly maxQueueSize: number
  /** Before and after decompression. */
  readonly maxBodySize: number
  /** Responses of this size or more are compressed for clients that accept it. 0 compresses none. */
  readonly compressResponseThreshold: number
  /** Origins whose pages may send credentials, or `*`. */
  readonly trustedOrigins: readonly string[]
  /** With true, service routes need credentials too. */
  readonly authenticateServices: boolean
  /** JWTs signed with it are accepted, as with ArangoDB's `--server.jwt-secret`. */
  readonly jwtSecret: string | undefined
  /** With false, queued jobs are stored but not run. */
  readonly queues: boolean
  readonly logLevel: LogLevel
  readonly development: Development | undefined
}

type Optional<T> = { -readonly [Name in keyof T]?: T[Name] | undefined }

export interface ServerOptions extends Optional<Settings> {
  /** The folder that keeps the data. Without it, the data is gone after `close()`. */
  data?: string | undefined
  /** The URL of the PostgreSQL database that keeps the data instead. */
  postgres?: string | undefined
  /** Keeps the data in an ArangoDB instead. */
  arangodb?: ArangodbOptions | undefined
  rootPassword?: string | undefined
  onLog?: ((entry: LogEntry) => void) | undefined
  /** Called when `/_admin/shutdown` asks for a stop. The default is to close the server. */
  onShutdown?: (() => void) | undefined
}

export interface MountOptions {
  /** The default is `_system`. */
  database?: string | undefined
  configuration?: Record<string, unknown> | undefined
  /** The mount of each dependency. */
  dependencies?: Record<string, string | string[]> | undefined
  /** Runs the service from its folder, and shows its faults to clients. */
  development?: boolean | undefined
}

/** Beyond `maxWorkers`, for the calls that blocked handlers make to their own server. */
export const SPARE_WORKERS = 8

/** The thread number of the library's `db`. */
export const FRONT_THREAD = MAX_THREADS - 1

const MOST_WORKERS = MAX_THREADS / 2

export const DEFAULTS: Settings = {
  workers: Math.min(Math.max(availableParallelism(), 2), 8),
  maxWorkers: 32,
  workerIdleTimeout: 60,
  workerMemory: 2048,
  requestTimeout: 300,
  clientTimeout: 90,
  keepAliveTimeout: 300,
  drainTimeout: 30,
  lockTimeout: undefined,
  maxQueueSize: 4096,
  maxBodySize: 256 * 2 ** 20,
  compressResponseThreshold: 0,
  trustedOrigins: [],
  authentication: true,
  authenticateServices: false,
  jwtSecret: undefined,
  sessionTimeout: 3600,
  foxxApi: true,
  allowInstallFromRemote: false,
  allowUserJavascript: false,
  queues: true,
  logLevel: 'info',
  development: undefined,
}

function refuse(message: string): never {
  throw arangoError('BAD_PARAMETER', message)
}

export function resolveSettings(options: ServerOptions): Settings {
  const {
    data: _data,
    postgres: _postgres,
    arangodb: _arangodb,
    rootPassword,
    onLog: _onLog,
    onShutdown: _onShutdown,
    ...rest
  } = options
  const given = Object.entries(rest).filter(([, value]) => value !== undefined)
  for (const [name, value] of given) {
    if (!Object.hasOwn(DEFAULTS, name)) refuse(`unknown option: ${name}`)
    const isNumeric = typeof DEFAULTS[name as keyof Settings] === 'number'
    if (isNumeric && !(typeof value === 'number' && value >= 0)) refuse(`${name} must be a number, 0 or more`)
  }
  const settings: Settings = {
    ...DEFAULTS,
    workers: Math.min(DEFAULTS.workers, options.maxWorkers ?? Infinity),
    maxWorkers: Math.max(DEFAULTS.maxWorkers, options.workers ?? 0),
    ...Object.fromEntries(given),
  }
  const { workers, maxWorkers } = settings
  if (!Number.isInteger(workers) || workers < 1 || maxWorkers > MOST_WORKERS) {
    refuse(`the number of workers must be a whole number from 1 to ${MOST_WORKERS}`)
  }
  if (maxWorkers < workers) refuse(`the limit of ${maxWorkers} workers is below the ${workers} asked for`)
  if (rootPassword !== undefined && !settings.authentication) {
    refuse('a root password has no effect without authentication: give only one of the two')
  }
  return settings
}
