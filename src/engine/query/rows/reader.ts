import { pickDocument } from '../../../store/pick-attributes.js'
import type { Entries } from '../../../store/store.js'
import { encodeKey } from '../../../values/index-key.js'
import type { Document } from '../../../values/value.js'
import type { EdgeSide } from '../../catalog/records.js'
import { edgeIndexOf } from '../../documents/edges.js'
import { heapSizeOf } from '../heap-size.js'
import type { PositionSource } from '../position-source.js'
import type { KnownRows } from './known-rows.js'

const POSITION_BYTES = 8

/** Reads single documents and the edges of single vertices: from memory if they were read before, or else from the store. */
export class RowReader {
  constructor(private readonly source: PositionSource) {}

  /** With `attributes`, all others are left out. Whole documents are never kept. */
  at(positions: readonly number[], attributes: readonly string[] | undefined): Document[] {
    const rows = attributes && this.source.knownRows()
    return positions.map((position) => this.#at(rows, position, attributes))
  }

  withKeys(keys: readonly string[], attributes: readonly string[]): (Document | undefined)[] {
    const { store, collection } = this.source
    const rows = this.source.knownRows()
    return keys.map((key) => {
      const known = rows?.keys.get(key)
      if (known !== undefined) return this.#at(rows, known, attributes)
      const found = store.documentWithKey(collection.id, key)
      if (!found) return undefined
      const [position, json] = found
      rows?.keys.set(key, position, [position])
      return picked(rows, position, json, attributes)
    })
  }

  edgeEntries(side: EdgeSide, vertexIds: readonly string[]): Entries[] {
    const index = edgeIndexOf(this.source.collection, side)
    const lookup = this.source.knownRows()?.edges(side)
    return vertexIds.map((id) => {
      const known = lookup?.get(id)
      if (known) return known
      const entries = this.source.store.entriesEqualTo(index, encodeKey([id]))
      const { positions, carried } = entries
      lookup?.set(id, entries, positions, heapSizeOf(carried) + positions.length * POSITION_BYTES)
      return entries
    })
  }

  #at(rows: KnownRows | undefined, position: number, attributes: readonly string[] | undefined): Document {
    const { store, collection } = this.source
    const known = attributes && rows?.document(position, attributes)
    return known ?? picked(rows, position, store.documentAt(collection.id, position)!, attributes)
  }
}

function picked(
  rows: KnownRows | undefined,
  position: number,
  json: string,
  attributes: readonly string[] | undefined,
): Document {
  const document = pickDocument(json, attributes)
  if (attributes) rows?.remember(position, attributes, document)
  return document
}
