import type { Backend } from '../backend/backend.js'

/** What routes need from the worker that runs them. */
export interface ApiHost {
  /** The worker's number, for ids that must lead back to it. */
  readonly thread: number
  /** Under the superuser's rights. */
  readonly backend: Backend
}
