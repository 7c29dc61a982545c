import { arangoError } from '../../values/errors.js'
import { encodeKey, keyAfterPrefix } from '../../values/index-key.js'
import type { Document } from '../../values/value.js'
import type {
  ByteRange,
  Carried,
  CollectionLayout,
  CollectionState,
  DocumentChange,
  DocumentRow,
  IndexFigures,
  IndexPage,
  IndexRow,
  LogRecord,
  NewEntry,
  ScanHints,
  Store,
  ValuePage,
  WriteIntent,
} from '../store.js'
import { CollectionNotes } from './collection-notes.js'
import { indexedForm, wholeForm } from './entries.js'
import { createIndexTable, TableNames } from './format.js'
import { indexSource, lookUp, lookUpCarried, scanRanges } from './index-reads.js'
import { prepared, type Parameter, type Row, type Statement } from './protocol.js'
import type { PostgresServer } from './server.js'
import { SingleWrite } from './single-write.js'
import { OF_COLLECTION, SELECT_STATE } from './states.js'
import { discardTable, Structure } from './structure.js'
import { PostgresTransaction } from './transaction.js'
import { valueScan } from './value-scan.js'
import { tryAgain, type Writer } from './writer.js'

const MAX_PREFETCHED_ROWS = 2000
const POSITIONS_RESERVED = 250

/** One database in PostgreSQL. It holds a connection only while it is in a transaction. */
export class PostgresStore implements Store {
  readonly #tables: TableNames
  readonly #structure: Structure
  readonly #notes = new Map<number, CollectionNotes>()
  #transaction: Writer | undefined

  constructor(
    private readonly server: PostgresServer,
    database: number,
  ) {
    this.#tables = new TableNames(database)
    this.#structure = new Structure(this.#tables, (statement) => this.#writing().query(statement))
  }

  beginRead(): void {
    this.#transaction = new PostgresTransaction(this.server, this.#tables)
  }

