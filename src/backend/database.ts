import { isError } from '../values/errors.js'
import type { ValueObject } from '../values/value.js'
import type { Collection } from './collection.js'
import type { Graphs } from './graphs.js'
import type { Queries } from './queries.js'
import type { Transactions } from './transactions.js'
import type { UserFunctions } from './user-functions.js'

export interface DatabaseInfo extends ValueObject {
  id: string
  name: string
  path: string
  isSystem: boolean
}

export interface Verification {
  collections: number
  documents: number
  indexes: number
  /** Empty if all is well. */
  problems: string[]
}

export interface Database {
  readonly name: string
  readonly queries: Queries
  readonly transactions: Transactions
  readonly graphs: Graphs
  readonly functions: UserFunctions
  info(): DatabaseInfo
  /** Only a backend that reuses a server's answers has it. */
  flushCache?(): void
  collections(): Collection[]
  /** Cheap enough to call for each operation. */
  findCollection(nameOrId: string): Collection | undefined
  /** Like `findCollection`, but throws ARANGO_DATA_SOURCE_NOT_FOUND. */
  collection(nameOrId: string): Collection
  /** `properties` is the body of `POST /_api/collection`, without the name. */
  createCollection(name: string, properties?: ValueObject): Collection
  /** Reads all of a snapshot, and checks the store's structures and each index against the documents. */
  verify(): Verification
  /**
   * A number that differs after any thread has committed a change to the collection's documents.
   * It costs about as much as reading a variable, so caches check it on each use.
   */
  changeToken(collection: string): number
  /**
   * Calls `listener` from the event loop soon after the change token has moved, and when the database
   * is dropped. It does not keep the thread alive. Returns the function that stops it.
   */
  watch(collection: string, listener: () => void): () => void
}

/** Creates the collection if it is missing, also when another thread or node does so at the same moment. */
export function findOrCreateCollection(
  database: Database,
  name: string,
  properties: ValueObject,
): Collection {
  try {
    return database.findCollection(name) ?? database.createCollection(name, properties)
  } catch (error) {
    if (!isError(error, 'ARANGO_DUPLICATE_NAME')) throw error
    return database.collection(name)
  }
}
