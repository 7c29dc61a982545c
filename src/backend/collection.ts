import type { ArangoError } from '../values/errors.js'
import type { ValueObject } from '../values/value.js'

export const DOCUMENT_COLLECTION = 2
export const EDGE_COLLECTION = 3
export type CollectionType = typeof DOCUMENT_COLLECTION | typeof EDGE_COLLECTION

/** Collections are never unloaded, but drivers and services still read the status. */
export const STATUS_LOADED = 3

export interface CollectionInfo {
  id: string
  name: string
  type: CollectionType
  isSystem: boolean
  globallyUniqueId: string
}

export const OVERWRITE_MODES = ['conflict', 'ignore', 'update', 'replace'] as const
export type OverwriteMode = (typeof OVERWRITE_MODES)[number]

/** The defaults are those of the HTTP API. */
export interface WriteOptions {
  waitForSync?: boolean | undefined
  returnNew?: boolean | undefined
  returnOld?: boolean | undefined
  overwriteMode?: OverwriteMode | undefined
  keepNull?: boolean | undefined
  mergeObjects?: boolean | undefined
  /** With false, a `_rev` in the given document must be the stored one. */
  ignoreRevs?: boolean | undefined
  versionAttribute?: string | undefined
  skipDocumentValidation?: boolean | undefined
  /** Keeps a given `_rev`, and accepts a `_key` whatever the key generator allows. */
  isRestore?: boolean | undefined
}

export interface WriteResult {
  _id: string
  _key: string
  _rev: string
  _oldRev?: string
  /** Documents are JSON text, so that long integers keep their digits. */
  newJson?: string
  oldJson?: string
}

/** A failed revision check carries the stored `_id`, `_key` and `_rev` in the error's `details`. */
export type WriteOutcome = WriteResult | ArangoError

/** An index as the HTTP API shows it. `id` is `<collection>/<number>`. */
export interface IndexInfo extends ValueObject {
  id: string
  name: string
  type: string
  fields: string[]
}

/** One committed change, as `collection.changes` gives it. */
export interface Change {
  /** Rises by one with each change of the collection. */
  sequence: number
  /** An object with `type` (`insert`, `update`, `remove` or `truncate`), `time`, `key`, `rev` and `document`. */
  json: string
}

export type EdgeDirection = 'in' | 'out' | 'any'

/**
 * Writes take batches and give one outcome for each entry; the entries that succeed are committed
 * together. Only a fault of the whole call, such as a missing right, is thrown. A document is any
 * JavaScript value, taken as `JSON.stringify` would take it, and a bigint keeps its digits.
 */
export interface Collection {
  info(): CollectionInfo
  /** The body of `GET /_api/collection/{name}/properties`, without `error` and `code`. */
  properties(): ValueObject
  /** The property `waitForSync` alone, which is cheaper to learn than all of them. */
  waitsForSync(): boolean
  changeProperties(changes: ValueObject): void
  rename(name: string): void
  truncate(options?: { waitForSync?: boolean | undefined }): void
  drop(options?: { isSystem?: boolean | undefined }): void
  count(): number
  revision(): string
  figures(details?: boolean): ValueObject
  checksum(options?: { withRevisions?: boolean | undefined; withData?: boolean | undefined }): string

  /** Each document as JSON text with `_key`, `_id` and `_rev`, or undefined where there is none. */
  read(keys: readonly string[]): (string | undefined)[]
  /** All documents as JSON text, read lazily in pages. */
  scan(): Iterable<string>
  edges(vertexIds: readonly string[], direction: EdgeDirection): string[]
  insert(documents: readonly unknown[], options?: WriteOptions): WriteOutcome[]
  /** Each patch names its document by `_key`. */
  update(patches: readonly unknown[], options?: WriteOptions): WriteOutcome[]
  replace(documents: readonly unknown[], options?: WriteOptions): WriteOutcome[]
  /** A selector is a key, an id, or an object with `_key`. */
  remove(selectors: readonly unknown[], options?: WriteOptions): WriteOutcome[]

  /** The sequence number of the last change, or 0. Throws DISABLED without the property `changeFeed`. */
  lastChange(): number
  /** The next changes after that number, in order. Throws HTTP_GONE if some are no longer kept. */
  changes(since: number, limit: number): Change[]

  indexes(options?: { withStats?: boolean | undefined }): IndexInfo[]
  /** `definition` is the body of `POST /_api/index`. */
  ensureIndex(definition: ValueObject): { index: IndexInfo; isNewlyCreated: boolean }
  /** Takes the index's number or name and returns its full id. Throws ARANGO_INDEX_NOT_FOUND. */
  dropIndex(numberOrName: string): string
}
