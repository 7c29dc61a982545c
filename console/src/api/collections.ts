import type { JsonObject } from '../lib/json.js'
import type { Database } from './database.js'
import { path } from './http.js'

export const COLLECTION_TYPES = { document: 2, edge: 3 }

export interface Collection {
  name: string
  type: number
  isSystem: boolean
}

export type Document = JsonObject & { _key: string; _id: string; _rev: string }

export const isEdgeCollection = ({ type }: Collection): boolean => type === COLLECTION_TYPES.edge

export async function listCollections(db: Database, withSystem = false): Promise<Collection[]> {
  const collections = await db.result<Collection[]>('/_api/collection', { excludeSystem: !withSystem })
  return collections.sort((a, b) => Number(a.isSystem) - Number(b.isSystem) || a.name.localeCompare(b.name))
}

export const countedCollection = (db: Database, name: string): Promise<Collection & { count: number }> =>
  db.get(path`/_api/collection/${name}/count`)

/** The attribute names of a collection's first documents. */
export const sampleAttributes = (db: Database, name: string): Promise<string[]> =>
  db.rows('FOR d IN @@name LIMIT 50 FOR a IN ATTRIBUTES(d) COLLECT name = a LIMIT 500 RETURN name', {
    '@name': name,
  })
