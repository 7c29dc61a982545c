import type { StoreReader } from '../../store/store.js'
import { arangoError } from '../../values/errors.js'
import { encodeKey } from '../../values/index-key.js'
import type { CollectionModel } from '../catalog/collection-model.js'
import type { EdgeSide } from '../catalog/records.js'

export function edgeIndexOf({ name, record }: CollectionModel, side: EdgeSide): number {
  if (record.edgeIndexes) return record.edgeIndexes[side]
  throw arangoError('ARANGO_COLLECTION_TYPE_INVALID', `invalid collection type: '${name}' holds no edges`)
}

/** For each vertex, the edges that have it on that side. */
export function edgesAt(
  store: StoreReader,
  collection: CollectionModel,
  side: EdgeSide,
  vertexIds: readonly string[],
): string[][] {
  const entries = vertexIds.map((vertex) => encodeKey([vertex]))
  return store.lookup(collection.id, edgeIndexOf(collection, side), entries)
}
