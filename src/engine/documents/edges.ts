import type { StoreReader } from '../../store/store.js'
import { arangoError } from '../../values/errors.js'
import { encodeKey } from '../../values/index-key.js'
import type { CollectionModel } from '../catalog/collection-model.js'
import type { EdgeSide } from '../catalog/records.js'

/** For each vertex, the edges that have it on that side. */
export function edgesAt(
  store: StoreReader,
  { id, name, record }: CollectionModel,
  side: EdgeSide,
  vertexIds: readonly string[],
): string[][] {
  if (!record.edgeIndexes) {
    throw arangoError('ARANGO_COLLECTION_TYPE_INVALID', `invalid collection type: '${name}' holds no edges`)
  }
  const entries = vertexIds.map((vertex) => encodeKey([vertex]))
  return store.lookup(id, record.edgeIndexes[side], entries)
}
