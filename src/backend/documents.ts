import { isObject, type Document } from '../values/value.js'
import type { Collection } from './collection.js'
import type { Database } from './database.js'

/** The attributes that a stored document starts with, unless it has one whose name is an integer. */
const STORED_HEADER = /^\{(?:"_(?:key|id|from|to)":"[^"\\]*",)*"_rev":"([^"\\]*)"/

export const revisionOf = (json: string): string =>
  STORED_HEADER.exec(json)?.[1] ?? (JSON.parse(json) as Document)._rev

/** A selector is a key, an id or an object with `_key`. An id of another collection stays whole, so it finds nothing. */
export function selectedKey(selector: unknown, collection: string): string | undefined {
  const key = isObject(selector) ? selector._key : selector
  if (typeof key !== 'string') return undefined
  return key.startsWith(`${collection}/`) ? key.slice(collection.length + 1) : key
}

export function readDocument<T>(collection: Collection, key: string): T | undefined {
  const [json] = collection.read([key])
  return json === undefined ? undefined : (JSON.parse(json) as T)
}

export const allDocuments = <T>(collection: Collection): T[] =>
  Array.from(collection.scan(), (json) => JSON.parse(json) as T)

export const queryRows = <T>(db: Database, query: string, bindVars: object = {}): T[] =>
  db.queries.run({ query, bindVars, options: { cache: false } }).take(Infinity) as T[]
