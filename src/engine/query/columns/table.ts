import type { Columns, Path, PositionReader } from '../../../store/store.js'
import { getPath, type Value } from '../../../values/value.js'
import { heapSizeOf } from '../heap-size.js'

/** A chunk holds the documents of this many consecutive positions. */
export const CHUNK_SIZE = 1024
/** With more changes than this, a chunk is dropped and read again when it is needed. */
const MAX_PATCHES_PER_CHUNK = 64
const COLUMN_BYTES = 500

export const chunkOf = (position: number): number => Math.floor(position / CHUNK_SIZE)

function countByChunk(positions: Iterable<number>): Map<number, number> {
  const counts = new Map<number, number>()
  for (const position of positions) counts.set(chunkOf(position), (counts.get(chunkOf(position)) ?? 0) + 1)
  return counts
}

/** The values of one attribute path. An array is replaced, never changed, since a paused query may hold it. */
export class Column {
  readonly chunks = new Map<number, readonly Value[]>()
  bytes = COLUMN_BYTES
  lastUse = 0

  constructor(readonly path: Path) {}
}

/** Where a position is among ascending ones, or where it would be. */
export function slotOf(positions: readonly number[], position: number): number {
  const guess = position - (positions[0] ?? 0)
  if (positions[guess] === position) return guess
  let [low, high] = [0, positions.length]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (positions[middle]! < position) low = middle + 1
    else high = middle
  }
  return low
}

/** The parts of one collection that are in memory, as they were after `changeCount` changes. */
export class ColumnTable {
  readonly columns = new Map<string, Column>()
  readonly #positions = new Map<number, readonly number[]>()

  constructor(
    readonly collection: number,
    public changeCount: number,
    private readonly onGrowth: (bytes: number) => void,
  ) {}

  column(name: string, path: Path): Column {
    let column = this.columns.get(name)
    if (!column) {
      this.columns.set(name, (column = new Column(path)))
      this.onGrowth(column.bytes)
    }
    return column
  }

  positionsOf(chunk: number): readonly number[] | undefined {
    return this.#positions.get(chunk)
  }

  /** Undefined unless all of the columns are in memory. */
  chunk(chunk: number, columns: readonly Column[]): Columns | undefined {
    const positions = this.#positions.get(chunk)
    const values = columns.map(({ chunks }) => chunks.get(chunk))
    return positions && values.every((found) => found !== undefined)
      ? { positions, columns: values }
      : undefined
  }

  store(chunk: number, columns: readonly Column[], loaded: Columns): void {
    if (!this.#positions.has(chunk)) this.#setPositions(chunk, loaded.positions)
    for (const [number, column] of columns.entries()) {
      const values = loaded.columns[number] ?? []
      if (column.chunks.has(chunk)) continue
      column.chunks.set(chunk, values)
      this.#grow(column, heapSizeOf(values))
    }
  }

  /** Once the last column is gone, the table takes no memory. */
  evict(name: string): void {
    this.onGrowth(-(this.columns.get(name)?.bytes ?? 0))
    this.columns.delete(name)
    if (this.columns.size === 0) this.#dropAll()
  }

  /** Brings the table up to the reader's snapshot, which must not be older. */
  catchUp(reader: PositionReader, changeCount: number): void {
    const changed = reader.changedPositions(this.collection, this.changeCount, changeCount)
    try {
      if (changed) this.#apply(reader, changed)
      else this.#dropAll()
    } catch (error) {
      this.#dropAll()
      throw error
    }
    this.changeCount = changeCount
  }

  #apply(reader: PositionReader, changed: ReadonlySet<number>): void {
    for (const [chunk, count] of countByChunk(changed)) if (count > MAX_PATCHES_PER_CHUNK) this.#drop(chunk)

    for (const position of changed) {
      const positions = this.#positions.get(chunkOf(position))
      if (!positions) continue
      const json = reader.documentAt(this.collection, position)
      this.#patch(positions, position, json === undefined ? [] : [JSON.parse(json) as Value])
    }
  }

  /** `documents` has the one that is at the position now, if there is any. */
  #patch(positions: readonly number[], position: number, documents: Value[]): void {
    const chunk = chunkOf(position)
    const slot = slotOf(positions, position)
    const removed = positions[slot] === position ? 1 : 0
    if (removed !== documents.length)
      this.#setPositions(chunk, positions.toSpliced(slot, removed, ...documents.map(() => position)))
    for (const column of this.columns.values()) {
      const values = column.chunks.get(chunk)?.slice()
      if (!values) continue
      const added = documents.map((document) => getPath(document, column.path))
      this.#grow(column, heapSizeOf(added) - heapSizeOf(values.splice(slot, removed, ...added)))
      column.chunks.set(chunk, values)
    }
  }

  #dropAll(): void {
    for (const chunk of this.#positions.keys()) this.#drop(chunk)
  }

  #drop(chunk: number): void {
    this.#setPositions(chunk, undefined)
    for (const column of this.columns.values()) {
      const values = column.chunks.get(chunk)
      if (values) this.#grow(column, -heapSizeOf(values))
      column.chunks.delete(chunk)
    }
  }

  #setPositions(chunk: number, positions: readonly number[] | undefined): void {
    const old = this.#positions.get(chunk)
    this.onGrowth((positions ? heapSizeOf(positions) : 0) - (old ? heapSizeOf(old) : 0))
    if (positions) this.#positions.set(chunk, positions)
    else this.#positions.delete(chunk)
  }

  #grow(column: Column, bytes: number): void {
    column.bytes += bytes
    this.onGrowth(bytes)
  }
}
