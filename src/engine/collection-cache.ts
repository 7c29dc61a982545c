import type { Database } from '../backend/database.js'
import { allDocuments } from '../backend/documents.js'
import type { Document } from '../values/value.js'

/** Returns a getter for something derived from all documents of a small collection, rebuilt after a change. */
export function cacheOfCollection<T>(
  database: Database,
  name: string,
  derive: (documents: Document[]) => T,
): () => T {
  let cached: { token: number; value: T } | undefined
  return () => {
    // The token is read first, so a change during the scan only causes another scan.
    const token = database.changeToken(name)
    if (cached?.token !== token) {
      const collection = database.findCollection(name)
      cached = { token, value: derive(collection ? allDocuments(collection) : []) }
    }
    return cached.value
  }
}
