import type { CollectionState, DocumentChange, DocumentRow } from '../store.js'
import { KnownRanges } from './known-ranges.js'

const MAX_KNOWN_ROWS = 5000

/** How a transaction has changed a collection's state. It is added to the stored state at the commit. */
export interface StateChange {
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
  readonly ranges = new KnownRanges()
  /** The `xmin` of the row that was read last, which any write to that row changes. */
  lastWriter: string | null = null
  /** The latest new documents whose positions only the server knows. */
  readonly unplaced = new Set<string>()
  /** Whether new documents are read again, so that it pays to choose their positions here. */
  needsPositions = false
  readonly reservedPositions: number[] = []

  get changed(): StateChange {
    return (this.change ??= { count: 0, lastKey: 0, revision: undefined })
  }

  /** Makes room before more is read. */
  shrink(): void {
    for (const known of [this.rows, this.ranges]) if (known.size > MAX_KNOWN_ROWS) known.clear()
  }

  forgetDocuments(): void {
    this.rows.clear()
    this.ranges.clear()
  }

  /** `position` is undefined for a new document that has no reserved one. */
  follow(change: DocumentChange, position: number | undefined): void {
    const { key, json } = change
    this.changed.count += Number(change.position === undefined) - Number(json === undefined)
    if (position === undefined) {
      this.rows.delete(key)
      if (this.unplaced.size > MAX_KNOWN_ROWS) this.unplaced.clear()
      this.unplaced.add(key)
      return
    }
    if (this.rows.has(key) || this.rows.size <= MAX_KNOWN_ROWS) {
      this.rows.set(key, json === undefined ? undefined : [position, json])
    }
    this.ranges.follow(position, change)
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
      this.forgetDocuments()
    }
  }
}
