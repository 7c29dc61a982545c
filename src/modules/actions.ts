import { STATUS_CODES } from 'node:http'
import { JSON_TYPE } from '../http/responses.js'
import { ERROR_CATALOGUE } from '../values/error-catalogue.js'
import { ArangoError, errorNumOf, messageOf, notImplemented } from '../values/errors.js'
import { isObject } from '../values/value.js'
import { createErrorNumbers } from './arangodb/errors.js'

type Headers = Record<string, string> | undefined

/** The plain response object of an action, which a Foxx response has as `_raw`. */
interface RawResponse {
  responseCode?: number
  contentType?: string
  body?: string
  headers?: Headers
}

const METHODS = ['DELETE', 'GET', 'HEAD', 'OPTIONS', 'PATCH', 'POST', 'PUT']

/** ArangoDB's names where they are not the status text. */
const SHORT_STATUS_NAMES = { HTTP_PARTIAL: 203, HTTP_BAD: 400, HTTP_PAYMENT: 402, HTTP_SERVER_ERROR: 500 }

const statusConstants = (): [string, number][] =>
  Object.entries(STATUS_CODES).map(([status, text = '']) => [
    `HTTP_${text.toUpperCase().replace(/\W+/g, '_')}`,
    Number(status),
  ])

const getErrorMessage = (errorNum: number): string =>
  Object.values(ERROR_CATALOGUE).find(([known]) => known === errorNum)?.[2] ?? ''

function respond(res: RawResponse, status: number, body: unknown, headers: Headers): void {
  res.responseCode = status
  res.contentType = JSON_TYPE
  res.body = JSON.stringify(body)
  if (headers) res.headers = { ...res.headers, ...headers }
}

function resultOk(_req: unknown, res: RawResponse, code: number, result?: unknown, headers?: Headers): void {
  const body = result === undefined || isObject(result) ? { ...result, error: false, code } : result
  respond(res, code, body, headers)
}

function resultError(
  _req: unknown,
  res: RawResponse,
  code: number,
  errorNum: number,
  message?: string,
  headers?: Headers,
  fields?: object,
): void {
  const errorMessage = message ?? getErrorMessage(errorNum)
  respond(res, code, { ...fields, error: true, code, errorNum, errorMessage }, headers)
}

function resultException(
  req: unknown,
  res: RawResponse,
  error: unknown,
  headers?: Headers,
  verbose: boolean | string = true,
): void {
  const { code, errorNum } = error instanceof ArangoError ? error : { code: 500, errorNum: 500 }
  const prefix = typeof verbose === 'string' ? `${verbose}: ` : ''
  const text = verbose && error instanceof Error ? (error.stack ?? error.message) : messageOf(error)
  resultError(req, res, code, errorNum, prefix + text, headers)
}

const redirectWith =
  (status: number) =>
  (_req: unknown, res: RawResponse, options: string | { destination: string }, headers?: Headers): void => {
    const location = typeof options === 'string' ? options : options.destination
    respond(res, status, { error: false, code: status, location }, { ...headers, location })
  }

/** The exports of `@arangodb/actions`. */
export const createActions = (): object => ({
  ...createErrorNumbers(),
  ...Object.fromEntries(statusConstants()),
  ...SHORT_STATUS_NAMES,
  ...Object.fromEntries(METHODS.map((method) => [method, method])),
  getErrorMessage,
  resultOk,
  resultError,
  resultException,
  resultPermanentRedirect: redirectWith(301),
  resultTemporaryRedirect: redirectWith(307),
  resultBad: (req: unknown, res: RawResponse, errorNum: number, message?: string, headers?: Headers) =>
    resultError(req, res, 400, errorNum, message, headers),
  resultNotFound: (req: unknown, res: RawResponse, errorNum: number, message?: string, headers?: Headers) =>
    resultError(req, res, 404, errorNum, message, headers),
  resultUnsupported: (req: unknown, res: RawResponse, headers?: Headers) =>
    resultError(req, res, 405, errorNumOf('HTTP_METHOD_NOT_ALLOWED'), undefined, headers),
  resultNotImplemented: (req: unknown, res: RawResponse, message?: string, headers?: Headers) =>
    resultError(req, res, 501, errorNumOf('NOT_IMPLEMENTED'), message, headers),
  collectionNotFound: (req: unknown, res: RawResponse, name: string, headers?: Headers) =>
    resultError(
      req,
      res,
      404,
      errorNumOf('ARANGO_DATA_SOURCE_NOT_FOUND'),
      `unknown collection '${name}'`,
      headers,
    ),
  indexNotFound: (req: unknown, res: RawResponse, _collection: unknown, index: string, headers?: Headers) =>
    resultError(req, res, 404, errorNumOf('ARANGO_INDEX_NOT_FOUND'), `unknown index '${index}'`, headers),
  defineHttp(): never {
    throw notImplemented('actions.defineHttp; use a Foxx router')
  },
})
