import { encodeKey } from '../../values/index-key.js'
import { pickColumns } from '../pick-attributes.js'
import {
  PRIMARY_INDEX,
  type ByteRange,
  type Columns,
  type DocumentRow,
  type Entries,
  type EntryPage,
  type Path,
  type PositionPage,
  type PositionReader,
} from '../store.js'
import type { Connection, Statement } from './driver.js'
import { documentTable, indexTable } from './format.js'
import type { Journal } from './journal.js'
import type { CollectionStates } from './states.js'
import { LIMIT, TableCache } from './tables.js'

/** Longer documents are read one by one, which bounds the size of what one statement returns. */
const MAX_BYTES_IN_BULK = 16_384

/** Many small values cross into JavaScript as one text, which costs far less than a row for each. */
type List = string | null

const parseList = <T>(list: List | undefined): T[] => (list ? (JSON.parse(`[${list}]`) as T[]) : [])

class DocumentReads {
  readonly keys: EntryReads
  readonly first: Statement<number>
  readonly at: Statement<string>
  readonly withEntry: Statement<DocumentRow>
  readonly positionsBetween: Statement<List>
  /** Gives the position in place of a long document. */
  readonly between: Statement<string | number>

  constructor(connection: Connection, table: string) {
    const select = <Row>(what: string, where: string): Statement<Row> =>
      connection.statement(`SELECT ${what} FROM ${table} WHERE position ${where}`, 'value')
    this.keys = new EntryReads(connection, table, 'NULL')
    this.first = select('position', '>= ? ORDER BY position LIMIT 1')
    this.at = select('json', '= ?')
    this.withEntry = connection.statement(`SELECT position, json FROM ${table} WHERE entry = ?`, 'array')
    this.positionsBetween = select('group_concat(position)', 'BETWEEN ? AND ?')
    this.between = select(
      `iif(octet_length(json) <= ${MAX_BYTES_IN_BULK}, json, position)`,
      'BETWEEN ? AND ?',
    )
  }
}

type PageStatement = Statement<[positions: List, carried: List, lastEntry: string | null]>

class EntryReads {
  readonly equal: Statement<[positions: List, carried: List]>
  readonly forward: PageStatement
  readonly backward: PageStatement

  constructor(connection: Connection, table: string, carried = 'carried') {
    const lists = 'group_concat(position), group_concat(carried)'
    const page = (range: string, order: string, extreme: string): PageStatement =>
      connection.statement(
        `SELECT ${lists}, CASE count(*) WHEN ? THEN hex(${extreme}(entry)) END FROM (
          SELECT entry, position, ${carried} AS carried FROM ${table} WHERE (entry, position) ${range}
          ORDER BY entry ${order}, position ${order} ${LIMIT})`,
        'array',
      )
    this.equal = connection.statement(`SELECT ${lists} FROM ${table} WHERE entry = ?`, 'array')
    this.forward = page('> (?, ?) AND entry < ?', 'ASC', 'max')
    this.backward = page('< (?, ?) AND entry >= ?', 'DESC', 'min')
  }
}

export class SqlitePositions implements PositionReader {
  private readonly documentReads = new TableCache<DocumentReads>()
  private readonly entryReads = new TableCache<EntryReads>()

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
    return this.documents(collection).first.get(position)
  }

  documentAt(collection: number, position: number): string | undefined {
    return this.documents(collection).at.get(position)
  }

  documentWithKey(collection: number, key: string): DocumentRow | undefined {
    return this.documents(collection).withEntry.get(encodeKey([key]))
  }

  columnsBetween(collection: number, first: number, last: number, paths: readonly Path[]): Columns {
    const { between, positionsBetween, at } = this.documents(collection)
    const rows = paths.length > 0 ? between.all(first, last) : []
    const hasNoGaps = rows.length === last - first + 1
    const positions = hasNoGaps
      ? rows.map((_row, offset) => first + offset)
      : parseList<number>(positionsBetween.get(first, last))
    const jsonAt = (row: number): string => (typeof rows[row] === 'string' ? rows[row] : at.get(rows[row])!)
    return { positions, columns: pickColumns(rows.length, jsonAt, paths) }
  }

  entriesEqualTo(index: number, entry: Buffer): Entries {
    const [positions, carried] = this.entries(index).equal.get(entry)!
    return { positions: parseList(positions), carried: parseList(carried) }
  }

  entriesIn(collection: number, index: number, { start, end }: ByteRange, page: PositionPage): EntryPage {
    const { limit, reverse, after } = page
    const { forward, backward } =
      index === PRIMARY_INDEX ? this.documents(collection).keys : this.entries(index)
    const from = after ? Buffer.from(after.entry, 'hex') : reverse ? end : start
    const statement = reverse ? backward : forward
    const [list, carried, entry] = statement.get(
      limit,
      from,
      after?.position ?? 0,
      reverse ? start : end,
      limit,
    )!
    const positions = parseList<number>(list)
    const last = entry === null ? undefined : { entry, position: positions.at(-1)! }
    return { positions, carried: parseList(carried), last }
  }

  private documents(collection: number): DocumentReads {
    return this.documentReads.get(
      collection,
      () => new DocumentReads(this.connection, documentTable(collection)),
    )
  }

  private entries(index: number): EntryReads {
    return this.entryReads.get(index, () => new EntryReads(this.connection, indexTable(index)))
  }
}
