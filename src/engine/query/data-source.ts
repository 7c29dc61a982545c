import type { CollectionAccess, DataSource } from '../../aql/data-source.js'
import type { Value, ValueObject } from '../../values/value.js'
import type { CollectionModel } from '../catalog/collection-model.js'
import type { EngineDatabase } from '../database.js'
import { complaintAbout, readDocumentSchema } from '../documents/validation.js'
import type { Transaction } from '../transactions/transaction.js'
import { EngineCatalog } from './catalog.js'
import { StoredCollectionAccess } from './collection-access.js'
import { StoredColumnAccess } from './column-access.js'
import { PositionSource } from './position-source.js'

export class TransactionSource extends EngineCatalog implements DataSource {
  /** Each keeps what it has read ahead. */
  readonly #opened = new Map<string, CollectionAccess>()

  constructor(
    database: EngineDatabase,
    private readonly transaction: Transaction,
    private readonly isStreaming = false,
  ) {
    super(database, transaction.schema)
  }

  get databaseName(): string {
    return this.database.name
  }

  get isRemote(): boolean {
    return this.database.session.engine.folder.isShared
  }

  get user(): string | undefined {
    return this.database.rights.user
  }

  open(collection: string): CollectionAccess {
    let access = this.#opened.get(collection)
    if (!access) {
      const model = this.#readable(collection)
      this.transaction.assertReadable(model)
      access = new StoredCollectionAccess(this.transaction, model, this.#columnsOf(model))
      this.#opened.set(collection, access)
    }
    return access
  }

  validate(given: ValueObject, document: ValueObject): string | undefined {
    const schema = readDocumentSchema(given)
    return schema ? complaintAbout(document, schema) : undefined
  }

  schemaOf(collection: string): Value {
    return this.#readable(collection).properties.schema
  }

  #columnsOf(collection: CollectionModel): StoredColumnAccess | undefined {
    const { transaction, isStreaming } = this
    const { positions } = transaction.connection
    const { id, engine } = this.database.session
    const parts = { database: id, transaction, caches: engine.queryCaches, isStreaming }
    return positions && new StoredColumnAccess(new PositionSource(collection, positions, parts))
  }

  #readable(collection: string): CollectionModel {
    const model = this.transaction.schema.get(collection)
    this.database.rights.assertCanRead(model.name)
    return model
  }
}
