import { PRIMARY_INDEX, type ByteRange, type IndexPage, type IndexRow } from '../store.js'
import { headOf, indexedForm, isLong } from './entries.js'
import type { TableNames } from './format.js'
import { type Row, type Statement } from './protocol.js'

type Query = (statement: Statement) => Row[]
type Found = [range: number, position: number, json: string | null, entry: string, isLong: boolean]

/** Above any digest that follows a head. */
const PAST_DIGEST = Buffer.alloc(33, 0xff)

interface IndexSource {
  readonly table: string
  /** Expressions over a row `i` of the table. */
  readonly json: string
  readonly whole: string
}

export function indexSource(tables: TableNames, collection: number, index: number): IndexSource {
  const documents = tables.documents(collection)
  if (index === PRIMARY_INDEX) return { table: documents, json: 'i.json', whole: 'NULL::bytea' }
  const json = `(SELECT json FROM ${documents} WHERE entry = i.document)`
  return { table: tables.index(index), json, whole: 'i.whole' }
}

function groupByNumber<R extends [number, ...unknown[]], T>(
  rows: R[],
  count: number,
  take: (row: R) => T | undefined,
): T[][] {
  const groups = Array.from({ length: count }, (): T[] => [])
  for (const row of rows) {
    const taken = take(row)
    if (taken !== undefined) groups[row[0] - 1]?.push(taken)
  }
  return groups
}

export function lookUp(query: Query, { table, json }: IndexSource, entries: readonly Buffer[]): string[][] {
  const text = `SELECT e.n, f.json FROM unnest($1::bytea[]) WITH ORDINALITY e (entry, n),
    LATERAL (SELECT i.position, ${json} AS json FROM ${table} i WHERE i.entry = e.entry OFFSET 0) f
    ORDER BY e.n, f.position`
  const rows = query({ text, values: [entries.map(indexedForm)] }) as [number, string | null][]
  return groupByNumber(rows, entries.length, ([, found]) => found ?? undefined)
}

/** One round trip for all ranges. Long entries take a second one, which sorts them by their whole. */
export function scanRanges(
  query: Query,
  source: IndexSource,
  ranges: readonly ByteRange[],
  page: IndexPage,
): IndexRow[][] {
  const { after, reverse, limit } = page
  const remaining = ranges.map((range, at) => {
    if (!after || at > 0) return { ...range, position: 0 }
    return { ...range, [reverse ? 'end' : 'start']: Buffer.from(after[2], 'hex'), position: after[0] }
  })
  const values = [
    remaining.map(({ start }) => start),
    remaining.map(({ end }) => end),
    remaining.map(({ position }) => position),
    remaining.map(({ start }) => headOf(start)),
    remaining.map(({ end }) => (isLong(end) ? Buffer.concat([headOf(end), PAST_DIGEST]) : end)),
    limit,
  ]
  const select = (entry: string): Found[] =>
    query({ text: rangeQuery(source, entry, reverse), values }) as Found[]
  const hasLongBound = remaining.some(({ start, end }) => isLong(start) || isLong(end))
  let rows = hasLongBound ? undefined : select('i.entry')
  if (!rows || rows.some((row) => row[4])) rows = select(`coalesce(${source.whole}, i.entry)`)
  const rangeCount = rows.length < limit ? ranges.length : (rows.at(-1)?.[0] ?? 0)
  return groupByNumber(rows, rangeCount, ([, position, json, entry]): IndexRow | undefined =>
    json === null ? undefined : [position, json, entry],
  )
}

function rangeQuery({ table, json, whole }: IndexSource, entry: string, reverse: boolean): string {
  const order = reverse ? 'DESC' : 'ASC'
  const within = reverse
    ? `(${entry}, i.position) < (r.high, r.position) AND ${entry} >= r.low`
    : `(${entry}, i.position) > (r.low, r.position) AND ${entry} < r.high`
  const heads = entry === 'i.entry' ? '' : 'AND i.entry BETWEEN r.low_head AND r.high_head'
  return `SELECT r.n, f.position, f.json, upper(encode(f.entry, 'hex')), f.is_long
    FROM unnest($1::bytea[], $2::bytea[], $3::bigint[], $4::bytea[], $5::bytea[])
      WITH ORDINALITY r (low, high, position, low_head, high_head, n),
    LATERAL (
      SELECT i.position, ${json} AS json, ${entry} AS entry, ${whole} IS NOT NULL AS is_long FROM ${table} i
      WHERE ${within} ${heads} ORDER BY ${entry} ${order}, i.position ${order} LIMIT $6
    ) f
    ORDER BY r.n, f.entry ${order}, f.position ${order} LIMIT $6`
}
