import { isError } from '../../values/errors.js'
import { encodeKey } from '../../values/index-key.js'
import type { DocumentChange, IndexEntry, WriteIntent } from '../store.js'
import type { CollectionNotes } from './collection-notes.js'
import { indexedForm, nameOf, wholeForm } from './entries.js'
import { FEED_LOCK_SPACE, fitsJsonb, type TableNames } from './format.js'
import { composed, type Bind, type Row, type Statement } from './protocol.js'
import type { PostgresServer } from './server.js'
import { OF_COLLECTION, stateUpdate } from './states.js'
import { tryAgain, type Writer } from './writer.js'
import { byIndex } from './write-batch.js'

/**
 * The write of one document, without an open transaction. Its reads see the latest commit. The commit is one
 * statement, which does nothing unless the document and the schema are still as they were read.
 */
export class SingleWrite implements Writer {
  readonly isOptimistic = true
  #pending: { collection: number; change: DocumentChange } | undefined
  #logRecord: string | undefined
  #logStart: number | undefined

  constructor(
    private readonly server: PostgresServer,
    private readonly tables: TableNames,
    private readonly intent: WriteIntent,
  ) {}

  query(statement: Statement): Row[] {
    return this.server.read(statement)
  }

  presume(): boolean {
    return true
  }

  change(collection: number, change: DocumentChange): void {
    if (this.#pending) this.fail(tryAgain('there is more than one document to write'))
    this.#pending = { collection, change }
  }

  appendLog(_collection: number, _sequence: number, json: string): void {
    this.#logRecord = json
  }

  trimLog(_collection: number, sequence: number): void {
    this.#logStart = sequence
  }

  fail(error: Error): never {
    throw error
  }

  commit(notes: ReadonlyMap<number, CollectionNotes>): void {
    if (!this.#pending) return
    const { collection, change } = this.#pending
    const { changed, lastWriter } = notes.get(collection) as CollectionNotes
    const place = [this.tables.database, collection]
    const write = composed(place, (bind) => {
      const steps = [
        // This takes the lock of an optimistic writer, before the statement gets its snapshot.
        `gate AS (DELETE FROM ${this.tables.gate(collection)} WHERE false)`,
        `written AS (${this.#documentStep(collection, change, lastWriter, bind)} RETURNING entry, position)`,
        ...[...this.#indexSteps(change, bind), ...this.#logSteps(bind)].map(
          (step, at) => `s${at} AS (${step})`,
        ),
      ]
      return `WITH ${steps.join()} ${stateUpdate(changed, bind, 'FROM written')} RETURNING 1`
    })
    // The feed is in the order of the commits, so its lock is held from the numbering to the commit.
    const lockFeed = `SELECT pg_advisory_xact_lock(${FEED_LOCK_SPACE}, hashtext($1 || '/' || $2))`
    const statements = this.#logRecord === undefined ? [write] : [{ text: lockFeed, values: place }, write]
    try {
      if (this.server.write(statements).at(-1)?.length === 1) return
    } catch (error) {
      if (!isError(error, 'LOCK_TIMEOUT') && !isError(error, 'ARANGO_DATA_SOURCE_NOT_FOUND')) throw error
    }
    throw tryAgain('another writer came first')
  }

  rollback(): void {}

  #documentStep(
    collection: number,
    { key, position, json }: DocumentChange,
    lastWriter: string | null,
    bind: Bind,
  ): string {
    const table = this.tables.documents(collection)
    const entry = bind(encodeKey([key]))
    const isSameSchema = `(SELECT version FROM reynard.databases WHERE id = $1) = ${bind(this.intent.schemaVersion ?? null)}`
    const asRead = (): string => `entry = ${entry} AND xmin = ${bind(lastWriter)} AND ${isSameSchema}`
    if (json === undefined) return `DELETE FROM ${table} WHERE ${asRead()}`
    const text = `${bind(json)}::text`
    const doc = fitsJsonb(json) ? `${text}::jsonb` : 'NULL'
    return position === undefined
      ? `INSERT INTO ${table} (entry, key, json, doc) SELECT ${entry}, ${bind(key)}, ${text}, ${doc} WHERE ${isSameSchema}`
      : `UPDATE ${table} SET json = ${text}, doc = ${doc} WHERE ${asRead()}`
  }

  /** The steps of a statement run in no certain order, so an entry that is both removed and added is updated instead. */
  *#indexSteps({ key, removedEntries, addedEntries }: DocumentChange, bind: Bind): Generator<string> {
    for (const [index, entries] of byIndex(without(removedEntries, addedEntries))) {
      const forms = entries.map(({ bytes }) => indexedForm(bytes))
      const wanted = forms.length === 1 ? bind(forms[0] as Buffer) : `ANY (${bind(forms)}::bytea[])`
      yield `DELETE FROM ${this.tables.index(index)} WHERE entry = ${wanted} AND position = (SELECT position FROM written)`
    }
    const newEntries = without(addedEntries, removedEntries)
    for (const [index, entries] of byIndex(newEntries)) {
      const columns = [indexedForm, wholeForm].map((formOf) => {
        const forms = entries.map(({ bytes }) => formOf(bytes))
        return forms.length === 1 ? bind(forms[0] ?? null) : `unnest(${bind(forms)}::bytea[])`
      })
      const carried = entries[0]?.carried
      const more = carried === undefined ? '' : `, ${bind(key)}, ${bind(carried)}`
      yield `INSERT INTO ${this.tables.index(index)} (entry, whole, document, position${more && ', key, carried'})
        SELECT ${columns.join()}, entry, position${more} FROM written`
    }
    for (const entry of addedEntries) {
      const { index, bytes, carried } = entry
      if (carried === undefined || newEntries.includes(entry)) continue
      yield `UPDATE ${this.tables.index(index)} SET carried = ${bind(carried)}
        WHERE entry = ${bind(indexedForm(bytes))} AND position = (SELECT position FROM written)`
    }
  }

  *#logSteps(bind: Bind): Generator<string> {
    if (this.#logRecord === undefined) return
    const last = `SELECT max(sequence) FROM reynard.log WHERE ${OF_COLLECTION}`
    yield `INSERT INTO reynard.log SELECT $1, $2::bigint, coalesce((${last}), 0) + 1, ${bind(this.#logRecord)} FROM written`
    if (this.#logStart === undefined) return
    yield `DELETE FROM reynard.log WHERE ${OF_COLLECTION} AND sequence < ${bind(this.#logStart)} AND EXISTS (TABLE written)`
  }
}

function without(entries: readonly IndexEntry[], others: readonly IndexEntry[]): readonly IndexEntry[] {
  if (entries.length === 0 || others.length === 0) return entries
  const excluded = new Set(others.map(nameOf))
  return entries.filter((entry) => !excluded.has(nameOf(entry)))
}
