import type { Store, StoreWriter } from '../../store/store.js'
import { arangoError } from '../../values/errors.js'
import { isSystemName, type CollectionModel } from '../catalog/collection-model.js'
import type { Schema } from '../catalog/schema.js'
import type { Clock } from '../shared/clock.js'

interface TransactionParts {
  readonly schema: Schema
  readonly clock: Clock
  readonly connection: Store
  /** Where writes wait, if they do not go to the connection. */
  readonly overlay?: StoreWriter
  readonly writable: readonly CollectionModel[]
  /** A commit that the transaction is sure to see, with all before it. */
  readonly seesCommit: number
}

/** What one transaction sees, may do and has done. */
export class Transaction {
  readonly schema: Schema
  readonly clock: Clock
  readonly connection: Store
  readonly store: StoreWriter
  /** The connection, if writes go straight to it. */
  readonly direct: Store | undefined
  readonly seesCommit: number
  /** The names of the collections that were written to. */
  readonly changed = new Set<string>()
  waitForSync = false
  /** The collections that may be read besides the writable ones. Undefined allows all. */
  readable: readonly CollectionModel[] | undefined
  /** How many characters of JSON may be written. */
  maxSize = Infinity
  /** Throws if another transaction has committed a change to the document since this one began. */
  assertUnraced: ((collection: CollectionModel, key: string) => void) | undefined
  readonly #writable: readonly CollectionModel[]
  #size = 0

  constructor({ schema, clock, connection, overlay, writable, seesCommit }: TransactionParts) {
    this.schema = schema
    this.clock = clock
    this.connection = connection
    this.store = overlay ?? connection
    this.direct = overlay ? undefined : connection
    this.seesCommit = seesCommit
    this.#writable = writable
  }

  assertReadable(collection: CollectionModel): void {
    if (!this.readable || isSystemName(collection.name)) return
    if (!includes(this.readable, collection) && !includes(this.#writable, collection)) {
      throw undeclared(collection, 'read')
    }
  }

  mayWrite(name: string): boolean {
    return this.#writable.some((collection) => collection.name === name)
  }

  assertWritable(collection: CollectionModel): void {
    if (!includes(this.#writable, collection)) throw undeclared(collection, 'write')
  }

  noteWrite({ name, properties }: CollectionModel, size: number): void {
    if (this.#size + size > this.maxSize) {
      throw arangoError(
        'RESOURCE_LIMIT',
        `the transaction would exceed its size limit of ${this.maxSize} bytes`,
      )
    }
    this.#size += size
    this.changed.add(name)
    if (properties.waitForSync) this.waitForSync = true
  }
}

const includes = (collections: readonly CollectionModel[], { id }: CollectionModel): boolean =>
  collections.some((collection) => collection.id === id)

const undeclared = ({ name }: CollectionModel, access: string): Error =>
  arangoError(
    'TRANSACTION_UNREGISTERED_COLLECTION',
    `unregistered collection used in transaction: ${name} [${access}]`,
  )
