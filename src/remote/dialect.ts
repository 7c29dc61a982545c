import type { WriteOptions } from '../backend/collection.js'
import type { Database } from '../backend/database.js'
import type { QueryRequest } from '../backend/queries.js'
import type { UserFunctions } from '../backend/user-functions.js'
import type { ValueObject } from '../values/value.js'

export interface Translation {
  readonly request: QueryRequest
  /** The collections that the query writes to, as far as they are known. */
  readonly writes: readonly string[]
}

/** What stands between 3.12's API, which callers speak, and the server's. */
export interface Dialect {
  /** The server's name for a collection. */
  collectionName(database: string, name: string): string
  collectionProperties(properties: ValueObject): ValueObject
  index(definition: ValueObject): ValueObject
  writeOptions(options: WriteOptions): WriteOptions
  query(database: Database, request: QueryRequest): Translation
  /** These take the place of routes that the server lacks, or answers in its own dialect. */
  readonly parse?: (query: string) => ValueObject
  readonly userFunctions?: UserFunctions
  readonly builtinFunctions?: () => ValueObject[]
}

/** For a server that speaks 3.12's API. */
export const UNCHANGED: Dialect = {
  collectionName: (_, name) => name,
  collectionProperties: (properties) => properties,
  index: (definition) => definition,
  writeOptions: (options) => options,
  query: (_, request) => ({ request, writes: [] }),
}
