import { DOCUMENT_COLLECTION, EDGE_COLLECTION } from '../backend/collection.js'
import { findOrCreateCollection } from '../backend/database.js'
import { queryRows } from '../backend/documents.js'
import { ArangoCollection } from '../modules/arangodb/collection.js'
import { currentDatabase, currentScope } from '../modules/scope.js'
import { isError } from '../values/errors.js'
import type { Value } from '../values/value.js'

export type { ArangoCollection }

export const isCollection = (value: unknown): value is ArangoCollection =>
  (value as Partial<ArangoCollection> | null | undefined)?.isArangoCollection === true

/** The collection object that a service would get from `db`. Throws if there is no such collection. */
export const collectionNamed = (name: string): ArangoCollection =>
  new ArangoCollection(currentScope, currentDatabase().collection(name))

export function ensureCollection(name: string, kind: 'document' | 'edge' = 'document'): ArangoCollection {
  const type = kind === 'edge' ? EDGE_COLLECTION : DOCUMENT_COLLECTION
  const properties = { type, isSystem: name.startsWith('_') }
  return new ArangoCollection(currentScope, findOrCreateCollection(currentDatabase(), name, properties))
}

export const queryAll = (query: string, bindVars: object): Value[] =>
  queryRows(currentDatabase(), query, bindVars)

/** Undefined if the action finds that its document does not exist. */
export function unlessMissing<T>(action: () => T): T | undefined {
  try {
    return action()
  } catch (error) {
    if (isError(error, 'ARANGO_DOCUMENT_NOT_FOUND')) return undefined
    throw error
  }
}
