import type { ByteRange, DocumentRow, IndexRow, StoreReader } from './store.js'

export const PAGE_SIZE = 1000

/** Above every entry, since no encoded value starts with 0xff. */
export const ALL_ENTRIES: ByteRange = { start: Buffer.alloc(0), end: Buffer.of(0xff) }

export const toHex = (bytes: Buffer): string => bytes.toString('hex').toUpperCase()

/** A collection's documents. The store may be written to between pages. */
export function* documentPages(
  store: Pick<StoreReader, 'scan'>,
  collection: number,
): Generator<DocumentRow[]> {
  let rows = store.scan(collection, 0, PAGE_SIZE)
  for (let last = rows.at(-1); last; last = rows.at(-1)) {
    yield rows
    rows = rows.length < PAGE_SIZE ? [] : store.scan(collection, last[0], PAGE_SIZE)
  }
}

interface IndexScan {
  readonly collection: number
  readonly index: number
  readonly ranges: readonly ByteRange[]
  readonly reverse?: boolean | undefined
  /** Gives the size of each page in turn. */
  readonly nextLimit?: (() => number) | undefined
}

/** Gives the rows of the ranges page by page, and then undefined. No page is empty. */
export function indexPager(
  store: Pick<StoreReader, 'scanIndex'>,
  scan: IndexScan,
): () => IndexRow[] | undefined {
  const { collection, index, reverse = false, nextLimit } = scan
  let { ranges } = scan
  let after: IndexRow | undefined
  return () => {
    if (ranges.length === 0) return undefined
    const limit = nextLimit?.() ?? PAGE_SIZE
    const found = store.scanIndex(collection, index, ranges, { limit, reverse, after })
    const rows = found.length === 1 && found[0] ? found[0] : found.flat()
    ranges = rows.length < limit ? [] : ranges.slice(found.length - 1)
    after = rows.at(-1)
    return after && rows
  }
}

export function* indexRows(store: StoreReader, scan: IndexScan): Generator<IndexRow> {
  const next = indexPager(store, scan)
  for (let rows = next(); rows; rows = next()) yield* rows
}

/** Spends a page's limit on the ranges in turn, as `StoreReader.scanIndex` must. */
export function readRanges(
  ranges: readonly ByteRange[],
  page: { limit: number; after?: IndexRow | undefined },
  read: (range: ByteRange, limit: number, after: IndexRow | undefined) => IndexRow[],
): IndexRow[][] {
  const found: IndexRow[][] = []
  let left = page.limit
  for (const range of ranges) {
    const rows = read(range, left, found.length === 0 ? page.after : undefined)
    found.push(rows)
    left -= rows.length
    if (left === 0) break
  }
  return found
}
