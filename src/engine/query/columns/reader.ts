import type { ColumnAccess, ColumnPage, IndexRange, ReadOptions } from '../../../aql/data-source.js'
import {
  PRIMARY_INDEX,
  type Columns,
  type EntryPlace,
  type Path,
  type PositionReader,
} from '../../../store/store.js'
import { encodeKey } from '../../../values/index-key.js'
import type { Document, Value } from '../../../values/value.js'
import type { CollectionModel } from '../../catalog/collection-model.js'
import { byteRange, indexNumber, pageSizes } from '../ranges.js'
import type { ColumnCache } from './cache.js'
import { chunkIn, copyRow, type Held } from './held.js'
import { CHUNK_SIZE, chunkOf, slotOf } from './table.js'

/** Reading a chunk costs about as much as this many single documents, so it is read once they have been asked for. */
const MISSES_PER_LOAD = 128

const KEY: Path = ['_key']

interface ColumnSource {
  readonly database: number
  readonly collection: CollectionModel
  readonly store: PositionReader
  readonly cache: ColumnCache
  /** False once the transaction has written to the collection, and so sees what no other does. */
  isCommitted(): boolean
  /** False for a streaming cursor, whose memory must stay flat. */
  readonly mayFillCache: boolean
  /** What a writer looks up is about to change. */
  readonly mayWrite: boolean
}

/** Reads columns of one collection in one transaction: from memory where they are there, or else from the store. */
export class ColumnReader implements ColumnAccess {
  readonly #id: number
  readonly #key: string
  #changeCount: number | undefined

  constructor(private readonly source: ColumnSource) {
    this.#id = source.collection.id
    this.#key = `${source.database}/${this.#id}`
  }

  scan(paths: readonly Path[], { expected }: ReadOptions): () => ColumnPage | undefined {
    const nextLimit = expected === undefined ? () => CHUNK_SIZE : pageSizes(expected)
    let from = 1
    return () => {
      for (;;) {
        const held = this.#held(paths)
        let chunk = chunkOf(from)
        if (!held?.table.positionsOf(chunk)) {
          const next = this.source.store.firstPositionFrom(this.#id, from)
          if (next === undefined) return undefined
          chunk = chunkOf((from = next))
        }
        const page = this.#pageOf(held, chunk, from, nextLimit(), paths)
        from = page.next
        if (page.positions.length > 0) return page
      }
    }
  }

  scanIndex(
    handle: string,
    ranges: readonly IndexRange[],
    paths: readonly Path[],
    options: ReadOptions,
  ): () => ColumnPage | undefined {
    const index = indexNumber(this.source.collection, handle)
    const nextLimit = pageSizes(options.expected)
    const reverse = options.reverse ?? false
    let current = 0
    let after: EntryPlace | undefined
    return () => {
      let positions: number[] = []
      for (const limit = nextLimit(); current < ranges.length && positions.length < limit;) {
        const found = this.source.store.positionsIn(this.#id, index, byteRange(ranges[current]!), {
          limit: limit - positions.length,
          reverse,
          after,
        })
        if (positions.length === 0) positions = found.positions
        else positions.push(...found.positions)
        after = found.last
        if (!after) current++
      }
      return positions.length > 0 ? this.at(positions, paths) : undefined
    }
  }

  byKeys(keys: readonly string[], paths: readonly Path[]): ColumnPage {
    const positions: number[] = []
    for (const found of this.lookUp(PRIMARY_INDEX, KEY, keys))
      if (found[0] !== undefined) positions.push(found[0])
    return this.at(positions, paths)
  }

