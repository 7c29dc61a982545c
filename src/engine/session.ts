import { MAX_THREADS } from '../backend/thread-ids.js'
import { Overlay } from '../store/overlay/overlay.js'
import type { Store, StoreReader, WriteIntent } from '../store/store.js'
import { arangoError, isError } from '../values/errors.js'
import type { CollectionModel } from './catalog/collection-model.js'
import type { DatabaseRecord } from './catalog/records.js'
import { SchemaEditor } from './catalog/schema-editor.js'
import { Schema } from './catalog/schema.js'
import { ConnectionPool } from './connection-pool.js'
import type { Engine } from './engine.js'
import { SCHEMA } from './shared/change-tokens.js'
import { Transaction } from './transactions/transaction.js'
import { WriteGate, type Claim, type WriteRequest } from './transactions/write-gate.js'

type Action<T> = (transaction: Transaction) => T

/** Past the second attempt, only changes of the schema make a writer start again. */
const MAX_ATTEMPTS = 50

/** How a writer runs again after it has lost a race. */
const NEXT_MODE: Partial<Record<WriteIntent['mode'], WriteIntent['mode']>> = {
  single: 'optimistic',
  optimistic: 'exclusive',
}

let lastPrivateToken = 0

/** One thread's dealings with one database: its connections, its schema and the transaction that is running. */
export class Session {
  readonly id: number
  readonly name: string

  readonly pool: ConnectionPool
  transaction: Transaction | undefined
  readonly #gate: WriteGate
  #schema: Schema | undefined
  #schemaToken: number | undefined

  constructor(
    readonly engine: Engine,
    readonly record: DatabaseRecord,
  ) {
    this.id = record.id
    this.name = record.name
    this.#gate = new WriteGate(engine, record.id)
    this.pool = new ConnectionPool(() => {
      engine.assertExists(record)
      return engine.folder.open(record.id)
    })
  }

  /** Reads the latest commit, whatever transaction is running. */
  get store(): Store {
    return this.pool.any
  }

