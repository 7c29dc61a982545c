import { isObject } from '../../values/value.js'
import { httpErrors, statuses } from './packages.js'

/** A number, or a name such as `"not found"`. */
export type Status = number | string

export function statusCodeOf(status: Status): number {
  return typeof status === 'string' ? statuses()(status) : status
}

export function isStatusName(text: string): boolean {
  try {
    statuses()(text)
    return true
  } catch {
    return false
  }
}

export const statusText = (code: number): string => statuses().STATUS_CODES[code] ?? String(code)

/**
 * The error that `res.throw` throws. `reason` and `options` may each be left out,
 * and an error in the place of either becomes the cause.
 */
export function httpError(status: Status, reason?: unknown, options?: unknown): Error {
  const code = statusCodeOf(status)
  if (reason instanceof Error) {
    const { errorNum } = reason as { errorNum?: unknown }
    return httpError(code, reason.message, { cause: reason, errorNum, ...(isObject(options) && options) })
  }
  if (isObject(reason)) return httpError(code, undefined, reason)
  if (options instanceof Error) return httpError(code, reason || options.message, { cause: options })

  const message = typeof reason === 'string' && reason !== '' ? reason : statusText(code)
  const error = code >= 400 && code < 600 ? httpErrors()(code, message) : new Error(message)
  return Object.assign(error, options, { status: code, statusCode: code })
}
