import type { Collection, EdgeDirection } from '../../backend/collection.js'
import type { Database } from '../../backend/database.js'
import { revisionConflict } from '../../backend/refusals.js'
import { ArangoError, arangoError } from '../../values/errors.js'
import { splitDocumentId } from '../../values/names.js'
import type { Document } from '../../values/value.js'
import { expectArray } from '../arguments.js'
import { attempt, batchFailure, runAccepted, type BatchFailure } from './batches.js'
import { parseSelectorIn, vertexIdOf, type Selector } from './selectors.js'

export type DocumentHeader = Pick<Document, '_id' | '_key' | '_rev'>

export const parseDocument = (json: string): Document => JSON.parse(json) as Document

const headerOf = ({ _id, _key, _rev }: Document): DocumentHeader => ({ _id, _key, _rev })

function checkedDocument(json: string | undefined, { rev }: Selector): Document {
  if (json === undefined) throw arangoError('ARANGO_DOCUMENT_NOT_FOUND')
  const document = parseDocument(json)
  if (rev === undefined || rev === document._rev) return document
  throw revisionConflict(document)
}

export function readDocument(collection: Collection, value: unknown): Document {
  const selector = parseSelectorIn(collection.info().name, value)
  return checkedDocument(collection.read([selector.key])[0], selector)
}

export function readDocuments(collection: Collection, values: unknown[]): (Document | BatchFailure)[] {
  const { name } = collection.info()
  const selectors = values.map((value) => attempt(() => parseSelectorIn(name, value)))
  const outcomes = runAccepted(selectors, (accepted) => {
    const found = collection.read(accepted.map(({ key }) => key))
    return accepted.map((selector, index) => attempt(() => checkedDocument(found[index], selector)))
  })
  return outcomes.map((outcome) => (outcome instanceof ArangoError ? batchFailure(outcome) : outcome))
}

export function readHeader(collection: Collection, value: unknown): DocumentHeader | false {
  const selector = parseSelectorIn(collection.info().name, value)
  const [json] = collection.read([selector.key])
  return json !== undefined && headerOf(checkedDocument(json, selector))
}

export function findById(database: Database, id: string): Document | null {
  const parts = splitDocumentId(id)
  const text = parts && database.findCollection(parts.collection)?.read([parts.key])[0]
  return text === undefined ? null : parseDocument(text)
}

/** Keys that name no document are left out. */
export function readByKeys(collection: Collection, keys: unknown): Document[] {
  const texts = expectArray(keys, 'keys').filter((key) => typeof key === 'string')
  return collection
    .read(texts)
    .filter((json) => json !== undefined)
    .map(parseDocument)
}

export function readEdges(collection: Collection, vertices: unknown, direction: EdgeDirection): Document[] {
  const many = Array.isArray(vertices)
  const ids = (many ? vertices : [vertices]).map(vertexIdOf).filter((id) => typeof id === 'string')
  if (!many && ids.length === 0) throw arangoError('ARANGO_DOCUMENT_HANDLE_BAD')
  return collection.edges(ids, direction).map(parseDocument)
}
