// What is stored about databases, collections and indexes. These shapes are part of the storage format.
import type { CollectionType } from '../../backend/collection.js'
import type { ValueObject } from '../../values/value.js'
import type { IndexSettings } from '../indexes/index-kind.js'

export interface KeyOptions extends ValueObject {
  type: 'traditional' | 'autoincrement' | 'uuid' | 'padded'
  allowUserKeys: boolean
}

export interface DocumentSchema extends ValueObject {
  message: string
  level: 'none' | 'new' | 'moderate' | 'strict'
  type: 'json'
  rule: ValueObject
}

export type WriteKind = 'insert' | 'update' | 'replace'

export interface ComputedValue extends ValueObject {
  name: string
  expression: string
  computeOn: WriteKind[]
  overwrite: boolean
  failOnWarning: boolean
  keepNull: boolean
}

/** Further attributes are options that are kept and shown, but change nothing. */
export interface CollectionProperties extends ValueObject {
  waitForSync: boolean
  keyOptions: KeyOptions
  schema: DocumentSchema | null
  computedValues: ComputedValue[] | null
}

export interface IndexRecord {
  id: number
  name: string
  settings: IndexSettings
}

export type EdgeSide = '_from' | '_to'

export interface CollectionRecord {
  id: number
  name: string
  type: CollectionType
  globallyUniqueId: string
  properties: CollectionProperties
  /** The two halves of an edge collection's edge index. */
  edgeIndexes?: Record<EdgeSide, number>
  indexes: IndexRecord[]
}

export interface DatabaseRecord {
  id: number
  name: string
  options: ValueObject
}

export interface SchemaRecord {
  /** Collections, indexes and databases take their ids from this one counter. */
  lastId: number
  collections: CollectionRecord[]
  /** The other databases. Only `_system` lists any. */
  databases: DatabaseRecord[]
}
