import { EDGE_COLLECTION, type CollectionInfo } from '../../backend/collection.js'
import { StoredIndex } from '../indexes/stored-index.js'
import type { CollectionProperties, CollectionRecord } from './records.js'

export const isSystemName = (name: string): boolean => name.startsWith('_')

/** A collection's record, ready for use. */
export class CollectionModel {
  readonly id: number
  readonly name: string
  readonly isEdge: boolean
  readonly properties: CollectionProperties
  /** The indexes that users have created. */
  readonly userIndexes: readonly StoredIndex[]
  /** All that a write must maintain: those, and the halves of the edge index. */
  readonly indexes: readonly StoredIndex[]

  constructor(readonly record: CollectionRecord) {
    this.id = record.id
    this.name = record.name
    this.isEdge = record.type === EDGE_COLLECTION
    this.properties = record.properties
    this.userIndexes = record.indexes.map((index) => new StoredIndex(index))
    const halves = Object.entries(record.edgeIndexes ?? {}).map(
      ([side, id]) =>
        new StoredIndex(
          {
            id,
            name: 'edge',
            settings: { type: 'persistent', fields: [side], unique: false, sparse: false },
          },
          side === '_from' ? '_to' : '_from',
        ),
    )
    this.indexes = [...halves, ...this.userIndexes]
  }

  get hasChangeFeed(): boolean {
    return this.properties.changeFeed === true
  }

  info(): CollectionInfo {
    const { id, name, type, globallyUniqueId } = this.record
    return { id: String(id), name, type, isSystem: isSystemName(name), globallyUniqueId }
  }
}
