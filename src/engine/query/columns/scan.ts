import type { ColumnPage } from '../../../aql/data-source.js'
import type { Columns, Path } from '../../../store/store.js'
import type { PositionSource } from '../position-source.js'
import { pageSizes } from '../ranges.js'
import { CHUNK_SIZE, chunkOf, slotOf, type ColumnTable } from './table.js'

/** For a smaller page no chunk is loaded, so that a scan which stops early pays for little more than it reads. */
const ROWS_WORTH_A_CHUNK = 128

/** Reads columns of a whole collection: from memory where they are there, or else from the store. */
export function scanColumns(
  source: PositionSource,
  paths: readonly Path[],
  expected: number | undefined,
): () => ColumnPage | undefined {
  const nextLimit = expected === undefined ? () => CHUNK_SIZE : pageSizes(expected)
  let from = 1
  return () => {
    for (;;) {
      const table = paths.length > 0 ? source.columnTable() : undefined
      if (!table?.positionsOf(chunkOf(from))) {
        const first = source.store.firstPositionFrom(source.collection.id, from)
        if (first === undefined) return undefined
        from = first
      }
      const limit = nextLimit()
      const whole = table && wholeChunk(source, table, chunkOf(from), paths, limit)
      const page = whole ? partOf(whole, from, limit) : storedPart(source, paths, from, limit)
      from = page.next
      if (page.positions.length > 0) return page
    }
  }
}

function wholeChunk(
  { store, collection, parts }: PositionSource,
  table: ColumnTable,
  chunk: number,
  paths: readonly Path[],
  limit: number,
): Columns | undefined {
  const cache = parts.caches.columns
  const columns = cache.use(table, paths)
  const known = table.chunk(chunk, columns)
  if (known || parts.isStreaming || limit < ROWS_WORTH_A_CHUNK || !cache.makeRoom()) return known
  const missing = columns.filter(({ chunks }) => !chunks.has(chunk))
  const first = chunk * CHUNK_SIZE
  const missingPaths = missing.map(({ path }) => path)
  table.store(
    chunk,
    missing,
    store.columnsBetween(collection.id, first, first + CHUNK_SIZE - 1, missingPaths),
  )
  return table.chunk(chunk, columns)
}

type Part = Columns & { readonly next: number }

const endOfChunk = (position: number): number => (chunkOf(position) + 1) * CHUNK_SIZE

function partOf(whole: Columns, from: number, limit: number): Part {
  const start = slotOf(whole.positions, from)
  const next = whole.positions[start + limit] ?? endOfChunk(from)
  if (start === 0 && whole.positions.length <= limit) return { ...whole, next }
  const cut = <T>(values: readonly T[]): T[] => values.slice(start, start + limit)
  return { positions: cut(whole.positions), columns: whole.columns.map(cut), next }
}

function storedPart(
  { store, collection }: PositionSource,
  paths: readonly Path[],
  from: number,
  limit: number,
): Part {
  const next = Math.min(from + limit, endOfChunk(from))
  return { ...store.columnsBetween(collection.id, from, next - 1, paths), next }
}