  /** For each value, the positions of the documents that have it at the path, which is the one field of the index. */
  lookUp(index: number, path: Path, values: readonly string[]): (readonly number[])[] {
    const { store, cache, mayFillCache } = this.source
    const held = this.#held([path])
    const lookup = held?.table.lookupOf(held.columns[0]!)
    const found = values.map((value) => lookup?.get(value))
    const missing = values.filter((_value, number) => !found[number])
    if (missing.length === 0) return found as number[][]
    const entries = missing.map((value) => encodeKey([value]))
    const read = store.positionsOf(this.#id, index, entries)
    if (mayFillCache && cache.hasRoom) missing.forEach((value, number) => lookup?.set(value, read[number]!))
    let next = 0
    return found.map((positions) => positions ?? read[next++]!)
  }

  documentAt(position: number): Document {
    return JSON.parse(this.source.store.documentAt(this.#id, position) as string) as Document
  }

  /** Asked for each page, since other queries of the thread may run while this one is paused. */
  #held(paths: readonly Path[]): Held | undefined {
    const { store, cache } = this.source
    if (paths.length === 0 || !this.source.isCommitted()) return undefined
    this.#changeCount ??= store.changeCount(this.#id)
    const table = cache.tableAt(this.#key, this.#id, store, this.#changeCount)
    return table && { table, columns: cache.use(table, paths) }
  }

  #pageOf(
    held: Held | undefined,
    chunk: number,
    from: number,
    limit: number,
    paths: readonly Path[],
  ): Columns & { next: number } {
    const { store, cache, mayFillCache } = this.source
    const end = (chunk + 1) * CHUNK_SIZE
    let whole = held && chunkIn(held, chunk)
    if (!whole && held && mayFillCache && limit >= MISSES_PER_LOAD && cache.makeRoom())
      whole = this.#load(held, chunk)
    if (!whole) {
      const next = Math.min(from + limit, end)
      return { ...store.columnsBetween(this.#id, from, next - 1, paths), next }
    }
    const start = slotOf(whole.positions, from)
    if (start === 0 && whole.positions.length <= limit) return { ...whole, next: end }
    const cut = <T>(values: readonly T[]): T[] => values.slice(start, start + limit)
    return {
      positions: cut(whole.positions),
      columns: whole.columns.map(cut),
      next: whole.positions[start + limit] ?? end,
    }
  }

  #load(held: Held, chunk: number): Columns | undefined {
    const missing = held.columns.filter(({ chunks }) => !chunks.has(chunk))
    const first = chunk * CHUNK_SIZE
    const paths = missing.map(({ path }) => path)
    const loaded = this.source.store.columnsBetween(this.#id, first, first + CHUNK_SIZE - 1, paths)
    held.table.store(chunk, missing, loaded)
    return chunkIn(held, chunk)
  }

  at(positions: readonly number[], paths: readonly Path[]): Columns {
    if (paths.length === 0 || positions.length === 0) return { positions, columns: paths.map(() => []) }
    const held = this.#held(paths)
    if (!held) return this.source.store.columnsAt(this.#id, positions, paths)
    const columns = paths.map(() => positions.map((): Value => null))
    const missed: number[] = []
    for (let row = 0; row < positions.length; row++) {
      const position = positions[row]!
      const isCopied =
        copyRow(held, position, columns, row) ||
        (this.#afterMiss(held, chunkOf(position)) && copyRow(held, position, columns, row))
      if (!isCopied) missed.push(row)
    }
    if (missed.length === 0) return { positions, columns }
    const missedPositions = missed.map((row) => positions[row]!)
    const read = this.source.store.columnsAt(this.#id, missedPositions, paths)
    for (const [column, values] of columns.entries()) {
      missed.forEach((row, number) => (values[row] = read.columns[column]![number] as Value))
    }
    return { positions, columns }
  }

  /** Lookups evict nothing: with too little room, they would read the same chunks again and again. */
  #afterMiss(held: Held, chunk: number): Columns | undefined {
    const { misses } = held.table
    const count = (misses.get(chunk) ?? 0) + 1
    const { mayFillCache, mayWrite, cache } = this.source
    const isDue = count >= MISSES_PER_LOAD && mayFillCache && !mayWrite && cache.hasRoom
    misses.set(chunk, isDue ? 0 : count)
    return isDue ? this.#load(held, chunk) : undefined
  }
}
