import { ArangoError, arangoError, messageOf } from '../values/errors.js'
import type { HttpResponse } from './message.js'

export const JSON_TYPE = 'application/json; charset=utf-8'

type Headers = HttpResponse['headers']

export const jsonText = (body: string, status = 200, headers?: Headers): HttpResponse => ({
  status,
  headers: { 'content-type': JSON_TYPE, ...headers },
  body,
})

export const json = (value: unknown, status = 200, headers?: Headers): HttpResponse =>
  jsonText(JSON.stringify(value), status, headers)

/** ArangoDB's envelope for success: the fields beside `error` and `code`. */
export const success = (fields: object = {}, status = 200, headers?: Headers): HttpResponse =>
  json({ error: false, code: status, ...fields }, status, headers)

/** ArangoDB's error body. Anything but an `ArangoError` is an internal error. */
export function failure(thrown: unknown, headers?: Headers): HttpResponse {
  const { code, errorNum, errorMessage, details } =
    thrown instanceof ArangoError ? thrown : arangoError('INTERNAL', messageOf(thrown))
  return json({ error: true, code, errorNum, errorMessage, ...details }, code, headers)
}

export const noContent = (): HttpResponse => ({ status: 204, headers: {} })
