import type { Collection } from '../../../backend/collection.js'
import { arangoError } from '../../../values/errors.js'
import type { ApiRequest } from '../../request.js'

/** The collection that a request names, in its path or else in its query string. */
export function collectionOf(request: ApiRequest): Collection {
  const name = request.param('collection') || request.query('collection')
  if (!name) throw arangoError('ARANGO_COLLECTION_PARAMETER_MISSING', "the parameter 'collection' is missing")
  return request.db.collection(name)
}
