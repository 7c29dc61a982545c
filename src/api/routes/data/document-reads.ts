import { EDGE_COLLECTION, type Collection } from '../../../backend/collection.js'
import { revisionOf, selectedKey } from '../../../backend/documents.js'
import type { HttpResponse } from '../../../http/message.js'
import { failure, jsonText } from '../../../http/responses.js'
import { ArangoError, arangoError } from '../../../values/errors.js'
import { isObject, type Document, type Value } from '../../../values/value.js'
import { cachedRevision, etagOf, preconditionFailed, requiredRevision } from '../../preconditions.js'
import type { ApiRequest } from '../../request.js'
import { route, type Route } from '../../route.js'
import { inStreamTransaction } from '../../stream-transaction.js'
import { batchResponse } from './batch-response.js'
import { collectionOf } from './collection-of.js'

const staleRead = (json: string): ArangoError => preconditionFailed(JSON.parse(json) as Document)

function readOne(request: ApiRequest): HttpResponse {
  const [text] = collectionOf(request).read([request.param('key')])
  if (text === undefined) throw arangoError('ARANGO_DOCUMENT_NOT_FOUND')
  const revision = revisionOf(text)
  const headers = etagOf(revision)
  if ((requiredRevision(request) ?? revision) !== revision) return failure(staleRead(text), headers)
  return cachedRevision(request) === revision ? { status: 304, headers } : jsonText(text, 200, headers)
}

function readSelected(
  collection: Collection,
  selectors: Value[],
  checksRevisions: boolean,
): (string | ArangoError)[] {
  const { name } = collection.info()
  const keys = selectors.map((selector) => selectedKey(selector, name))
  return collection.read(keys.map((key) => key ?? '')).map((text, at) => {
    if (!keys[at]) return arangoError('ARANGO_DOCUMENT_HANDLE_BAD')
    if (text === undefined) return arangoError('ARANGO_DOCUMENT_NOT_FOUND')
    const selector = selectors[at]
    if (!checksRevisions || !isObject(selector) || typeof selector._rev !== 'string') return text
    return revisionOf(text) === selector._rev ? text : staleRead(text)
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
