import { arangoError, isError } from '../../values/errors.js'
import type { DocumentChange, WriteIntent } from '../store.js'
import type { TableNames } from './format.js'
import { prepared, type Row, type Statement } from './protocol.js'
import type { Lease, PostgresServer } from './server.js'
import { batchStatements } from './write-batch.js'

const MAX_WAITING_CHANGES = 1000
const MAX_WAITING_CHARACTERS = 8 * 1024 * 1024
const MAX_TIMEOUT_MS = 2 ** 31 - 1

export const tryAgain = (reason: string): Error => arangoError('ARANGO_TRY_AGAIN', reason)

/**
 * One transaction on the server. Its beginning and its writes wait here until a read or the commit takes
 * them along, so the usual write of a document costs two round trips. After a fault, all further calls fail.
 */
export class PostgresTransaction {
  readonly #lease: Lease = {}
  #phase: 'unsent' | 'open' | 'ended' = 'unsent'
  #fault: unknown
  #statements: Statement[] = []
  readonly #changes = new Map<number, Map<string, DocumentChange>>()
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

  /** Sees all writes so far, unless `afterWrites` is false. */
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

  /** For a statement that has nothing to do with the changes that wait. */
  enqueueBeside(statement: Statement): void {
    this.#statements.push(statement)
  }

  change(collection: number, change: DocumentChange): void {
    if (this.#changes.get(collection)?.has(change.key)) this.#seal()
    let batch = this.#changes.get(collection)
    if (!batch) this.#changes.set(collection, (batch = new Map<string, DocumentChange>()))
    batch.set(change.key, change)
    this.#waiting.characters += change.json?.length ?? 0
    if (
      ++this.#waiting.changes >= MAX_WAITING_CHANGES ||
      this.#waiting.characters >= MAX_WAITING_CHARACTERS
    ) {
      this.flush()
    }
  }

  flush(): void {
    this.start()
    this.#guarded(() => this.server.proceed(this.#lease, this.#takeWaiting()))
  }

  fail(error: Error): never {
    this.#fault ??= error
    throw error
  }

  commit(): void {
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
