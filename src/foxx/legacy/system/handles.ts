import { selectedKey } from '../../../backend/documents.js'
import { isDocumentKey } from '../../../values/names.js'
import type { Document } from '../../../values/value.js'
import { unlessMissing, type ArangoCollection } from '../../database.js'

/** The key that a key or an ID names in the collection, if it could name one. */
function keyIn(collection: ArangoCollection, handle: unknown): string | undefined {
  const key = typeof handle === 'string' && selectedKey(handle, collection.name())
  return isDocumentKey(key) ? key : undefined
}

export function findStored(collection: ArangoCollection, handle: unknown): Document | undefined {
  const key = keyIn(collection, handle)
  return key === undefined ? undefined : unlessMissing(() => collection.document(key) as Document)
}

export function removeStored(collection: ArangoCollection, handle: unknown): boolean {
  const key = keyIn(collection, handle)
  return key !== undefined && unlessMissing(() => collection.remove(key)) !== undefined
}
