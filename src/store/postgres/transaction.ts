import { isError } from '../../values/errors.js'
import type { DocumentChange, IndexEntry, WriteIntent } from '../store.js'
import type { CollectionNotes } from './collection-notes.js'
import { nameOf } from './entries.js'
import type { TableNames } from './format.js'
import { composed, prepared, type Row, type Statement } from './protocol.js'
import type { Lease, PostgresServer } from './server.js'
import { OF_COLLECTION, stateUpdate } from './states.js'
import { batchStatements, type BatchedChange } from './write-batch.js'
import { tryAgain, type Writer } from './writer.js'

const MAX_WAITING_CHANGES = 1000
const MAX_WAITING_CHARACTERS = 8 * 1024 * 1024
const MAX_TIMEOUT_MS = 2 ** 31 - 1
/** A wrong presumption costs a second run with the collections locked, which a few round trips are not worth. */
const CHECKS_BEFORE_PRESUMING = 8

/**
 * One transaction on the server. Its beginning and its writes wait here until a read or the commit takes
 * them along, so a batch of writes costs two round trips. After a fault, all further calls fail.
 */
export class PostgresTransaction implements Writer {
  readonly #lease: Lease = {}
  #phase: 'unsent' | 'open' | 'ended' = 'unsent'
  #fault: unknown
  #statements: Statement[] = []
  readonly #changes = new Map<number, Map<string, BatchedChange>>()
  /** The entries among the changes that were not checked. */
  readonly #presumed = new Set<string>()
  #checks = 0
  #waiting = { changes: 0, characters: 0 }

  /** Without an intent, it only reads. */
  constructor(
    private readonly server: PostgresServer,
    private readonly tables: TableNames,
    readonly intent?: WriteIntent,
  ) {}

  get isOptimistic(): boolean {
    return this.intent?.mode === 'optimistic'
  }

  /** Takes the locks now. */
  start(): void {
    if (this.#phase === 'unsent') this.#guarded(() => this.#begin([]))
  }

  query(statement: Statement, afterWrites = true): Row[] {
    const statements = [...(afterWrites ? this.#takeWaiting() : []), statement]
    const send = (): Row[][] =>
      this.#phase === 'unsent' ? this.#begin(statements) : this.server.proceed(this.#lease, statements)
    return this.#guarded(send).at(-1) ?? []
  }

  enqueue(statement: Statement): void {
    this.#seal()
    this.#statements.push(statement)
  }

  presume(entries: readonly IndexEntry[]): boolean {
    if (!this.isOptimistic || ++this.#checks <= CHECKS_BEFORE_PRESUMING) return false
    for (const entry of entries) this.#presumed.add(nameOf(entry))
    return true
  }

  appendLog(collection: number, sequence: number, json: string): void {
    const text = 'INSERT INTO reynard.log VALUES ($1, $2, $3, $4)'
    this.#statements.push({ text, values: [this.tables.database, collection, sequence, json] })
  }

  trimLog(collection: number, sequence: number): void {
    const text = `DELETE FROM reynard.log WHERE ${OF_COLLECTION} AND sequence < $3`
    this.#statements.push({ text, values: [this.tables.database, collection, sequence] })
  }

  change(collection: number, change: DocumentChange, reserved?: number): void {
    // A batch removes before it adds, which would hide that an entry was taken while it was not yet free.
    if (this.#presumed.size > 0 && change.removedEntries.some((entry) => this.#presumed.has(nameOf(entry)))) {
      this.fail(tryAgain('a unique value was not free'))
    }
    if (this.#changes.get(collection)?.has(change.key)) this.#seal()
    let batch = this.#changes.get(collection)
    if (!batch) this.#changes.set(collection, (batch = new Map<string, BatchedChange>()))
    batch.set(change.key, { ...change, reserved })
    this.#waiting.characters += change.json?.length ?? 0
    if (
      ++this.#waiting.changes >= MAX_WAITING_CHANGES ||
      this.#waiting.characters >= MAX_WAITING_CHARACTERS
    ) {
      this.flush()
    }
  }

  flush(): void {
    this.#presumed.clear()
    this.start()
    this.#guarded(() => this.server.proceed(this.#lease, this.#takeWaiting()))
  }

  fail(error: Error): never {
    this.#fault ??= error
    throw error
  }

  commit(notes: ReadonlyMap<number, CollectionNotes>): void {
    for (const [collection, { change }] of notes) {
      if (change)
        this.enqueue(composed([this.tables.database, collection], (bind) => stateUpdate(change, bind)))
    }
    this.start()
    this.#guarded(() => {
      this.#phase = 'ended'
      this.server.commit(this.#lease, this.#takeWaiting())
    })
  }

  rollback(): void {
    if (this.#phase === 'open' && this.intent) this.server.rollback(this.#lease)
    else if (this.#phase === 'open') this.server.endSnapshot(this.#lease)
    this.#phase = 'ended'
  }

  #seal(): void {
    for (const [collection, batch] of this.#changes) {
      this.#statements.push(...batchStatements(this.tables, collection, batch.values()))
    }
    this.#changes.clear()
  }

  #takeWaiting(): Statement[] {
    this.#seal()
    this.#waiting = { changes: 0, characters: 0 }
    return this.#statements.splice(0)
  }

  #guarded<T>(action: () => T): T {
    if (this.#fault) throw this.#fault
    try {
      return action()
    } catch (error) {
      // An optimistic writer waits only briefly for a lock, and then queues up like any other.
      const gaveUp = this.isOptimistic && isError(error, 'LOCK_TIMEOUT')
      this.#fault = gaveUp ? tryAgain('another writer holds a lock') : error
      throw this.#fault
    }
  }

  #begin(statements: readonly Statement[]): Row[][] {
    const { intent, server, tables } = this
    this.#phase = 'open'
    if (!intent)
      return server.begin(this.#lease, [
        prepared('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY'),
        ...statements,
      ])
    try {
      const opening = openingOf(intent, tables)
      const results = server.begin(this.#lease, [...opening, ...statements])
      if (intent.mode === 'schema' || results[opening.length - 1]?.[0]?.[0] === intent.schemaVersion)
        return results
    } catch (error) {
      if (!isError(error, 'ARANGO_DATA_SOURCE_NOT_FOUND')) throw error
    }
    throw tryAgain('the schema has changed')
  }
}

/**
 * LOCK TABLE takes no snapshot, so the transaction sees all that the writers before it have committed. A
 * change of the schema waits for a row lock instead, and so must not keep its first snapshot.
 */
function openingOf({ mode, collections, lockTimeout }: WriteIntent, tables: TableNames): Statement[] {
  const gates = [...collections].sort((a, b) => a - b).map((collection) => tables.gate(collection))
  const steps = [`BEGIN ISOLATION LEVEL ${mode === 'schema' ? 'READ COMMITTED' : 'REPEATABLE READ'}`]
  if (mode !== 'optimistic')
    steps.push(
      `SET LOCAL lock_timeout = ${Math.min(Math.max(Math.ceil(lockTimeout * 1000), 1), MAX_TIMEOUT_MS)}`,
    )
  if (gates.length > 0)
    steps.push(`LOCK TABLE ${gates.join()} IN ${mode === 'optimistic' ? 'ROW ' : ''}EXCLUSIVE MODE`)
  const version = `SELECT version FROM reynard.databases WHERE id = $1 ${mode === 'schema' ? 'FOR UPDATE' : ''}`
  return [...steps.map(prepared), { text: version, values: [tables.database] }]
}
