import type { Document } from '../../values/value.js'
import { readRanges, toHex } from '../pages.js'
import type {
  ByteRange,
  CollectionState,
  DocumentChange,
  DocumentRow,
  IndexPage,
  IndexRow,
  ScanHints,
  StoreReader,
  StoreWriter,
  ValuePage,
} from '../store.js'
import { CollectionChanges, type Undo } from './collection-changes.js'
import { comparePlaces, type Place } from './index-changes.js'

interface PendingWrite {
  readonly key: string
  /** The document in the snapshot and in the overlay. */
  readonly before: string | undefined
  readonly after: string | undefined
}

const placeOf = ([position, , entry]: IndexRow): Place => [entry, position]

/** Writes that are kept in memory over a snapshot of any store. Reads see both. */
export class Overlay implements StoreWriter {
  private readonly collections = new Map<number, CollectionChanges>()
  private undoLog: Undo[] | undefined

  constructor(private readonly snapshot: StoreReader & Pick<StoreWriter, 'prefetch'>) {}

  pendingWrites(collection: number): PendingWrite[] {
    const keys = [...(this.collections.get(collection)?.positions.keys() ?? [])]
    const before = this.snapshot.get(collection, keys)
    const after = this.get(collection, keys)
    return keys
      .map((key, at) => ({ key, before: before[at]?.[1], after: after[at]?.[1] }))
      .filter((write) => write.before !== write.after)
  }

  state(collection: number): CollectionState {
    return this.collections.get(collection)?.state ?? this.snapshot.state(collection)
  }

  get(collection: number, keys: readonly string[]): (DocumentRow | undefined)[] {
    const rows = this.snapshot.get(collection, keys)
    const changes = this.collections.get(collection)
    if (!changes) return rows
    return keys.map((key, at) => {
      const position = changes.positions.get(key)
      return position === undefined ? rows[at] : changes.rowAt(position)
    })
  }

  prefetch(collection: number, keys: readonly string[]): void {
    this.snapshot.prefetch?.(collection, keys)
  }

  scan(collection: number, after: number, limit: number): DocumentRow[] {
    const changes = this.collections.get(collection)
    if (!changes) return this.snapshot.scan(collection, after, limit)
    const rows: DocumentRow[] = []
    let last = after
    while (rows.length < limit) {
      const page = this.snapshot.scan(collection, last, limit)
      for (const [position, json] of page) {
        const row = changes.rowAt(position, json)
        if (row) rows.push(row)
        last = position
      }
      if (page.length < limit) break
    }
    return rows.concat(changes.newRows(after, limit - rows.length)).slice(0, limit)
  }

  scanValues(collection: number, after: number, limit: number, hints: ScanHints): ValuePage {
    if (!this.collections.has(collection)) return this.snapshot.scanValues(collection, after, limit, hints)
    const rows = this.scan(collection, after, limit)
    return {
      documents: rows.map(([, json]) => JSON.parse(json) as Document),
      last: rows.at(-1)?.[0] ?? after,
    }
  }

  scanIndex(collection: number, index: number, ranges: readonly ByteRange[], page: IndexPage): IndexRow[][] {
    const changes = this.collections.get(collection)
    if (!changes) return this.snapshot.scanIndex(collection, index, ranges, page)
    const { reverse } = page
    return readRanges(ranges, page, (range, limit, after) => {
      const rows = [
        ...this.survivingRows(collection, changes, index, range, { limit, reverse, after }),
        ...addedRows(changes, index, range, { limit, reverse, after }),
      ]
      rows.sort((a, b) => comparePlaces(placeOf(a), placeOf(b)) * (reverse ? -1 : 1))
      return rows.slice(0, limit)
    })
  }

  lookup(collection: number, index: number, entries: readonly Buffer[]): string[][] {
    if (!this.collections.has(collection)) return this.snapshot.lookup(collection, index, entries)
    const ranges = entries.map((start) => ({ start, end: Buffer.concat([start, Buffer.of(0)]) }))
    const found = this.scanIndex(collection, index, ranges, {
      limit: Number.MAX_SAFE_INTEGER,
      reverse: false,
    })
    return found.map((rows) => rows.map(([, json]) => json))
  }

  write(collection: number, changes: readonly DocumentChange[]): void {
    for (const change of changes) this.remember(this.changesOf(collection).write(change))
  }

  setRevision(collection: number, revision: string): void {
    this.remember(this.changesOf(collection).updateState({ revision }))
  }

  raiseLastKey(collection: number, lastKey: number): void {
    if (lastKey <= this.state(collection).lastKey) return
    this.remember(this.changesOf(collection).updateState({ lastKey }))
  }

  savepoint<T>(action: () => T): T {
    const outer = this.undoLog
    const log = (this.undoLog = outer ?? [])
    const start = log.length
    try {
      return action()
    } catch (error) {
      for (const undo of log.splice(start).reverse()) undo()
      throw error
    } finally {
      this.undoLog = outer
    }
  }

  private remember(undo: Undo): void {
    this.undoLog?.push(undo)
  }

  private changesOf(collection: number): CollectionChanges {
    let changes = this.collections.get(collection)
    if (!changes) {
      changes = new CollectionChanges(this.snapshot.state(collection))
      this.collections.set(collection, changes)
    }
    return changes
  }

  /** At least a page of the snapshot's rows that have not been removed, if there are that many. */
  private survivingRows(
    collection: number,
    changes: CollectionChanges,
    index: number,
    range: ByteRange,
    page: IndexPage,
  ): IndexRow[] {
    const rows: IndexRow[] = []
    let { after } = page
    while (rows.length < page.limit) {
      const [found = []] = this.snapshot.scanIndex(collection, index, [range], { ...page, after })
      for (const row of found) {
        const json = changes.textAt(row[0], row[1])
        if (json !== undefined && !changes.index(index).isRemoved(placeOf(row)))
          rows.push([row[0], json, row[2]])
      }
      if (found.length < page.limit) break
      after = found.at(-1)
    }
    return rows
  }
}

function addedRows(changes: CollectionChanges, index: number, range: ByteRange, page: IndexPage): IndexRow[] {
  const { after, limit, reverse } = page
  const start: Place = after && !reverse ? [after[2], after[0] + 1] : [toHex(range.start), 0]
  const end: Place = after && reverse ? placeOf(after) : [toHex(range.end), 0]
  return changes
    .index(index)
    .addedBetween(start, end, limit, reverse)
    .flatMap(([entry, position]): IndexRow[] => {
      const json = changes.textAt(position)
      return json === undefined ? [] : [[position, json, entry]]
    })
}
