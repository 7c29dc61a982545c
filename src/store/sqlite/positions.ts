import { BoundedMap } from '../../values/bounded-map.js'
import { getPath, type Value } from '../../values/value.js'
import {
  PRIMARY_INDEX,
  type ByteRange,
  type Columns,
  type EntryPlace,
  type Path,
  type PositionPage,
  type PositionReader,
} from '../store.js'
import { pickAttributes } from '../pick-attributes.js'
import type { Connection, Statement } from './driver.js'
import { documentTable, indexTable } from './format.js'
import type { Journal } from './journal.js'
import type { CollectionStates } from './states.js'
import { LIMIT } from './tables.js'

const MAX_STATEMENTS = 1000
/** Longer documents are read one by one, which bounds the size of what one statement returns. */
const MAX_JOINED_BYTES = 16_384

const parseList = <T>(text: string | null | undefined): T[] => (text ? (JSON.parse(text) as T[]) : [])

const tableOf = (collection: number, index: number): string =>
  index === PRIMARY_INDEX ? documentTable(collection) : indexTable(index)

const listOf = (expression: string): string => `'[' || group_concat(${expression}) || ']'`

const IS_SHORT = `octet_length(json) <= ${MAX_JOINED_BYTES}`
const LONG_POSITIONS = listOf(`iif(${IS_SHORT}, NULL, position)`)
const SHORT_LINES = `CAST(group_concat(iif(${IS_SHORT}, json, '{}'), char(10)) AS BLOB)`

function columnsOfLines(lines: Buffer, count: number, paths: readonly Path[]): Value[][] {
  if (paths.some((path) => path.length === 0)) {
    const documents = lines
      .toString()
      .split('\n')
      .map((line) => JSON.parse(line) as Value)
    return paths.map((path) => documents.map((document) => getPath(document, path)))
  }
  const names = [...new Set(paths.map((path) => path[0]!))]
  const picked = pickAttributes(lines, count, names)
  return paths.map(([name = '', ...inner]) => {
    const values = picked[names.indexOf(name)] ?? []
    return inner.length === 0 ? values : values.map((value) => getPath(value, inner))
  })
}

/** Many rows cross into JavaScript as one text, which costs far less than a row for each document. */
export class SqlitePositions implements PositionReader {
  private readonly statements = new BoundedMap<string, Statement<unknown>>(MAX_STATEMENTS)

  constructor(
    private readonly connection: Connection,
    private readonly states: CollectionStates,
    private readonly journal: Journal,
  ) {}

  changeCount(collection: number): number {
    return this.states.get(collection).changes
  }

  changedPositions(collection: number, after: number, upTo: number): Set<number> | undefined {
    return this.journal.positions(collection, after, upTo)
  }

  firstPositionFrom(collection: number, position: number): number | undefined {
    const select = (): string =>
      `SELECT position FROM ${documentTable(collection)} WHERE position >= ? ORDER BY position LIMIT 1`
    return this.statement<[number]>(`first ${collection}`, select).get(position)?.[0]
  }

  documentAt(collection: number, position: number): string | undefined {
    const select = (): string => `SELECT json FROM ${documentTable(collection)} WHERE position = ?`
    return this.statement<[string]>(`document ${collection}`, select).get(position)?.[0]
  }

  columnsBetween(collection: number, first: number, last: number, paths: readonly Path[]): Columns {
    return this.columns(
      collection,
      'between',
      () => `${documentTable(collection)} WHERE position BETWEEN ? AND ?`,
      paths,
      first,
      last,
    )
  }

  columnsAt(collection: number, positions: readonly number[], paths: readonly Path[]): Columns {
    // CROSS JOIN keeps the order of the list.
    const source = (): string =>
      `(SELECT value FROM json_each(?)) CROSS JOIN ${documentTable(collection)} ON position = value`
    return this.columns(collection, 'at', source, paths, `[${positions.join()}]`)
  }

  positionsOf(collection: number, index: number, entries: readonly Buffer[]): number[][] {
    const table = tableOf(collection, index)
    const [only] = entries
    if (only && entries.length === 1) {
      const select = (): string => `SELECT ${listOf('position')} FROM ${table} WHERE entry = ?`
      return [parseList(this.statement<[string | null]>(`one ${table}`, select).get(only)?.[0])]
    }
    const select = (): string => `SELECT ${listOf('key')}, ${listOf('position')}
      FROM json_each(?) CROSS JOIN ${table} ON entry = unhex(value)`
    const hex = Buffer.concat(entries).toString('hex')
    let end = 0
    const list = entries.map(({ length }) => hex.slice(end, (end += 2 * length))).join('","')
    const [owners, positions] = (
      this.statement<string[]>(`many ${table}`, select).get(`["${list}"]`) ?? []
    ).map(parseList<number>)
    const found = entries.map((): number[] => [])
    owners?.forEach((owner, row) => found[owner]?.push(positions?.[row] ?? 0))
    return found
  }

  positionsIn(
    collection: number,
    index: number,
    { start, end }: ByteRange,
    page: PositionPage,
  ): { positions: number[]; last: EntryPlace | undefined } {
    const { limit, reverse, after } = page
    const table = tableOf(collection, index)
    const select = (): string => {
      const [range, order, extreme] = reverse
        ? ['< (?, ?) AND entry >=', 'DESC', 'min']
        : ['> (?, ?) AND entry <', 'ASC', 'max']
      return `SELECT ${listOf('position')}, CASE count(*) WHEN ? THEN ${extreme}(entry) END FROM (
        SELECT entry, position FROM ${table} WHERE (entry, position) ${range} ? ORDER BY entry ${order}, position ${order} ${LIMIT})`
    }
    const [from, to] = reverse ? [end, start] : [start, end]
    const statement = this.statement<[string | null, Buffer | null]>(`${reverse} ${table}`, select)
    const [text, entry] = statement.get(limit, after?.entry ?? from, after?.position ?? 0, to, limit) ?? []
    const positions = parseList<number>(text)
    return { positions, last: entry ? { entry, position: positions.at(-1) ?? 0 } : undefined }
  }

  private columns(
    collection: number,
    name: string,
    source: () => string,
    paths: readonly Path[],
    ...parameters: unknown[]
  ): Columns {
    const select = (): string =>
      `SELECT ${listOf('position')}${paths.length > 0 ? `, ${LONG_POSITIONS}, ${SHORT_LINES}` : ''} FROM ${source()}`
    const statement = this.statement<[string | null, (string | null)?, (Buffer | null)?]>(
      `${name} ${collection} ${paths.length > 0}`,
      select,
    )
    const [all, long, lines] = statement.get(...parameters) ?? []
    const positions = parseList<number>(all)
    if (!lines) return { positions, columns: paths.map(() => []) }

    const columns = columnsOfLines(lines, positions.length, paths)
    const longPositions = new Set(parseList<number>(long))
    if (longPositions.size === 0) return { positions, columns }
    for (const [row, position] of positions.entries()) {
      if (!longPositions.has(position)) continue
      const document = JSON.parse(this.documentAt(collection, position) as string) as Value
      paths.forEach((path, column) => (columns[column]![row] = getPath(document, path)))
    }
    return { positions, columns }
  }

  private statement<Row>(name: string, sql: () => string): Statement<Row> {
    let statement = this.statements.get(name)
    if (!statement) this.statements.set(name, (statement = this.connection.statement(sql(), 'array')))
    return statement as Statement<Row>
  }
}