  get latestSchema(): Schema {
    const token = this.engine.shared.tokens.get(this.id, SCHEMA)
    if (this.#schema && token === this.#schemaToken) return this.#schema
    this.engine.assertExists(this.record)
    const { version, text } = this.store.readSchema()
    if (this.#schema?.version !== version) this.#schema = new Schema(version, text)
    this.#schemaToken = token
    return this.#schema
  }

  /** The latest schema, even if another node has created this collection a moment ago. */
  schemaWith(collection: string): Schema {
    if (this.engine.folder.isShared && !this.latestSchema.find(collection)) this.catchUp()
    return this.latestSchema
  }

  /** Learns of another node's change to the schema now, and not when the store reports it. */
  catchUp(): void {
    const { folder, shared } = this.engine
    if (folder.isShared && this.store.schemaVersion() !== this.latestSchema.version) {
      shared.tokens.move(this.id, [SCHEMA])
    }
  }

  get schema(): Schema {
    return this.transaction?.schema ?? this.latestSchema
  }

  get reader(): StoreReader {
    return this.transaction?.store ?? this.store
  }

  /** A transaction that may see other data than the token stands for gets one that nothing else has. */
  changeToken(collection: string): number {
    const { transaction, engine } = this
    const token = engine.shared.tokens.get(this.id, collection)
    const isPrivate =
      transaction &&
      (token > transaction.seesCommit ||
        transaction.changed.has(collection) ||
        (engine.folder.isShared && transaction.mayWrite(collection)))
    return isPrivate ? -(++lastPrivateToken * MAX_THREADS + engine.thread) : token
  }

  /** Makes `transaction` the running one while `action` runs. */
  within<T>(transaction: Transaction | undefined, action: () => T): T {
    const outer = this.transaction
    this.transaction = transaction
    try {
      return action()
    } finally {
      this.transaction = outer
    }
  }

  /** Runs `action` in the running transaction, or else over a snapshot. */
  read<T>(action: Action<T>): T {
    if (this.transaction) return action(this.transaction)
    const transaction = this.#beginRead()
    try {
      return this.within(transaction, () => action(transaction))
    } finally {
      this.closeSnapshot(transaction)
    }
  }

  /** A snapshot as of now that lasts until it is closed. Writes to it stay in memory. */
  openSnapshot(writable?: readonly CollectionModel[]): Transaction {
    const transaction = this.#beginRead(writable)
    try {
      transaction.connection.schemaVersion()
      return transaction
    } catch (error) {
      this.closeSnapshot(transaction)
      throw error
    }
  }

  closeSnapshot({ connection }: Transaction): void {
    this.pool.give(connection)
  }

  /** Runs `action` in the running transaction, or else in one of its own. */
  write<T>(request: WriteRequest, action: Action<T>): T {
    const { transaction } = this
    if (!transaction) return this.writeApart(request, action)
    for (const collection of request.collections) transaction.assertWritable(collection)
    return action(transaction)
  }

  /** Like `write`, but a throw takes back the action's writes even if the running transaction goes on. */
  writeWhole<T>(request: WriteRequest, action: Action<T>): T {
    if (!this.transaction) return this.writeApart(request, action)
    return this.write(request, (transaction) =>
      request.collections.length > 0
        ? transaction.store.savepoint(() => action(transaction))
        : action(transaction),
    )
  }

  writeApart<T>(request: WriteRequest, action: Action<T>): T {
    const { shared, folder } = this.engine
    const lock = this.#gate.enter(request)
    let outcome: { result: T; transaction: Transaction }
    try {
      outcome = this.#commit(request, action)
      if (outcome.transaction.changed.size > 0) {
        shared.unsynced.mark(this.id)
        shared.tokens.move(this.id, outcome.transaction.changed)
      }
    } finally {
      this.#gate.leave(lock)
    }
    if (outcome.transaction.waitForSync) folder.sync(this.id)
    return outcome.result
  }

  /** As in ArangoDB, a stream transaction lets this happen apart from it, and any other refuses it. */
  alter<T>(collections: readonly CollectionModel[], edit: (editor: SchemaEditor) => T): T {
    if (this.transaction?.direct) {
      throw arangoError('TRANSACTION_DISALLOWED_OPERATION', 'disallowed operation inside transaction')
    }
    return this.writeApart({ collections, mode: 'schema' }, ({ connection, changed }) => {
      const editor = new SchemaEditor(connection)
      const result = edit(editor)
      if (editor.save()) for (const name of [SCHEMA, ...editor.touched]) changed.add(name)
      return result
    })
  }

  /** In a shared folder, a transaction that writes nothing holds the store's locks for the other nodes to see. */
  claim(request: WriteRequest): Claim {
    const local = this.#gate.claim(request)
    if (!this.engine.folder.isShared) return local
    try {
      const { connection } = this.#beginWrite(request)
      const release = (): void => {
        local.release()
        this.pool.give(connection)
      }
      return { ...local, release }
    } catch (error) {
      local.release()
      throw error
    }
  }

  #beginRead(writable?: readonly CollectionModel[]): Transaction {
    const { tokens, clock } = this.engine.shared
    const seesCommit = tokens.lastCommit()
    // The schema is no newer than the snapshot, so each index that it names is complete there.
    const schema = this.latestSchema
    const connection = this.pool.take()
    connection.beginRead()
    const overlay = writable && new Overlay(connection)
    return new Transaction({ schema, clock, connection, overlay, writable: writable ?? [], seesCommit })
  }

  #beginWrite(request: WriteRequest): Transaction {
    const { mode = 'exclusive', lockTimeout = this.engine.lockTimeout, claim } = request
    const { tokens, clock } = this.engine.shared
    for (let attempt = 1; ; attempt++) {
      const seesCommit = tokens.lastCommit()
      const schema = this.latestSchema
      const writable = request.collections.map((collection) => schema.current(collection))
      const unclaimed = writable.filter(({ id }) => !claim?.collections.some((claimed) => claimed.id === id))
      // A change feed is in the order of the commits, so its writers take turns.
      const takesTurns = mode === 'optimistic' && writable.some(({ hasChangeFeed }) => hasChangeFeed)
      const connection = this.pool.take()
      try {
        connection.beginWrite({
          mode: takesTurns ? 'exclusive' : mode,
          collections: unclaimed.map(({ id }) => id),
          schemaVersion: schema.version,
          lockTimeout,
        })
        return new Transaction({ schema, clock, connection, writable, seesCommit })
      } catch (error) {
        this.pool.give(connection)
        if (!isError(error, 'ARANGO_TRY_AGAIN') || attempt === MAX_ATTEMPTS) throw error
        this.catchUp()
      }
    }
  }

  /** An optimistic writer that loses a race runs again, in the end with the collections to itself, where it cannot lose. */
  #commit<T>(request: WriteRequest, action: Action<T>): { result: T; transaction: Transaction } {
    const transaction = this.#beginWrite(request)
    const nextMode = request.mode && NEXT_MODE[request.mode]
    try {
      const result = this.within(transaction, () => action(transaction))
      transaction.connection.commit()
      return { result, transaction }
    } catch (error) {
      if (!nextMode || !isError(error, 'ARANGO_TRY_AGAIN')) throw error
    } finally {
      this.pool.give(transaction.connection)
    }
    return this.#commit({ ...request, mode: nextMode }, action)
  }
}
