import { encodeKey } from '../../values/index-key.js'
import { readRanges } from '../pages.js'
import {
  PRIMARY_INDEX,
  type ByteRange,
  type CollectionState,
  type DocumentChange,
  type DocumentRow,
  type IndexFigures,
  type IndexPage,
  type IndexRow,
  type LogRecord,
  type NewEntry,
  type ScanHints,
  type Store,
  type ValuePage,
} from '../store.js'
import { Connection, type Statement } from './driver.js'
import { createDocumentTable, createIndexTable, documentTable, indexTable } from './format.js'
import { EVERY_POSITION, type Journal } from './journal.js'
import { Mapping } from './mapping.js'
import { SqlitePositions } from './positions.js'
import { CollectionStates } from './states.js'
import { DocumentTable, IndexReader, IndexWriter, LIMIT, TableCache } from './tables.js'
import { TransactionControl } from './transaction-control.js'

/** A checkpoint ends with a sync, which costs less for each page the more pages it has. */
const LOG_PAGES = 16_000

const SETTINGS = `
  PRAGMA journal_mode = WAL;
  PRAGMA synchronous = NORMAL;
  PRAGMA wal_autocheckpoint = ${LOG_PAGES};
  PRAGMA cache_spill = ${LOG_PAGES};
  PRAGMA journal_size_limit = ${64 * 1024 * 1024};`

export class SqliteStore implements Store {
  readonly positions: SqlitePositions
  private readonly connection: Connection
  private readonly states: CollectionStates
  private readonly mapping: Mapping
  private readonly control: TransactionControl
  private readonly documentTables = new TableCache<DocumentTable>()
  private readonly indexReaders = new TableCache<IndexReader>()
  private readonly indexWriters = new TableCache<IndexWriter>()
  private readonly selectVersion: Statement<number>
  private readonly log: {
    end: Statement<number>
    read: Statement<LogRecord>
    add: Statement
    trim: Statement
  }

  constructor(
    path: string,
    private readonly journal: Journal,
  ) {
    const connection = (this.connection = new Connection(path, { fileMustExist: true }))
    try {
      connection.execute(SETTINGS)
    } catch (error) {
      connection.close()
      throw error
    }
    this.states = new CollectionStates(connection)
    this.positions = new SqlitePositions(connection, this.states, journal)
    this.mapping = new Mapping(connection, journal)
    this.control = new TransactionControl(connection, this.states)
    this.selectVersion = connection.statement('SELECT version FROM catalog', 'value')
    this.log = {
      end: connection.statement('SELECT max(sequence) FROM log WHERE collection = ?', 'value'),
      read: connection.statement(
        `SELECT sequence, json FROM log WHERE collection = ? AND sequence > ? ORDER BY sequence ${LIMIT}`,
      ),
      add: connection.statement('INSERT INTO log VALUES (?, ?, ?)'),
      trim: connection.statement('DELETE FROM log WHERE collection = ? AND sequence < ?'),
    }
  }

  beginRead(): void {
    this.mapping.review()
    this.control.beginRead()
  }

  beginWrite(): void {
    this.mapping.review()
    this.control.beginWrite()
  }

  commit(): void {
    this.control.commit()
    this.mapping.committed()
  }

  rollback(): void {
    this.control.rollback()
  }

  savepoint<T>(action: () => T): T {
    return this.control.savepoint(action)
  }

  state(collection: number): CollectionState {
    const { count, revision, lastKey } = this.states.get(collection)
    return { count, revision, lastKey }
  }

  get(collection: number, keys: readonly string[]): (DocumentRow | undefined)[] {
    this.mapping.review()
    const { get } = this.documents(collection)
    return keys.map((key) => get.get(encodeKey([key])))
  }

  scan(collection: number, after: number, limit: number): DocumentRow[] {
    return this.documents(collection).scan.all(after, limit)
  }

  scanValues(collection: number, after: number, limit: number, { attributes }: ScanHints): ValuePage {
    return this.documents(collection).scanValues(after, limit, attributes)
  }

  scanIndex(collection: number, index: number, ranges: readonly ByteRange[], page: IndexPage): IndexRow[][] {
    const reader = this.indexReader(collection, index)
    return readRanges(ranges, page, (range, limit, after) => reader.read(range, page.reverse, limit, after))
  }

  lookup(collection: number, index: number, entries: readonly Buffer[]): string[][] {
    const { lookup } = this.indexReader(collection, index)
    return entries.map((entry) => lookup.all(entry))
  }

  write(collection: number, changes: readonly DocumentChange[]): void {
    this.control.writing(() => {
      const table = this.documents(collection)
      for (const change of changes) {
        const growth = change.position === undefined ? 1 : change.json === undefined ? -1 : 0
        this.noteChange(collection, this.writeDocument(table, change), growth)
      }
    })
  }

