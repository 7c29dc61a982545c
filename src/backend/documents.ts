import type { Collection } from './collection.js'
import type { Database } from './database.js'

export function readDocument<T>(collection: Collection, key: string): T | undefined {
  const [json] = collection.read([key])
  return json === undefined ? undefined : (JSON.parse(json) as T)
}

export const allDocuments = <T>(collection: Collection): T[] =>
  Array.from(collection.scan(), (json) => JSON.parse(json) as T)

export const queryRows = <T>(db: Database, query: string, bindVars: object = {}): T[] =>
  db.queries.run({ query, bindVars, options: { cache: false } }).take(Infinity) as T[]
