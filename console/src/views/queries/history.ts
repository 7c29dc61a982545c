import { useDatabase, type Database } from '../../api/database.js'
import { session } from '../../api/session.js'
import { useRemembered } from '../../lib/remembered.js'

const MAX_ENTRIES = 50

export interface History {
  /** The newest first. Values of bind parameters are not kept, since they may be secrets. */
  queries: string[]
  add(query: string): void
  clear(): void
}

export const storageKeyOf = (db: Database, what: string): string =>
  JSON.stringify([session.value?.user, db.name, what])

export function useHistory(): History {
  const [queries, setQueries] = useRemembered(storageKeyOf(useDatabase(), 'history'), (stored) =>
    Array.isArray(stored) ? stored.filter((entry) => typeof entry === 'string') : [],
  )
  return {
    queries,
    add: (query) => setQueries([...new Set([query, ...queries])].slice(0, MAX_ENTRIES)),
    clear: () => setQueries([]),
  }
}