  setRevision(collection: number, revision: string): void {
    this.control.writing(() => this.states.change(collection, { revision }))
  }

  raiseLastKey(collection: number, lastKey: number): void {
    if (lastKey <= this.state(collection).lastKey) return
    this.control.writing(() => this.states.change(collection, { lastKey }))
  }

  schemaVersion(): number {
    return this.selectVersion.get() ?? 0
  }

  readSchema(): { version: number; text: string } {
    const select = 'SELECT version, json AS text FROM catalog'
    return (
      this.connection.statement<{ version: number; text: string }>(select).get() ?? { version: 0, text: '' }
    )
  }

  writeSchema(text: string): void {
    this.run('UPDATE catalog SET version = version + 1, json = ?', text)
  }

  createCollection(collection: number): void {
    this.run(createDocumentTable(collection))
    this.run(`INSERT INTO collections VALUES (?, 0, '0', 0, 0)`, collection)
  }

  dropCollection(collection: number): void {
    this.run(`DROP TABLE ${documentTable(collection)}`)
    this.run('DELETE FROM collections WHERE id = ?', collection)
    this.run('DELETE FROM log WHERE collection = ?', collection)
  }

  clearCollection(collection: number): void {
    this.run(`DELETE FROM ${documentTable(collection)}`)
    this.noteChange(collection, EVERY_POSITION, -this.state(collection).count)
  }

  createIndex(index: number): void {
    this.run(createIndexTable(index))
  }

  dropIndex(index: number): void {
    this.run(`DROP TABLE ${indexTable(index)}`)
  }

  clearIndex(index: number): void {
    this.run(`DELETE FROM ${indexTable(index)}`)
  }

  addEntries(_collection: number, index: number, entries: readonly NewEntry[]): void {
    this.control.writing(() => {
      const { add } = this.indexWriter(index)
      for (const [position, bytes, carried] of entries) add.run(bytes, position, carried)
    })
  }

  indexFigures(index: number, limit = -1): IndexFigures {
    const select = `SELECT count(*) AS entries, count(DISTINCT entry) AS "distinct", total(length(entry)) AS bytes
      FROM (SELECT entry FROM ${indexTable(index)} ${LIMIT})`
    return this.connection.statement<IndexFigures>(select).get(limit) ?? { entries: 0, distinct: 0, bytes: 0 }
  }

  documentBytes(collection: number): number {
    const select = `SELECT total(octet_length(json)) FROM ${documentTable(collection)}`
    return this.connection.statement<number>(select, 'value').get() ?? 0
  }

  appendLog(collection: number, json: string): number {
    const sequence = this.logEnd(collection) + 1
    this.control.writing(() => this.log.add.run(collection, sequence, json))
    return sequence
  }

  readLog(collection: number, after: number, limit: number): LogRecord[] {
    return this.log.read.all(collection, after, limit)
  }

  logEnd(collection: number): number {
    return this.log.end.get(collection) ?? 0
  }

  trimLog(collection: number, sequence: number): void {
    this.control.writing(() => this.log.trim.run(collection, sequence))
  }

  findDamage(): string[] {
    const findings = this.connection.statement<string>('PRAGMA integrity_check', 'value').all()
    return findings.filter((finding) => finding !== 'ok')
  }

  close(): void {
    this.connection.close()
  }

  private noteChange(collection: number, position: number, growth: number): void {
    const { count, changes } = this.states.get(collection)
    this.journal.note(collection, changes + 1, position)
    this.states.change(collection, { count: count + growth, changes: changes + 1 })
  }

  /** Returns the document's position. */
  private writeDocument(table: DocumentTable, change: DocumentChange): number {
    const { key, json } = change
    const position = change.position ?? table.insert.run(encodeKey([key]), json)
    for (const { index, bytes } of change.removedEntries) this.indexWriter(index).remove.run(bytes, position)
    for (const { index, bytes, carried } of change.addedEntries)
      this.indexWriter(index).add.run(bytes, position, carried)
    if (json === undefined) table.remove.run(position)
    else if (change.position !== undefined) table.update.run(json, position)
    return position
  }

  private run(sql: string, ...parameters: unknown[]): void {
    this.control.writing(() => this.connection.statement(sql).run(...parameters))
  }

  private documents(collection: number): DocumentTable {
    return this.documentTables.get(collection, () => new DocumentTable(this.connection, collection))
  }

  private indexReader(collection: number, index: number): IndexReader {
    const id = index === PRIMARY_INDEX ? -collection : index
    return this.indexReaders.get(id, () => new IndexReader(this.connection, collection, index))
  }

  private indexWriter(index: number): IndexWriter {
    return this.indexWriters.get(index, () => new IndexWriter(this.connection, index))
  }
}
