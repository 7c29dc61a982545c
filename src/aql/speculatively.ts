import { ArangoError } from '../values/errors.js'

/**
 * Reads what the query may never ask for. A row that a filter is about to drop can name a collection that the
 * user must not read, so such a refusal is left for the read that counts.
 */
export function speculatively(read: () => unknown): void {
  try {
    read()
  } catch (error) {
    if (!(error instanceof ArangoError && error.code < 500)) throw error
  }
}
