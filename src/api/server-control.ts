import type { HttpResponse } from '../http/message.js'
import type { LogEntry, LogLevel } from '../values/log.js'

export type JobState = 'pending' | 'done'

/** Whose asynchronous jobs a call sees. An undefined user is the superuser, who sees those of all users. */
export interface JobOwner {
  user: string | undefined
  database: string
}

export interface Distribution {
  sum: number
  count: number
  /** One for each of `cuts`, and a last one for what lies above them. */
  counts: number[]
  cuts: readonly number[]
}

/** The requests that one route has answered. `service` is a mount point, or empty for the HTTP API. */
export interface RouteFigures {
  database: string
  service: string
  route: string
  byStatus: Record<string, number>
  seconds: Distribution
}

/** What one route answered in one slot of time. `start` is in milliseconds since 1970. */
export interface TrafficSlot {
  start: number
  requests: number
  clientErrors: number
  serverErrors: number
  /** The sum over all requests. */
  seconds: number
  slowest: number
}

/** The recent requests of a service: `slotCount` slots of `slotLength` milliseconds, from `start` on. */
export interface ServiceTraffic {
  start: number
  slotLength: number
  slotCount: number
  routes: { route: string; slots: TrafficSlot[] }[]
}

export interface ServerFigures {
  /** Seconds. */
  uptime: number
  connections: number
  requestsByMethod: Record<string, number>
  asyncRequests: number
  totalTime: Distribution
  queueTime: Distribution
  bytesSent: Distribution
  bytesReceived: Distribution
  routes: RouteFigures[]
  workers: { running: number; busy: number; replaced: number; queued: number; rejected: number }
  queueTimeViolations: number
}

/** The state that all workers share. It lives on the front thread, so every call is asynchronous. */
export interface ServerControl {
  figures(): Promise<ServerFigures>
  traffic(database: string, service: string): Promise<ServiceTraffic>
  logEntries(): Promise<LogEntry[]>
  clearLog(): Promise<void>
  /** Applies the changes and gives the level of every topic. The topic `all` stands for each of them. */
  logLevels(changes: Record<string, LogLevel | 'default'>): Promise<Record<string, LogLevel>>
  jobIds(owner: JobOwner, state: JobState, limit: number): Promise<string[]>
  jobState(owner: JobOwner, id: string): Promise<JobState | undefined>
  /** Gives the response of a finished job, and forgets the job. */
  takeJobResult(owner: JobOwner, id: string): Promise<HttpResponse | undefined>
  cancelJob(owner: JobOwner, id: string): Promise<boolean>
  deleteJob(owner: JobOwner, id: string): Promise<boolean>
  /** Forgets the jobs made before that time, in milliseconds since 1970. */
  deleteJobs(owner: JobOwner, before: number): Promise<void>
  /** Begins a clean stop. */
  shutDown(): Promise<void>
}
