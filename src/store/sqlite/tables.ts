import { BoundedMap } from '../../values/bounded-map.js'
import type { Document } from '../../values/value.js'
import { PRIMARY_INDEX, type ByteRange, type DocumentRow, type IndexRow, type ValuePage } from '../store.js'
import type { Connection, Statement } from './driver.js'
import { documentTable, indexTable } from './format.js'

// SQLite plans a statement anew whenever a bare parameter in LIMIT is bound.
export const LIMIT = 'LIMIT (? + 0)'

/** With more attributes than this, picking them in SQLite costs more than parsing the whole document. */
const MAX_PROJECTED = 6
const PLAIN_NAME = /^\w+$/

type PageStatement = Statement<[json: string | null, last: number | null]>

export class DocumentTable {
  readonly get: Statement<DocumentRow>
  readonly scan: Statement<DocumentRow>
  readonly insert: Statement
  readonly update: Statement
  readonly remove: Statement
  private readonly name: string
  private readonly pageByAttributeCount = new Map<number | undefined, PageStatement>()

  constructor(
    private readonly connection: Connection,
    collection: number,
  ) {
    const name = (this.name = documentTable(collection))
    const select = `SELECT position, json FROM ${name}`
    this.get = connection.statement(`${select} WHERE entry = ?`, 'array')
    this.scan = connection.statement(`${select} WHERE position > ? ORDER BY position ${LIMIT}`, 'array')
    this.insert = connection.statement(`INSERT INTO ${name} (entry, json) VALUES (?, ?)`)
    this.update = connection.statement(`UPDATE ${name} SET json = ? WHERE position = ?`)
    this.remove = connection.statement(`DELETE FROM ${name} WHERE position = ?`)
  }

  /** A page crosses into JavaScript as one text, which costs far less than a row for each document. */
  scanValues(after: number, limit: number, attributes: readonly string[] | undefined): ValuePage {
    const canProject = attributes && attributes.length <= MAX_PROJECTED && attributes.every(isPlainName)
    const projected = canProject ? attributes : undefined
    const parameters = projected?.flatMap((name) => [name, `$.${name}`]) ?? []
    const [json, last] = this.pageStatement(projected?.length).get(...parameters, after, limit) ?? []
    return { documents: json ? (JSON.parse(json) as Document[]) : [], last: last ?? after }
  }

  private pageStatement(attributeCount: number | undefined): PageStatement {
    let statement = this.pageByAttributeCount.get(attributeCount)
    if (!statement) {
      const document =
        attributeCount === undefined
          ? 'json'
          : `json_object(${Array.from({ length: attributeCount }, () => '?, json -> ?').join(', ')})`
      statement = this.connection.statement(
        `SELECT '[' || group_concat(${document}) || ']', max(position)
         FROM (SELECT position, json FROM ${this.name} WHERE position > ? ORDER BY position ${LIMIT})`,
        'array',
      )
      this.pageByAttributeCount.set(attributeCount, statement)
    }
    return statement
  }
}

const isPlainName = (name: string): boolean => PLAIN_NAME.test(name)

/** Reads an index together with its documents. The primary index is part of the document table. */
export class IndexReader {
  readonly lookup: Statement<string>
  private readonly forward: Statement<IndexRow>
  private readonly backward: Statement<IndexRow>

  constructor(connection: Connection, collection: number, index: number) {
    const tables =
      index === PRIMARY_INDEX
        ? `${documentTable(collection)} i`
        : `${indexTable(index)} i CROSS JOIN ${documentTable(collection)} d ON d.position = i.position`
    const select = `SELECT i.position, json, hex(i.entry) FROM ${tables}`
    this.lookup = connection.statement(
      `SELECT json FROM ${tables} WHERE i.entry = ? ORDER BY i.position`,
      'value',
    )
    this.forward = connection.statement(
      `${select} WHERE (i.entry, i.position) > (?, ?) AND i.entry < ? ORDER BY i.entry, i.position ${LIMIT}`,
      'array',
    )
    this.backward = connection.statement(
      `${select} WHERE (i.entry, i.position) < (?, ?) AND i.entry >= ?
       ORDER BY i.entry DESC, i.position DESC ${LIMIT}`,
      'array',
    )
  }

  read(range: ByteRange, reverse: boolean, limit: number, after: IndexRow | undefined): IndexRow[] {
    const entry = after && Buffer.from(after[2], 'hex')
    const position = after?.[0] ?? 0
    return reverse
      ? this.backward.all(entry ?? range.end, position, range.start, limit)
      : this.forward.all(entry ?? range.start, position, range.end, limit)
  }
}

export class IndexWriter {
  readonly add: Statement
  readonly remove: Statement

  constructor(connection: Connection, index: number) {
    this.add = connection.statement(`INSERT INTO ${indexTable(index)} VALUES (?, ?, ?)`)
    this.remove = connection.statement(`DELETE FROM ${indexTable(index)} WHERE entry = ? AND position = ?`)
  }
}

const MAX_CACHED_TABLES = 1000

/** Keeps the statements of the tables in use. */
export class TableCache<T> {
  private readonly tables = new BoundedMap<number, T>(MAX_CACHED_TABLES)

  get(id: number, create: () => T): T {
    let table = this.tables.get(id)
    if (!table) this.tables.set(id, (table = create()))
    return table
  }
}
