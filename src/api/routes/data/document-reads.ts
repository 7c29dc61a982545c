import { EDGE_COLLECTION, type Collection } from '../../../backend/collection.js'
import type { HttpResponse } from '../../../http/message.js'
import { failure, jsonText } from '../../../http/responses.js'
import { ArangoError, arangoError } from '../../../values/errors.js'
import { splitDocumentId } from '../../../values/names.js'
import { isObject, type Document, type Value } from '../../../values/value.js'
import { cachedRevision, etagOf, preconditionFailed, requiredRevision } from '../../preconditions.js'
import type { ApiRequest } from '../../request.js'
import { route, type Route } from '../../route.js'
import { inStreamTransaction } from '../../stream-transaction.js'
import { batchResponse } from './batch-response.js'
import { collectionOf } from './collection-of.js'

function readOne(request: ApiRequest): HttpResponse {
  const [text] = collectionOf(request).read([request.param('key')])
  if (text === undefined) throw arangoError('ARANGO_DOCUMENT_NOT_FOUND')
  const document = JSON.parse(text) as Document
  const headers = etagOf(document._rev)
  const required = requiredRevision(request)
  if (required !== undefined && required !== document._rev)
    return failure(preconditionFailed(document), headers)
  return cachedRevision(request) === document._rev ? { status: 304, headers } : jsonText(text, 200, headers)
}

function keyOf(selector: Value): string | undefined {
  const key = isObject(selector) ? selector._key : selector
  return typeof key === 'string' && key !== '' ? (splitDocumentId(key)?.key ?? key) : undefined
}

function readSelected(
  collection: Collection,
  selectors: Value[],
  checksRevisions: boolean,
): (string | ArangoError)[] {
  const keys = selectors.map(keyOf)
  return collection.read(keys.map((key) => key ?? '')).map((text, at) => {
    if (keys[at] === undefined) return arangoError('ARANGO_DOCUMENT_HANDLE_BAD')
    if (text === undefined) return arangoError('ARANGO_DOCUMENT_NOT_FOUND')
    const selector = selectors[at]
    if (!checksRevisions || !isObject(selector) || typeof selector._rev !== 'string') return text
    const document = JSON.parse(text) as Document
    return document._rev === selector._rev ? text : preconditionFailed(document)
  })
}

/** `PUT /_api/document/:collection?onlyget=true`, which shares its route with the batch replace. */
export function readMany(request: ApiRequest): HttpResponse {
  const body = request.json()
  const selectors = Array.isArray(body) ? body : [body]
  const outcomes = readSelected(collectionOf(request), selectors, request.flag('ignoreRevs') === false)
  if (Array.isArray(body)) return batchResponse(outcomes, 200)
  return outcomes[0] instanceof ArangoError ? failure(outcomes[0]) : jsonText(outcomes[0]!)
}

function readEdges(request: ApiRequest): HttpResponse {
  const collection = collectionOf(request)
  const { name, type } = collection.info()
  if (type !== EDGE_COLLECTION)
    throw arangoError('ARANGO_COLLECTION_TYPE_INVALID', `'${name}' is not an edge collection`)
  const vertex = request.query('vertex')
  if (!vertex) throw arangoError('ARANGO_DOCUMENT_HANDLE_BAD', "the parameter 'vertex' must be a document id")
  // For both directions, arangojs sends `direction=undefined`.
  const direction = request.query('direction')?.replace(/bound$/, '')
  const edges = collection.edges([vertex], direction === 'in' || direction === 'out' ? direction : 'any')
  const stats = JSON.stringify({ scannedIndex: edges.length, filtered: 0 })
  return jsonText(`{"edges":[${edges.join(',')}],"error":false,"code":200,"stats":${stats}}`)
}

export const documentReadRoutes: Route[] = [
  route('GET', '/_api/document/:collection/:key', inStreamTransaction(readOne)),
  route('GET', '/_api/edges/:collection', inStreamTransaction(readEdges)),
]
