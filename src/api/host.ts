import type { Backend } from '../backend/backend.js'
import type { Foxx } from '../foxx/index.js'
import type { HttpRequest } from '../http/message.js'
import type { ModuleHost } from '../modules/host.js'
import type { ServerControl } from './server-control.js'
import type { ApiSettings } from './settings.js'

/** What routes need from the worker that runs them. */
export interface ApiHost {
  /** The worker's number, for ids that must lead back to it. */
  readonly thread: number
  /** Under the superuser's rights. */
  readonly backend: Backend
  readonly foxx: Foxx
  readonly modules: ModuleHost
  readonly settings: ApiSettings
  /** What only the front thread knows or can do. */
  readonly server: ServerControl
  /**
   * Keeps this worker from being retired while something lives on it, such as a cursor or a stream
   * transaction. Returns the function that lets go.
   */
  retain(): () => void
  /** Runs `logIn`, which gives undefined for wrong credentials, unless the client has tried too many. */
  throttleLogin<T>(
    request: HttpRequest,
    user: string,
    secret: string,
    logIn: () => T | undefined,
  ): T | undefined
}
