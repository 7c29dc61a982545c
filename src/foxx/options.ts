import type { Backend } from '../backend/backend.js'

export interface ServiceLogEntry {
  database: string
  mount: string
  level: 'DEBUG' | 'INFO' | 'WARN' | 'ERROR'
  message: string
}

export interface FoxxOptions {
  /** This thread's backend, under the superuser's rights. */
  backend: Backend
  /** Service files are kept at `<folder>/_db/<database>/<mount>/APP`. All threads get the same folder. */
  folder: string
  /** With false, `/_api/foxx` answers with error 3099. */
  api?: boolean | undefined
  /** Whether a service may be installed from a URL or from `git:`. */
  allowRemoteSources?: boolean | undefined
  /** With false, queued jobs are stored but not run. */
  queues?: boolean | undefined
  /** Also gets what services log, for the server's own log. */
  onLog?: ((entry: ServiceLogEntry) => void) | undefined
}
