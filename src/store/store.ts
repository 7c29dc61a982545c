import type { Document, Value } from '../values/value.js'

/** The index that every collection has. Its entry for a document is `encodeKey([key])`. */
export const PRIMARY_INDEX = 0

/** A position is above 0, stays while its document lives, and orders documents by insertion. */
export type DocumentRow = readonly [position: number, json: string]

/** The entry is in upper-case hexadecimal, which sorts as its bytes do. */
export type IndexRow = readonly [position: number, json: string, entry: string]

/** The entries from `start` up to, but not including, `end`. */
export interface ByteRange {
  readonly start: Buffer
  readonly end: Buffer
}

export interface IndexPage {
  readonly limit: number
  readonly reverse: boolean
  /** The last row of the page before. It belongs to the first of the ranges. */
  readonly after?: IndexRow | undefined
}

export interface IndexEntry {
  readonly index: number
  readonly bytes: Buffer
  /** JSON that a `PositionReader` or `lookupCarried` gives back without reading the document. */
  readonly carried?: string | undefined
}

export type NewEntry = readonly [position: number, bytes: Buffer, carried?: string | undefined]

/** What a collection keeps beside its documents. The store maintains only `count`. */
export interface CollectionState {
  readonly count: number
  readonly revision: string
  /** The highest number that the key generator has given or seen. */
  readonly lastKey: number
}

export interface DocumentChange {
  readonly key: string
  /** Undefined for a new document. */
  readonly position: number | undefined
  /** Undefined removes the document. */
  readonly json: string | undefined
  readonly removedEntries: readonly IndexEntry[]
  readonly addedEntries: readonly IndexEntry[]
}

/** A comparison, in AQL's meaning, of the attribute at `path` with a value. */
export interface ValueFilter {
  readonly path: readonly string[]
  readonly operator: '==' | '!=' | '<' | '<=' | '>' | '>=' | 'IN'
  readonly value: Value
}

/** What the reader does not need. A store may ignore any of it. */
export interface ScanHints {
  /** All other attributes may be left out, and a missing one may come as null. */
  readonly attributes?: readonly string[] | undefined
  /** Documents that fail one of these may be skipped. */
  readonly filters?: readonly ValueFilter[] | undefined
}

/** What a store that has several writers at once must know of one. Any other store ignores it. */
export interface WriteIntent {
  /**
   * - `optimistic`: runs beside other optimistic writers, and any call may throw ARANGO_TRY_AGAIN
   * - `single`: is optimistic, needs no snapshot, and changes at most one document, which it has just read
   * - `exclusive`: keeps other writers out of the collections
   * - `schema`: also keeps others from changing the schema
   */
  readonly mode: 'optimistic' | 'single' | 'exclusive' | 'schema'
  readonly collections: readonly number[]
  /** If this is no longer the version, nothing is written and ARANGO_TRY_AGAIN is thrown. Not for `schema`. */
  readonly schemaVersion?: number
  /** In seconds. */
  readonly lockTimeout: number
}

export interface CollectionLayout {
  readonly name: string
  readonly partitions: number
}

/** Collections and indexes are named by numbers that are unique in their database and never reused. */
export interface StoreReader {
  state(collection: number): CollectionState
  get(collection: number, keys: readonly string[]): (DocumentRow | undefined)[]
  /** The next documents by position. */
  scan(collection: number, after: number, limit: number): DocumentRow[]
  /** Like `scan`, but parsed. A page is short only at the end of the collection. */
  scanValues(collection: number, after: number, limit: number, hints: ScanHints): ValuePage
  /**
   * The rows of each range, ordered by entry and then by position. Once `limit` rows are found in all,
   * the result ends with the range that reached it.
   */
  scanIndex(collection: number, index: number, ranges: readonly ByteRange[], page: IndexPage): IndexRow[][]
  /** For each entry, the documents that have exactly that entry, by position. */
  lookup(collection: number, index: number, entries: readonly Buffer[]): string[][]
  /** Like `lookup`, without reading the documents. Undefined if `lookup` costs no more. */
  lookupCarried?(collection: number, index: number, entries: readonly Buffer[]): Carried[][] | undefined
}

export interface StoreWriter extends StoreReader {
  /** Announces calls of `get`, to a store for which each call is a round trip. */
  prefetch?(collection: number, keys: readonly string[]): void
  /** Announces searches for the entries that begin with these bytes. Gives the documents that it has read. */
  prefetchEntries?(collection: number, index: number, prefixes: readonly Buffer[]): string[]
  /**
   * True if an optimistic writer need not check a key, or a unique index's entries, before it takes them. If they
   * were not free, a later call throws ARANGO_TRY_AGAIN.
   */
  presumeNewKey?(collection: number, key: string): boolean
  presumeFreeEntries?(collection: number, index: number, entries: readonly Buffer[]): boolean
  /** Checks nothing: the engine has made sure that keys and unique entries are free. */
  write(collection: number, changes: readonly DocumentChange[]): void
  setRevision(collection: number, revision: string): void
  raiseLastKey(collection: number, lastKey: number): void
  /** Runs `action`, and takes back its writes if it throws. */
  savepoint<T>(action: () => T): T
}

