import type { Backend } from '../backend/backend.js'
import { ArangoError, errorNumOf } from '../values/errors.js'

interface CallOptions {
  query?: Record<string, string | number>
  /** Sent as JSON. */
  body?: unknown
}

/** A Reynard or ArangoDB server that data is taken from or brought to. */
export interface Site {
  readonly backend: Backend
  /** For the few routes that a backend has no method for. Gives the answer's text, and throws a refusal. */
  call(database: string, method: string, path: string, options?: CallOptions): Promise<string>
}

const CONNECTION_FAULTS = new Set(
  (
    [
      'SIMPLE_CLIENT_COULD_NOT_CONNECT',
      'SIMPLE_CLIENT_COULD_NOT_READ',
      'SIMPLE_CLIENT_COULD_NOT_WRITE',
    ] as const
  ).map(errorNumOf),
)

/** Whether the server answered, and said no. */
export const isRefusal = (error: unknown): error is ArangoError =>
  error instanceof ArangoError && !CONNECTION_FAULTS.has(error.errorNum)

export async function viewNames(site: Site, database: string): Promise<string[]> {
  const { result } = JSON.parse(await site.call(database, 'GET', '/_api/view')) as {
    result: { name: string }[]
  }
  return result.map(({ name }) => name)
}
