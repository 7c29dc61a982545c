import { arangoError } from '../../values/errors.js'
import type { DocumentChange, IndexEntry } from '../store.js'
import type { CollectionNotes } from './collection-notes.js'
import type { Row, Statement } from './protocol.js'

export const tryAgain = (reason: string): Error => arangoError('ARANGO_TRY_AGAIN', reason)

/** How a store's reads and changes of documents reach the server, from its `begin` to its commit. */
export interface Writer {
  /** Whether it can be told to try again. */
  readonly isOptimistic: boolean
  /** Sees all writes so far, unless `afterWrites` is false. */
  query(statement: Statement, afterWrites?: boolean): Row[]
  /** Whether a new key, or these unique entries, may go unchecked until the table's own constraint meets them. */
  presume(entries: readonly IndexEntry[]): boolean
  /** A new document may have a position that was reserved for it. */
  change(collection: number, change: DocumentChange, reserved?: number): void
  appendLog(collection: number, sequence: number, json: string): void
  trimLog(collection: number, sequence: number): void
  fail(error: Error): never
  commit(notes: ReadonlyMap<number, CollectionNotes>): void
  rollback(): void
}
