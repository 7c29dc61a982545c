import type { ArangoError } from '../../values/errors.js'
import type { Reply, ToWorker, Work } from '../protocol.js'

export interface Channel {
  post(message: ToWorker): void
}

/** A piece of work for the pool, and whoever waits for it. It ends with its last reply or with `fail`. */
export interface Task {
  readonly work: Work
  /** From `performance.now()`. */
  readonly createdAt: number
  /** The worker that holds the cursor or transaction that the work needs. */
  readonly thread?: number | undefined
  /** Node's id of a worker that is blocked until this is done. Such work goes first, and may use a spare worker. */
  readonly caller?: number | undefined
  /** No client waits for it, so the request timeout does not apply. */
  readonly background?: boolean
  /** Set once its response is being streamed, which may go on for ever. */
  streaming?: boolean
  receive(reply: Reply, worker: Channel): void
  fail(error: ArangoError): void
}

export const isNested = (task: Task): boolean => task.caller !== undefined

export const mayWrite = ({ work }: Task): boolean =>
  work[0] === 'request' && work[1] !== 'GET' && work[1] !== 'HEAD'
