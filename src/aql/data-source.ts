import type { IndexInfo, WriteOptions } from '../backend/collection.js'
import type { GraphInfo } from '../backend/graphs.js'
import type { ArangoError } from '../values/errors.js'
import type { Document, Value, ValueObject } from '../values/value.js'

export interface CollectionShape {
  readonly name: string
  readonly isEdge: boolean
  /** The primary index comes first. An edge collection has one `edge` index for each of `_from` and `_to`. */
  readonly indexes: readonly IndexShape[]
  estimatedCount(): number
}

export interface IndexShape {
  /** Names this index to `CollectionAccess.scanIndex`. */
  readonly handle: string
  /** `persistent` also stands for `hash` and `skiplist`. */
  readonly kind: 'primary' | 'edge' | 'persistent' | 'ttl' | 'geo' | 'fulltext' | 'mdi'
  readonly fields: readonly string[]
  readonly unique: boolean
  readonly sparse: boolean
  /** Has the options of the special kinds. */
  readonly settings: IndexInfo
  /** What explain shows. Its estimate of the selectivity reads a sample of the index. */
  readonly info: IndexInfo
}

export interface UserFunction {
  readonly isDeterministic: boolean
  /** The function gets copies of the arguments, but for `shared`, which it may change in place. */
  call(args: Value[], warn: (code: number, message: string) => void, shared?: Value[]): Value
}

/** What planning needs to know. */
export interface Catalog {
  collection(name: string): CollectionShape | undefined
  collectionNames(): { id: string; name: string }[]
  graph(name: string): GraphInfo | undefined
  /** The name is in upper case. */
  userFunction(name: string): UserFunction | undefined
}

export interface Bound {
  readonly value: Value
  readonly inclusive: boolean
}

/** The entries whose first fields equal `prefix` and whose next field lies within the bounds. */
export interface IndexRange {
  readonly prefix: readonly Value[]
  readonly lower?: Bound | undefined
  readonly upper?: Bound | undefined
}

export interface ReadOptions {
  /** The top-level attributes that the query reads. Others may be left out. Undefined means all. */
  readonly attributes?: readonly string[] | undefined
  /** Comparisons of the attribute at `path` that the query will apply. A scan may skip documents that fail one. */
  readonly filters?:
    | readonly {
        path: readonly string[]
        operator: '==' | '!=' | '<' | '<=' | '>' | '>=' | 'IN'
        value: Value
      }[]
    | undefined
  readonly reverse?: boolean | undefined
  /** How many documents the query expects to take; it sizes the first page. */
  readonly expected?: number | undefined
}

/** Gives the next page, never an empty one, or undefined at the end. It holds nothing open between calls. */
export type Pages<T> = () => T[] | undefined

/** The names that lead to an attribute. */
export type Path = readonly string[]

/** For each path, the value in each document. A position stands for its document until the query writes to it. */
export interface ColumnPage {
  readonly positions: readonly number[]
  readonly columns: readonly (readonly Value[])[]
}

/** Where the documents of some index entries are, and what each entry carries if its index has that. */
export interface EntryPage {
  readonly positions: readonly number[]
  readonly carried: readonly Value[]
}

/** Reads that do without whole documents. */
export interface ColumnAccess {
  scan(paths: readonly Path[], options: ReadOptions): () => ColumnPage | undefined
  /** The entries that `CollectionAccess.scanIndex` goes by. */
  scanEntries(index: string, ranges: readonly IndexRange[], options: ReadOptions): () => EntryPage | undefined
  /** For each vertex, the edges that have it on that side. Each carries the id of the vertex on its other side. */
  edgeEntries(side: '_from' | '_to', vertexIds: readonly string[]): EntryPage[]
  /** With `attributes`, all others are left out. */
  documentsAt(positions: readonly number[], attributes?: readonly string[]): Document[]
}

/** Which write a query asks for, with the checks and options of the document API. */
export type Write =
  | { readonly kind: 'insert'; readonly document: ValueObject }
  | {
      readonly kind: 'update' | 'replace'
      readonly key: string
      readonly rev?: string | undefined
      readonly document: ValueObject
    }
  | { readonly kind: 'remove'; readonly key: string; readonly rev?: string | undefined }

export interface Written {
  /** Present with `returnOld` and `returnNew`. */
  readonly old: Document | null
  readonly new: Document | null
}

/**
 * Reads see the query's own writes, so the executor must finish reading a collection before it writes
 * to it. Documents are shared and must not be changed.
 */
export interface CollectionAccess {
  /** Not every store and transaction has them. */
  readonly columns: ColumnAccess | undefined
  count(): number
  scan(options: ReadOptions): Pages<Document>
  get(keys: readonly string[], options?: ReadOptions): (Document | undefined)[]
  /**
   * The documents of the ranges, range by range and in the index's order within each. A document comes
   * once for each of its entries that matches. The primary index serves ranges of `_key`.
   */
  scanIndex(index: string, ranges: readonly IndexRange[], options: ReadOptions): Pages<Document>
  /** Reads ranges that `scanIndex` or `edges` will soon be asked for one by one. It may read only some. */
  readAhead(index: string, ranges: readonly IndexRange[]): Document[]
  /** For each vertex id, the edges that have it as `_from` or as `_to`. */
  edges(side: '_from' | '_to', vertexIds: readonly string[], options: ReadOptions): Document[][]
  /** A write that fails leaves nothing behind. */
  write(write: Write, options: WriteOptions): Written | ArangoError
}

/** What a running query reads and writes, all within one transaction. */
export interface DataSource extends Catalog {
  readonly databaseName: string
  /** Whether each read is a round trip, so that it pays to read ahead. What `get` has read is then kept. */
  readonly isRemote: boolean
  readonly user: string | undefined
  /** Checks the user's right to read, and throws ARANGO_DATA_SOURCE_NOT_FOUND. */
  open(collection: string): CollectionAccess
  /** Checks a document against a collection schema and returns the complaint, if any. */
  validate(schema: ValueObject, document: ValueObject): string | undefined
  schemaOf(collection: string): Value
}
