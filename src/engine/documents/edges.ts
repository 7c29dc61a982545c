import { pickDocument } from '../../store/pick-attributes.js'
import type { StoreReader } from '../../store/store.js'
import { arangoError } from '../../values/errors.js'
import { encodeKey } from '../../values/index-key.js'
import type { Document, ValueObject } from '../../values/value.js'
import type { CollectionModel } from '../catalog/collection-model.js'
import type { EdgeSide } from '../catalog/records.js'

const entryOf = (vertexId: string): Buffer => encodeKey([vertexId])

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
  return store.lookup(collection.id, edgeIndexOf(collection, side), vertexIds.map(entryOf))
}

/** What an edge's entry and its key tell, without the document. */
const INDEXED_ATTRIBUTES = new Set(['_key', '_id', '_from', '_to'])

/** Like `edgesAt`, as documents that have at least the attributes. Without `attributes` they are whole. */
export function edgeDocumentsAt(
  store: StoreReader,
  collection: CollectionModel,
  side: EdgeSide,
  vertexIds: readonly string[],
  attributes: readonly string[] | undefined,
): Document[][] {
  const carried =
    attributes?.every((name) => INDEXED_ATTRIBUTES.has(name)) &&
    store.lookupCarried?.(collection.id, edgeIndexOf(collection, side), vertexIds.map(entryOf))
  if (!carried) {
    return edgesAt(store, collection, side, vertexIds).map((edges) =>
      edges.map((json) => pickDocument(json, attributes)),
    )
  }
  return carried.map((edges, at) =>
    edges.map(([_key, far]) => {
      const [_from, _to] = side === '_from' ? [vertexIds[at]!, far] : [far, vertexIds[at]!]
      const edge: ValueObject = { _key, _id: `${collection.name}/${_key}`, _from, _to }
      return edge as Document
    }),
  )
}
