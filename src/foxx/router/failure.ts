import { inspect } from 'node:util'
import type { HttpResponse } from '../../http/message.js'
import { JSON_TYPE } from '../../http/responses.js'
import { ArangoError } from '../../values/errors.js'
import { isObject } from '../../values/value.js'
import { statusText } from './status.js'

const MAX_CAUSES = 10

/** The status that a thrown value asks for, as those of `res.throw` and `http-errors` do. */
export function requestedStatus(thrown: unknown): number | undefined {
  const status = isObject(thrown) ? Number(thrown.statusCode) : NaN
  return Number.isInteger(status) && status >= 200 && status <= 599 ? status : undefined
}

/** The back end is away, which is no fault of the service. */
const isOutage = (thrown: unknown): boolean => thrown instanceof ArangoError && thrown.code === 503

export const statusOfFailure = (thrown: unknown): number =>
  requestedStatus(thrown) ?? (isOutage(thrown) ? 503 : 500)

/** The stack trace, followed by those of its causes. */
export function traceOf(thrown: unknown): string {
  const traces: string[] = []
  let error = thrown
  do {
    traces.push(error instanceof Error ? stackOf(error) : inspect(error))
    error = error instanceof Error ? error.cause : undefined
  } while (error !== undefined && traces.length < MAX_CAUSES)
  return traces.join('\nvia ')
}

/** An error whose message was assigned after it was made has a stack that lacks it. */
function stackOf(error: Error): string {
  const stack = error.stack ?? ''
  return stack.includes(error.message) && stack !== '' ? stack : `${String(error)}\n${stack}`
}

/**
 * Foxx's error body. An error that asks for no status is a fault in the service,
 * and outside development mode the client learns nothing about it.
 */
export function errorResponse(
  thrown: unknown,
  isDevelopment: boolean,
  headers: HttpResponse['headers'],
): HttpResponse {
  const requested = requestedStatus(thrown)
  const code = statusOfFailure(thrown)
  const { errorNum, message, extra } = requested === undefined ? {} : (thrown as Record<string, unknown>)
  const body = {
    error: true,
    errorNum: typeof errorNum === 'number' ? errorNum : code,
    errorMessage: typeof message === 'string' && message !== '' ? message : statusText(code),
    code,
    ...(isDevelopment && {
      exception: thrown instanceof Error ? String(thrown) : inspect(thrown),
      stacktrace: traceOf(thrown).split('\n'),
    }),
    ...(isObject(extra) && extra),
  }
  // These described the body that the handler did not get to send.
  const { 'content-disposition': _disposition, 'content-encoding': _encoding, ...kept } = headers
  return { status: code, headers: { ...kept, 'content-type': JSON_TYPE }, body: JSON.stringify(body) }
}
