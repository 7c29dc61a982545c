import type { MessagePort } from 'node:worker_threads'
import { ArangoError, codeOf, messageOf } from '../values/errors.js'
import type { ValueObject } from '../values/value.js'

/** Slots of the shared array. The caller sleeps on EVENTS, which the helper raises for all that it does. */
export const EVENTS = 0
export const STATE = 1
export const SLOT_COUNT = 2

export const STARTING = 0
export const RUNNING = 1
export const ENDED = 2

export interface HelperData {
  port: MessagePort
  signals: Int32Array
}

export interface Call {
  id: number
  moduleUrl: string
  name: string
  args: unknown[]
}

/** An error as plain data: cloning an Error would lose its class and its `code`. */
interface Failure {
  message: string
  code?: string | number | undefined
  errorNum?: number
  details?: ValueObject | undefined
}

export type Reply = { id: number; value: unknown } | { id: number; failure: Failure }

export function toFailure(thrown: unknown): Failure {
  if (thrown instanceof ArangoError) {
    return { message: thrown.message, code: thrown.code, errorNum: thrown.errorNum, details: thrown.details }
  }
  return { message: messageOf(thrown), code: codeOf(thrown) }
}

export function toError({ message, code, errorNum, details }: Failure): Error {
  if (errorNum === undefined) return Object.assign(new Error(message), code === undefined ? {} : { code })
  const error = new ArangoError({ errorNum, errorMessage: message, code: Number(code) })
  if (details) error.details = details
  return error
}
