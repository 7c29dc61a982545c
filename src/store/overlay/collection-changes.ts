import { encodeKey } from '../../values/index-key.js'
import { toHex } from '../pages.js'
import { PRIMARY_INDEX, type CollectionState, type DocumentChange, type DocumentRow } from '../store.js'
import { IndexChanges, type Place } from './index-changes.js'

/** New documents get positions from here on, after all of the snapshot's. */
const FIRST_NEW_POSITION = 2 ** 50

export type Undo = () => void

/** How one collection differs from its snapshot. */
export class CollectionChanges {
  /** The latest position of each key that was written, in the order of the first writes. */
  readonly positions = new Map<string, number>()
  /** Undefined for a removed document. */
  private readonly texts = new Map<number, string | undefined>()
  private readonly indexes = new Map<number, IndexChanges>()
  private nextPosition = FIRST_NEW_POSITION

  constructor(public state: CollectionState) {}

  index(index: number): IndexChanges {
    let changes = this.indexes.get(index)
    if (!changes) this.indexes.set(index, (changes = new IndexChanges()))
    return changes
  }

  /** The text at a position, given the one in the snapshot. */
  textAt(position: number, snapshotText?: string): string | undefined {
    return this.texts.has(position) ? this.texts.get(position) : snapshotText
  }

  rowAt(position: number, snapshotText?: string): DocumentRow | undefined {
    const json = this.textAt(position, snapshotText)
    return json === undefined ? undefined : [position, json]
  }

  newRows(after: number, limit: number): DocumentRow[] {
    const rows: DocumentRow[] = []
    let position = Math.max(after + 1, FIRST_NEW_POSITION)
    for (; position < this.nextPosition && rows.length < limit; position++) {
      const row = this.rowAt(position)
      if (row) rows.push(row)
    }
    return rows
  }

  write(change: DocumentChange): Undo {
    const { key, json } = change
    const position = change.position ?? this.nextPosition++
    const primary = [{ index: PRIMARY_INDEX, bytes: encodeKey([key]) }]
    const isNew = change.position === undefined
    const isRemoval = json === undefined
    const locate = (entries: DocumentChange['addedEntries']): [IndexChanges, Place][] =>
      entries.map(({ index, bytes }) => [this.index(index), [toHex(bytes), position]])
    const removed = locate([...change.removedEntries, ...(isRemoval ? primary : [])])
    const added = locate([...change.addedEntries, ...(isNew ? primary : [])])

    for (const [index, place] of removed) index.remove(place)
    for (const [index, place] of added) index.add(place)
    const restoreText = assign(this.texts, position, json)
    const restorePosition = assign(this.positions, key, position)
    const restoreState = this.updateState({ count: this.state.count + Number(isNew) - Number(isRemoval) })
    return () => {
      for (const [index, place] of added) index.remove(place)
      for (const [index, place] of removed) index.add(place)
      restoreText()
      restorePosition()
      restoreState()
    }
  }

  updateState(changes: Partial<CollectionState>): Undo {
    const before = this.state
    this.state = { ...before, ...changes }
    return () => {
      this.state = before
    }
  }
}

function assign<K, V>(map: Map<K, V>, key: K, value: V): Undo {
  const existed = map.has(key)
  const before = map.get(key) as V
  map.set(key, value)
  return () => {
    if (existed) map.set(key, before)
    else map.delete(key)
  }
}
