import type { Database } from '../backend/database.js'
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
      const documents = Array.from(
        database.findCollection(name)?.scan() ?? [],
        (text) => JSON.parse(text) as Document,
      )
      cached = { token, value: derive(documents) }
    }
    return cached.value
  }
}
