import type { CollectionState, DocumentRow } from '../store.js'

const MAX_KNOWN_ROWS = 5000

/** How a transaction has changed a collection's state. It is added to the stored state at the commit. */
interface StateChange {
  count: number
  lastKey: number
  revision: string | undefined
}

/** What a transaction knows of one collection, so that it need not ask the server again. */
export class CollectionNotes {
  change: StateChange | undefined
  storedState: CollectionState | undefined
  logEnd: number | undefined
  /** Whether a range was read, in which another writer could be inserting right now. */
  wasScanned = false
  /** Undefined for a key that is known to be free. */
  readonly rows = new Map<string, DocumentRow | undefined>()

  get changed(): StateChange {
    return (this.change ??= { count: 0, lastKey: 0, revision: undefined })
  }

  get isFull(): boolean {
    return this.rows.size > MAX_KNOWN_ROWS
  }

  stateOver(stored: CollectionState): CollectionState {
    if (!this.change) return stored
    const { count, lastKey, revision = stored.revision } = this.change
    return { count: stored.count + count, lastKey: Math.max(stored.lastKey, lastKey), revision }
  }

  /** Returns the function that takes the notes back to now. */
  mark(): () => void {
    const change = this.change && { ...this.change }
    return () => {
      this.change = change
      this.logEnd = undefined
      this.rows.clear()
    }
  }
}
