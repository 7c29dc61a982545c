import {
  OVERWRITE_MODES,
  type Collection,
  type OverwriteMode,
  type WriteOptions,
  type WriteResult,
} from '../../../backend/collection.js'
import type { HttpResponse } from '../../../http/message.js'
import { failure, jsonText } from '../../../http/responses.js'
import { ArangoError, arangoError, isError } from '../../../values/errors.js'
import { parseExactJson } from '../../../values/json.js'
import { isObject, type Document } from '../../../values/value.js'
import { etagOf, preconditionFailed, requiredRevision } from '../../preconditions.js'
import type { ApiRequest } from '../../request.js'
import { route, type Handler, type Method, type Route } from '../../route.js'
import { inStreamTransaction } from '../../stream-transaction.js'
import { batchResponse } from './batch-response.js'
import { collectionOf } from './collection-of.js'
import { readMany } from './document-reads.js'

type Operation = 'insert' | 'replace' | 'update' | 'remove'

function overwriteModeOf(request: ApiRequest): OverwriteMode | undefined {
  const mode = OVERWRITE_MODES.find((known) => known === request.query('overwriteMode'))
  return mode ?? (request.flag('overwrite') ? 'replace' : undefined)
}

const optionsOf = (request: ApiRequest): WriteOptions => ({
  waitForSync: request.flag('waitForSync'),
  returnNew: request.flag('returnNew'),
  returnOld: request.flag('returnOld'),
  overwriteMode: overwriteModeOf(request),
  keepNull: request.flag('keepNull'),
  mergeObjects: request.flag('mergeObjects'),
  ignoreRevs: request.flag('ignoreRevs'),
  versionAttribute: request.query('versionAttribute') || undefined,
  skipDocumentValidation: request.flag('skipDocumentValidation'),
  isRestore: request.flag('isRestore'),
})

function statusOf(operation: Operation, collection: Collection, options: WriteOptions): number {
  if (!options.waitForSync && !collection.waitsForSync()) return 202
  return operation === 'remove' ? 200 : 201
}

function resultText({ _id, _key, _rev, _oldRev, oldJson, newJson }: WriteResult): string {
  const meta = JSON.stringify({ _id, _key, _rev, _oldRev }).slice(0, -1)
  return `${meta}${oldJson ? `,"old":${oldJson}` : ''}${newJson ? `,"new":${newJson}` : ''}}`
}

function locationOf(database: string, { _id, _key }: WriteResult): string {
  const collection = _id.slice(0, -_key.length - 1)
  return `/_db/${encodeURIComponent(database)}/_api/document/${[collection, _key].map(encodeURIComponent).join('/')}`
}

function writeOne(
  request: ApiRequest,
  operation: Operation,
  entry: unknown,
  options: WriteOptions,
): HttpResponse {
  const collection = collectionOf(request)
  const outcome = collection[operation]([entry], options)[0]!
  if (outcome instanceof ArangoError) {
    const stored = outcome.details as Document | undefined
    const isStale = options.ignoreRevs === false && isError(outcome, 'ARANGO_CONFLICT') && stored?._rev
    return isStale ? failure(preconditionFailed(stored), etagOf(stored._rev)) : failure(outcome)
  }
  const status = statusOf(operation, collection, options)
  if (request.flag('silent')) return jsonText('{}', status)
  const location = locationOf(request.http.database, outcome)
  return jsonText(resultText(outcome), status, { ...etagOf(outcome._rev), location })
}

function writeMany(request: ApiRequest, operation: Operation, entries: unknown[]): HttpResponse {
  const collection = collectionOf(request)
  const options = optionsOf(request)
  const outcomes = collection[operation](entries, options)
  const failures = outcomes.filter((outcome) => outcome instanceof ArangoError)
  const status = failures.length === outcomes.length ? 202 : statusOf(operation, collection, options)
  if (!request.flag('silent')) {
    return batchResponse(
      outcomes.map((outcome) => (outcome instanceof ArangoError ? outcome : resultText(outcome))),
      status,
    )
  }
  return failures.length > 0 ? batchResponse(failures, status) : jsonText('{}', status)
}

function insert(request: ApiRequest): HttpResponse {
  const body = parseExactJson(request.text())
  return Array.isArray(body)
    ? writeMany(request, 'insert', body)
    : writeOne(request, 'insert', body, optionsOf(request))
}

const byKey =
  (operation: Operation): Handler =>
  (request) => {
    const body = operation === 'remove' ? {} : parseExactJson(request.text())
    if (!isObject(body))
      throw arangoError('ARANGO_DOCUMENT_TYPE_INVALID', 'the request body must be a JSON object')
    const options = optionsOf(request)
    const revision = requiredRevision(request)
    body._key = request.param('key')
    if (revision !== undefined) {
      body._rev = revision
      options.ignoreRevs = false
    }
    return writeOne(request, operation, body, options)
  }

const inBatch =
  (operation: Operation): Handler =>
  (request) => {
    if (operation === 'replace' && request.flag('onlyget')) return readMany(request)
    const body = parseExactJson(request.text())
    if (!Array.isArray(body))
      throw arangoError('ARANGO_DOCUMENT_TYPE_INVALID', 'the request body must be a JSON array')
    return writeMany(request, operation, body)
  }

const documentRoute = (method: Method, suffix: string, handle: Handler): Route =>
  route(method, `/_api/document${suffix}`, inStreamTransaction(handle))

export const documentWriteRoutes: Route[] = [
  documentRoute('POST', '', insert),
  documentRoute('POST', '/:collection', insert),
  documentRoute('PUT', '/:collection', inBatch('replace')),
  documentRoute('PATCH', '/:collection', inBatch('update')),
  documentRoute('DELETE', '/:collection', inBatch('remove')),
  documentRoute('PUT', '/:collection/:key', byKey('replace')),
  documentRoute('PATCH', '/:collection/:key', byKey('update')),
  documentRoute('DELETE', '/:collection/:key', byKey('remove')),
]
