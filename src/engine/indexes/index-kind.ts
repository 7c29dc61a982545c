import type { IndexShape } from '../../aql/data-source.js'
import type { Value, ValueObject } from '../../values/value.js'

/** An index as the HTTP API shows it, without `id` and `name`. */
export interface IndexSettings extends ValueObject {
  type: string
  fields: string[]
  unique: boolean
  sparse: boolean
}

/**
 * A document's entries. An entry is a tuple of values; the index holds them in AQL's order, and
 * `CollectionAccess.scanIndex` reads ranges of them. Throwing an `ArangoError` refuses the document.
 */
export type EntriesOf = (document: ValueObject) => Value[][]

export interface IndexKind {
  readonly shape: IndexShape['kind']
  /** Two indexes of one shape are the same when `fields`, `unique`, `sparse` and these settings are equal. */
  readonly distinguishedBy: readonly string[]
  /** Validates the body of `POST /_api/index` and fills in the defaults. */
  normalize(definition: ValueObject): IndexSettings
  compile(settings: IndexSettings): EntriesOf
  /** What a document's entries carry, so that a search need not read the document. Not for a unique index. */
  compileCarried?(settings: IndexSettings): (document: ValueObject) => Value
}