/** The names that lead to an attribute. The empty path gives the whole document. */
export type Path = readonly string[]

/** For each path, the value in each document. */
export interface Columns {
  readonly positions: readonly number[]
  readonly columns: readonly (readonly Value[])[]
}

/** What an index entry carries, with the key of its document. */
export type Carried = [key: string, value: Value]

export interface EntryPlace {
  /** In hexadecimal. */
  readonly entry: string
  readonly position: number
}

export interface Entries {
  readonly positions: number[]
  /** What each entry carries. It is empty for an index whose entries carry nothing. */
  readonly carried: Value[]
}

export interface EntryPage extends Entries {
  /** Given if there may be more. */
  readonly last: EntryPlace | undefined
}

export interface PositionPage {
  readonly limit: number
  readonly reverse: boolean
  readonly after?: EntryPlace | undefined
}

/** Reads by position, and tells which positions have changed, so that parts of documents can be kept in memory. */
export interface PositionReader {
  /** How many changes the collection has had, as this transaction sees it. */
  changeCount(collection: number): number
  /** The positions that the changes in between have touched, unless that is no longer known. */
  changedPositions(collection: number, after: number, upTo: number): Set<number> | undefined
  firstPositionFrom(collection: number, position: number): number | undefined
  documentAt(collection: number, position: number): string | undefined
  documentWithKey(collection: number, key: string): DocumentRow | undefined
  columnsBetween(collection: number, first: number, last: number, paths: readonly Path[]): Columns
  /** All, by position. Not for the primary index. */
  entriesEqualTo(index: number, entry: Buffer): Entries
  /** In the order of the index. */
  entriesIn(collection: number, index: number, range: ByteRange, page: PositionPage): EntryPage
}

export interface IndexFigures {
  readonly entries: number
  readonly distinct: number
  readonly bytes: number
}

export interface ValuePage {
  readonly documents: Document[]
  /** The position of the last document. */
  readonly last: number
}

export interface LogRecord {
  readonly sequence: number
  readonly json: string
}

/**
 * One connection to one database. Outside a transaction, each read sees the latest commit. Writes need a
 * write transaction. Unless the folder is shared, the caller makes sure that there is one at a time.
 */
export interface Store extends StoreWriter {
  /** Only a store that one process has to itself can offer this. */
  readonly positions?: PositionReader
  /** The snapshot is taken by the first read. */
  beginRead(): void
  beginWrite(intent: WriteIntent): void
  /** A commit survives the death of the process. Only `StoreFolder.sync` makes it survive a power cut. */
  commit(): void
  /** Ends any transaction. */
  rollback(): void

  /** The engine's description of the database. Version 0 has the empty text. */
  schemaVersion(): number
  readSchema(): { version: number; text: string }
  writeSchema(text: string): void
  createCollection(collection: number, layout: CollectionLayout): void
  /** For a store that shows the name to others. */
  renameCollection?(collection: number, name: string): void
  dropCollection(collection: number): void
  clearCollection(collection: number): void
  createIndex(index: number, isUnique: boolean): void
  dropIndex(index: number): void
  clearIndex(index: number): void
  addEntries(collection: number, index: number, entries: readonly NewEntry[]): void
  /** Looks at no more than `limit` entries. */
  indexFigures(index: number, limit?: number): IndexFigures
  documentBytes(collection: number): number

  /**
   * Each collection has a log, whose records are numbered from 1 without gaps. Returns the new number. The
   * writer must not be `optimistic`, and the record of a `single` one may get a higher number in the end.
   */
  appendLog(collection: number, json: string): number
  readLog(collection: number, after: number, limit: number): LogRecord[]
  /** The number of the last record, or 0. */
  logEnd(collection: number): number
  /** Forgets the records below `sequence`, which must not be past the last. */
  trimLog(collection: number, sequence: number): void

  /** What is wrong with the store's own structures. */
  findDamage(): string[]
  close(): void
}

export interface ChangeListener {
  /** Another node may have changed the collection. The empty name stands for the database's schema. */
  onChange(this: void, database: number, collection: string): void
  onError(this: void, error: unknown): void
}

/** The stores of all databases, which are named by numbers. */
export interface StoreFolder {
  /** Whether other processes write here too. The stores then keep writers apart by themselves. */
  readonly isShared: boolean
  /** Prepares the folder or checks its format, once for each process. Returns the function that lets go. */
  acquire(listener: ChangeListener): () => void
  /** The store must exist. */
  open(database: number): Store
  /** An empty store, under a number that has never been used. */
  create(database: number, name: string): Store
  remove(database: number): void
  list(): number[]
  /** Waits until no other node is in its turn. Returns the function that ends this one's. */
  takeTurn(): () => void
  /** Where the store is, for messages. */
  describe(database: number): string
  /** Copies a snapshot of the store into another data folder, and returns that folder. */
  copyTo(database: number, directory: string): StoreFolder
  /** Makes all commits so far survive a power cut. */
  sync(database: number): void
  syncInBackground(database: number): Promise<void>
  /** Lets go of what this thread holds besides its stores. */
  close(): void
}
