import { PRIMARY_INDEX, type ByteRange, type Carried, type IndexPage, type IndexRow } from '../store.js'
import { headOf, indexedForm, isLong } from './entries.js'
import type { TableNames } from './format.js'
import { composed, type Row, type Statement } from './protocol.js'

type Query = (statement: Statement) => Row[]
type Found = [range: number, position: number, json: string | null, entry: string, isLong: boolean]
/** What is left of a range: at its first entry, only the rows past `position`. */
type Remaining = ByteRange & { readonly position: number }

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

export function lookUp(query: Query, { table, json }: IndexSource, entries: readonly Buffer[]): string[][] {
  const forms = entries.map(indexedForm)
  const wanted = forms.length === 1 ? '$1' : 'ANY ($1::bytea[])'
  const text = `SELECT encode(i.entry, 'hex'), ${json} FROM ${table} i WHERE i.entry = ${wanted} ORDER BY i.entry, i.position`
  const found = new Map(forms.map((form): [string, string[]] => [form.toString('hex'), []]))
  const rows = query({ text, values: forms.length === 1 ? forms : [forms] }) as [string, string | null][]
  for (const [entry, document] of rows) if (document !== null) found.get(entry)?.push(document)
  return forms.map((form) => found.get(form.toString('hex')) ?? [])
}

/** The index alone answers this, with one JSON text for each entry. A key needs no escapes. */
export function lookUpCarried(query: Query, table: string, entries: readonly Buffer[]): Carried[][] {
  const listAt = (entry: string): string =>
    `array_to_string(ARRAY(SELECT '["' || key || '",' || carried || ']' FROM ${table} WHERE entry = ${entry} ORDER BY position), ',')`
  const forms = entries.map(indexedForm)
  const rows = query(
    forms.length === 1
      ? { text: `SELECT ${listAt('$1')}`, values: forms }
      : {
          text: `SELECT ${listAt('wanted')} FROM unnest($1::bytea[]) WITH ORDINALITY w (wanted, n) ORDER BY n`,
          values: [forms],
        },
  )
  return JSON.parse(`[[${rows.join('],[')}]]`) as Carried[][]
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
  const select = (isByWhole: boolean): Found[] =>
    query(rangeQuery(source, remaining, page, isByWhole)) as Found[]
  const hasLongBound = remaining.some(({ start, end }) => isLong(start) || isLong(end))
  let rows = hasLongBound ? undefined : select(false)
  if (!rows || rows.some((row) => row[4])) rows = select(true)
  const rangeCount = rows.length < limit ? ranges.length : (rows.at(-1)?.[0] ?? 0)
  const groups = Array.from({ length: rangeCount }, (): IndexRow[] => [])
  for (const [range, position, json, entry] of rows) {
    if (json !== null) groups[range - 1]?.push([position, json, entry.toUpperCase()])
  }
  return groups
}

function rangeQuery(
  { table, json, whole }: IndexSource,
  ranges: readonly Remaining[],
  { reverse, limit }: IndexPage,
  isByWhole: boolean,
): Statement {
  const entry = isByWhole ? `coalesce(${whole}, i.entry)` : 'i.entry'
  const order = reverse ? 'DESC' : 'ASC'
  const scan = (low: string, high: string, position: string, more = ''): string => {
    const within = reverse
      ? `(${entry}, i.position) < (${high}, ${position}) AND ${entry} >= ${low}`
      : `(${entry}, i.position) > (${low}, ${position}) AND ${entry} < ${high}`
    return `i.position, ${json} AS json, encode(${entry}, 'hex') COLLATE "C" AS hex, ${whole} IS NOT NULL AS is_long
      FROM ${table} i WHERE ${within} ${more} ORDER BY ${entry} ${order}, i.position ${order} LIMIT $1`
  }
  return composed([limit], (bind) => {
    const [only] = ranges
    if (only && ranges.length === 1 && !isByWhole) {
      return `SELECT 1, ${scan(bind(only.start), bind(only.end), bind(only.position))}`
    }
    const bytes = (of: (range: Remaining) => Buffer): string => `${bind(ranges.map(of))}::bytea[]`
    const columns = [
      bytes(({ start }) => start),
      bytes(({ end }) => end),
      `${bind(ranges.map(({ position }) => position))}::bigint[]`,
      bytes(({ start }) => headOf(start)),
      bytes(({ end }) => (isLong(end) ? Buffer.concat([headOf(end), PAST_DIGEST]) : end)),
    ]
    const heads = isByWhole ? 'AND i.entry BETWEEN r.low_head AND r.high_head' : ''
    return `SELECT r.n, f.* FROM unnest(${columns.join()}) WITH ORDINALITY r (low, high, position, low_head, high_head, n),
      LATERAL (SELECT ${scan('r.low', 'r.high', 'r.position', heads)}) f
      ORDER BY r.n, f.hex ${order}, f.position ${order} LIMIT $1`
  })
}