  beginWrite(intent: WriteIntent): void {
    const Kind = intent.mode === 'single' ? SingleWrite : PostgresTransaction
    this.#transaction = new Kind(this.server, this.#tables, intent)
    if (!this.#transaction.isOptimistic) this.#writing().start()
  }

  commit(): void {
    this.#writer().commit(this.#notes)
    this.rollback()
  }

  rollback(): void {
    const transaction = this.#transaction
    this.#transaction = undefined
    this.#notes.clear()
    transaction?.rollback()
  }

  savepoint<T>(action: () => T): T {
    const transaction = this.#writing()
    const marks = new Map(Array.from(this.#notes, ([collection, notes]) => [collection, notes.mark()]))
    transaction.enqueue(prepared('SAVEPOINT step'))
    try {
      return action()
    } catch (error) {
      transaction.enqueue(prepared('ROLLBACK TO step'))
      for (const collection of this.#notes.keys()) {
        const restore = marks.get(collection)
        if (restore) restore()
        else this.#notes.delete(collection)
      }
      throw error
    } finally {
      transaction.enqueue(prepared('RELEASE step'))
    }
  }

  state(collection: number): CollectionState {
    const notes = this.#notesOf(collection)
    if (!notes.storedState) {
      const [row] = this.#query(this.#about(collection, SELECT_STATE), false)
      const [count, lastKey, revision] = row as [number, number, string]
      notes.storedState = { count, lastKey, revision }
    }
    return notes.stateOver(notes.storedState)
  }

  get(collection: number, keys: readonly string[]): (DocumentRow | undefined)[] {
    const notes = this.#notesOf(collection)
    const isUnknown = (key: string): boolean => !notes.rows.has(key)
    if (keys.some(isUnknown)) {
      notes.shrink()
      this.#load(collection, keys.filter(isUnknown), notes)
    }
    return keys.map((key) => notes.rows.get(key))
  }

  prefetch(collection: number, keys: readonly string[]): void {
    if (this.#transaction) this.get(collection, keys)
  }

  prefetchEntries(collection: number, index: number, prefixes: readonly Buffer[]): string[] {
    const notes = this.#notesOf(collection)
    if (prefixes.every((prefix) => notes.ranges.has(index, prefix))) return []
    notes.shrink()
    notes.needsPositions = true
    const ranges = prefixes.map((start) => ({ start, end: keyAfterPrefix(start) }))
    const page = { limit: MAX_PREFETCHED_ROWS, reverse: false }
    const found = scanRanges(this.#query, indexSource(this.#tables, collection, index), ranges, page)
    // A full page may end in the middle of its last range.
    if (found.flat().length === page.limit) found.pop()
    found.forEach((rows, at) => notes.ranges.add(index, prefixes[at] as Buffer, rows))
    return found.flat().map(([, json]) => json)
  }

  presumeNewKey(collection: number, key: string): boolean {
    return !this.#notesOf(collection).rows.has(key) && this.#writer().presume([])
  }

  presumeFreeEntries(collection: number, index: number, entries: readonly Buffer[]): boolean {
    const isKnown = this.#notesOf(collection).ranges.find(index, entries)
    return !isKnown && this.#writer().presume(entries.map((bytes) => ({ index, bytes })))
  }

  scan(collection: number, after: number, limit: number): DocumentRow[] {
    this.#notesOf(collection).wasScanned = true
    const table = this.#tables.documents(collection)
    const text = `SELECT position, json FROM ${table} WHERE position > $1 ORDER BY position LIMIT $2`
    return this.#query({ text, values: [after, limit] }) as [number, string][]
  }

  scanValues(collection: number, after: number, limit: number, hints: ScanHints): ValuePage {
    this.#notesOf(collection).wasScanned = true
    const [row] = this.#query(valueScan(this.#tables.documents(collection), after, limit, hints))
    const [json, last] = row as [string | null, number | null]
    return { documents: json ? (JSON.parse(json) as Document[]) : [], last: last ?? after }
  }

  scanIndex(collection: number, index: number, ranges: readonly ByteRange[], page: IndexPage): IndexRow[][] {
    const notes = this.#notesOf(collection)
    notes.wasScanned = true
    return (
      notes.ranges.page(index, ranges, page) ??
      scanRanges(this.#query, indexSource(this.#tables, collection, index), ranges, page)
    )
  }

  lookup(collection: number, index: number, entries: readonly Buffer[]): string[][] {
    if (entries.length === 0) return []
    const known = this.#notesOf(collection).ranges.find(index, entries)
    if (known) return known.map((rows) => rows.map(([, json]) => json))
    return lookUp(this.#query, indexSource(this.#tables, collection, index), entries)
  }

  lookupCarried(collection: number, index: number, entries: readonly Buffer[]): Carried[][] | undefined {
    if (entries.length === 0 || this.#notesOf(collection).ranges.find(index, entries)) return undefined
    return lookUpCarried(this.#query, this.#tables.index(index), entries)
  }

  write(collection: number, changes: readonly DocumentChange[]): void {
    const writer = this.#writer()
    const notes = this.#notesOf(collection)
    for (const change of changes) {
      const isNew = change.position === undefined
      // Two writers that each find nothing and insert, as UPSERT does, would not meet at any row.
      if (isNew && notes.wasScanned && writer.isOptimistic) {
        writer.fail(tryAgain('an insert depends on a range of the same collection'))
      }
      const reserved = isNew && notes.needsPositions ? this.#reservePosition(collection, notes) : undefined
      notes.follow(change, change.position ?? reserved)
      writer.change(collection, change, reserved)
    }
  }

  setRevision(collection: number, revision: string): void {
    this.#notesOf(collection).changed.revision = revision
  }

  raiseLastKey(collection: number, lastKey: number): void {
    const { changed } = this.#notesOf(collection)
    changed.lastKey = Math.max(changed.lastKey, lastKey)
  }

  schemaVersion(): number {
    const text = 'SELECT version FROM reynard.databases WHERE id = $1'
    return Number(this.#query({ text, values: [this.#tables.database] })[0]?.[0] ?? -1)
  }

  readSchema(): { version: number; text: string } {
    const select = 'SELECT version, catalog FROM reynard.databases WHERE id = $1'
    const [row] = this.#query({ text: select, values: [this.#tables.database] }) as [number, string][]
    if (!row) throw arangoError('ARANGO_DATABASE_NOT_FOUND', 'database not found: it has been dropped')
    return { version: row[0], text: row[1] }
  }

  writeSchema(catalog: string): void {
    const text = 'UPDATE reynard.databases SET version = version + 1, catalog = $2 WHERE id = $1'
    this.#writing().enqueue({ text, values: [this.#tables.database, catalog] })
  }

  createCollection(collection: number, layout: CollectionLayout): void {
    this.#structure.createCollection(collection, layout)
  }

  renameCollection(collection: number, name: string): void {
    this.#structure.renameCollection(collection, name)
  }

  dropCollection(collection: number): void {
    this.#structure.dropCollection(collection)
    this.#notes.delete(collection)
  }

  clearCollection(collection: number): void {
    const notes = this.#notesOf(collection)
    const { count } = this.state(collection)
    notes.changed.count -= count
    notes.forgetDocuments()
    this.#clear(this.#tables.documents(collection))
  }

  createIndex(index: number, isUnique: boolean): void {
    this.#writing().enqueue({ text: createIndexTable(this.#tables.index(index), isUnique) })
  }

  dropIndex(index: number): void {
    this.#writing().enqueue(discardTable(this.#tables.index(index)))
  }

  clearIndex(index: number): void {
    this.#clear(this.#tables.index(index))
  }

  addEntries(collection: number, index: number, entries: readonly NewEntry[]): void {
    const text = `INSERT INTO ${this.#tables.index(index)} (position, entry, whole, carried, document, key)
      SELECT e.*, d.entry, CASE WHEN e.carried IS NOT NULL THEN d.key END
      FROM unnest($1::bigint[], $2::bytea[], $3::bytea[], $4::text[]) e (position, entry, whole, carried),
        LATERAL (SELECT entry, key FROM ${this.#tables.documents(collection)} WHERE position = e.position LIMIT 1) d`
    const values = [
      entries.map(([position]) => position),
      entries.map(([, bytes]) => indexedForm(bytes)),
      entries.map(([, bytes]) => wholeForm(bytes)),
      entries.map(([, , carried]) => carried ?? null),
    ]
    this.#writing().enqueue({ text, values })
  }

  indexFigures(index: number, limit?: number): IndexFigures {
    const text = `SELECT count(*), count(DISTINCT entry), coalesce(sum(length(entry)), 0)
      FROM (SELECT entry FROM ${this.#tables.index(index)} ORDER BY entry LIMIT $1) sample`
    const [entries, distinct, bytes] = this.#query({ text, values: [limit ?? null] })[0] as [
      number,
      number,
      number,
    ]
    return { entries, distinct, bytes }
  }

  documentBytes(collection: number): number {
    const text = `SELECT sum(octet_length(json)) FROM ${this.#tables.documents(collection)}`
    return Number(this.#query({ text })[0]?.[0])
  }

  appendLog(collection: number, json: string): number {
    const sequence = this.logEnd(collection) + 1
    this.#notesOf(collection).logEnd = sequence
    this.#writer().appendLog(collection, sequence, json)
    return sequence
  }

  readLog(collection: number, after: number, limit: number): LogRecord[] {
    const text = `SELECT sequence, json FROM reynard.log WHERE ${OF_COLLECTION} AND sequence > $3 ORDER BY sequence LIMIT $4`
    const rows = this.#query(this.#about(collection, text, after, limit)) as [number, string][]
    return rows.map(([sequence, json]) => ({ sequence, json }))
  }

  logEnd(collection: number): number {
    const text = `SELECT max(sequence) FROM reynard.log WHERE ${OF_COLLECTION}`
    return (this.#notesOf(collection).logEnd ??= Number(this.#query(this.#about(collection, text))[0]?.[0]))
  }

  trimLog(collection: number, sequence: number): void {
    this.#writer().trimLog(collection, sequence)
  }

  /** PostgreSQL reports damage when it reads a page, which verifying does for all that are in use. */
  findDamage(): string[] {
    return []
  }

  close(): void {
    this.rollback()
  }

  readonly #query = (statement: Statement, afterWrites = true): Row[] =>
    this.#transaction ? this.#transaction.query(statement, afterWrites) : this.server.read(statement)

  #load(collection: number, keys: readonly string[], notes: CollectionNotes): void {
    const entries = keys.map((key) => encodeKey([key]))
    const select = `SELECT key, position, json, xmin FROM ${this.#tables.documents(collection)} WHERE entry =`
    const found = this.#query(
      keys.length === 1
        ? { text: `${select} $1`, values: entries }
        : { text: `${select} ANY ($1::bytea[])`, values: [entries] },
    )
    for (const key of keys) notes.rows.set(key, undefined)
    for (const [key, position, json, writer] of found as [string, number, string, string][]) {
      notes.rows.set(key, [position, json])
      notes.lastWriter = writer
      notes.needsPositions ||= notes.unplaced.has(key)
    }
  }

  #reservePosition(collection: number, { reservedPositions }: CollectionNotes): number | undefined {
    if (reservedPositions.length === 0) {
      const text = `SELECT nextval('${this.#tables.positions(collection)}') FROM generate_series(1, ${POSITIONS_RESERVED})`
      reservedPositions.push(...(this.#query(prepared(text)).flat() as number[]))
    }
    return reservedPositions.shift()
  }

  #about(collection: number, text: string, ...values: Parameter[]): Statement {
    return { text, values: [this.#tables.database, collection, ...values] }
  }

  /** TRUNCATE would empty the table for older snapshots too. */
  #clear(table: string): void {
    this.#writing().enqueue({ text: `DELETE FROM ${table}` })
  }

  /** Outside a transaction nothing stays true, so the notes are blank each time. */
  #notesOf(collection: number): CollectionNotes {
    const notes = this.#notes.get(collection) ?? new CollectionNotes()
    if (this.#transaction) this.#notes.set(collection, notes)
    return notes
  }

  #writer(): Writer {
    return this.#transaction instanceof SingleWrite ? this.#transaction : this.#writing()
  }

  #writing(): PostgresTransaction {
    if (this.#transaction instanceof PostgresTransaction && this.#transaction.intent) return this.#transaction
    throw arangoError('TRANSACTION_INTERNAL', 'there is no write transaction')
  }
}
