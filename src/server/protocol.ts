// The messages between the front thread and its workers. They are tuples because two cross for every
// request, and a structured clone pays for each attribute name.
import type { ServerControl } from '../api/server-control.js'
import type { Address, Chunk, HttpResponse } from '../http/message.js'
import { ArangoError, arangoError, messageOf, type ArangoErrorFields } from '../values/errors.js'
import type { LogLevel } from '../values/log.js'
import type { Settings } from './options.js'
import type { StorageHandle } from './storage.js'

export interface WorkerSetup {
  thread: number
  settings: Settings
  storage: StorageHandle
  cells: SharedArrayBuffer
  mailbox: SharedArrayBuffer
  loginFailures: SharedArrayBuffer
  turnstiles: SharedArrayBuffer
  endpoint: string | undefined
}

export interface Connection {
  protocol: 'http' | 'https'
  client: Address
  server: Address
}

/** A text has one character for each byte. For a small body, that is cheaper to send than bytes are. */
export type RequestBody = string | Uint8Array

export type RequestData = [
  kind: 'request',
  method: string,
  url: string,
  headersJson: string,
  connectionJson: string,
  body: RequestBody | undefined,
]

export type Work = RequestData | [kind: 'call', name: string, args: unknown[]]

export type ToWorker =
  | [kind: 'work', ticket: number, addressed: boolean, work: Work]
  | [kind: 'written', ticket: number, length: number]
  | [kind: 'cancel', ticket: number]
  | [kind: 'answer', id: number, outcome: Outcome]
  | [kind: 'endpoint', url: string | undefined]
  | [kind: 'ping']
  | [kind: 'stop']

export type ResponseData = [
  kind: 'response' | 'stream',
  ticket: number,
  status: number,
  headers: HttpResponse['headers'],
  body: Chunk | undefined,
  fromService: boolean,
  routeKey: string | undefined,
]

/** What a worker says about one piece of work. After `stream` come chunks and an end. */
export type Reply =
  | ResponseData
  | [kind: 'chunk', ticket: number, chunk: Chunk]
  | [kind: 'end', ticket: number, complete: boolean]
  | [kind: 'outcome', ticket: number, outcome: Outcome]

/** What a worker says on its own account. */
export type Notice =
  | [kind: 'log', level: LogLevel, topic: string, message: string]
  | [kind: 'ask', id: number, name: keyof ServerControl, args: unknown[]]
  | [kind: 'job-due', database: string, time: number]

export type FromWorker = Reply | Notice | [kind: 'ready'] | [kind: 'pong'] | [kind: 'mail']

/** The end of a call across threads. A clone would strip an error of its number. */
export type Outcome = { value: unknown } | { error: ArangoErrorFields }

export async function outcomeOf(action: () => unknown): Promise<Outcome> {
  try {
    return { value: await action() }
  } catch (thrown) {
    const error = thrown instanceof ArangoError ? thrown : arangoError('INTERNAL', messageOf(thrown))
    return { error: { errorNum: error.errorNum, errorMessage: error.errorMessage, code: error.code } }
  }
}

export function valueOf(outcome: Outcome): unknown {
  if ('error' in outcome) throw new ArangoError(outcome.error)
  return outcome.value
}

/** Cloning a view copies all of its buffer, which for a small `Buffer` is Node's whole pool. */
export const trimmed = (bytes: Uint8Array): Uint8Array =>
  bytes.byteLength === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes)

export const routeKeyOf = (database: string, service: string, route: string): string =>
  `${database}\n${service}\n${route}`

export function splitRouteKey(key: string): { database: string; service: string; route: string } {
  const [database = '', service = '', route = ''] = key.split('\n')
  return { database, service, route }
}
