import { arangoError } from '../../values/errors.js'
import { isDocumentKey } from '../../values/names.js'
import { isObject } from '../../values/value.js'

/** A document as a caller names it. */
export interface Selector {
  /** Undefined when only a key was given. */
  collection: string | undefined
  key: string
  rev: string | undefined
}

/** Takes a key, an id, or an object with `_id` or `_key` and perhaps `_rev`. */
function parseSelector(value: unknown): Selector {
  const object = isObject(value) ? value : undefined
  const text = object ? (object._id ?? object._key) : value
  if (typeof text !== 'string') throw arangoError('ARANGO_DOCUMENT_HANDLE_BAD')
  const slash = text.indexOf('/')
  const key = text.slice(slash + 1)
  if (slash === 0 || !isDocumentKey(key)) throw arangoError('ARANGO_DOCUMENT_HANDLE_BAD')
  return {
    collection: slash < 0 ? undefined : text.slice(0, slash),
    key,
    rev: typeof object?._rev === 'string' ? object._rev : undefined,
  }
}

/** Like `parseSelector`, and an id must belong to the given collection. */
export function parseSelectorIn(collection: string, value: unknown): Selector {
  const selector = parseSelector(value)
  if (selector.collection === undefined || selector.collection === collection) return selector
  throw arangoError(
    'ARANGO_CROSS_COLLECTION_REQUEST',
    `document '${selector.collection}/${selector.key}' does not belong to collection '${collection}'`,
  )
}

/** The collection named by an id, or by an object with `_id`. */
export function collectionNameOf(value: unknown): string {
  const { collection } = parseSelector(value)
  if (collection === undefined) throw arangoError('ARANGO_DOCUMENT_HANDLE_BAD')
  return collection
}

/** A vertex is given as its id, or as an object with `_id`. */
export const vertexIdOf = (vertex: unknown): unknown => (isObject(vertex) ? vertex._id : vertex)
