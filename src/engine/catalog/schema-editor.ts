import { randomBytes } from 'node:crypto'
import { EDGE_COLLECTION, type CollectionType } from '../../backend/collection.js'
import { collectionNotFound, databaseNotFound } from '../../backend/refusals.js'
import { documentPages } from '../../store/pages.js'
import type { Store } from '../../store/store.js'
import { arangoError } from '../../values/errors.js'
import { stringifyJson } from '../../values/json.js'
import type { ValueObject } from '../../values/value.js'
import { interruptFeed } from '../documents/change-feed.js'
import { parseStored } from '../documents/version.js'
import { buildIndex } from '../indexes/build.js'
import { findEquivalent, type IndexDefinition } from '../indexes/definition.js'
import { StoredIndex } from '../indexes/stored-index.js'
import { isSystemName } from './collection-model.js'
import type { CollectionProperties, CollectionRecord, DatabaseRecord, SchemaRecord } from './records.js'
import { parseSchema } from './schema.js'

type Named = Pick<CollectionRecord, 'id' | 'name'>

/** Changes a database's schema and the store's tables together, inside one write transaction. */
export class SchemaEditor {
  /** The names whose change tokens must move. */
  readonly touched = new Set<string>()
  readonly #original: string
  readonly #record: SchemaRecord

  constructor(private readonly store: Store) {
    this.#original = store.readSchema().text
    this.#record = parseSchema(this.#original)
  }

  get isNew(): boolean {
    return this.#original === ''
  }

  /** Tells whether there was a change to save. */
  save(): boolean {
    const text = JSON.stringify(this.#record)
    if (text !== this.#original) this.store.writeSchema(text)
    return text !== this.#original
  }

  addCollection(name: string, type: CollectionType, properties: CollectionProperties): CollectionRecord {
    this.#claimName(name)
    const id = this.#nextId()
    const globallyUniqueId = isSystemName(name)
      ? name
      : `h${randomBytes(6).toString('hex').toUpperCase()}/${id}`
    const collection: CollectionRecord = { id, name, type, globallyUniqueId, properties, indexes: [] }
    this.store.createCollection(id, { name, partitions: Number(properties.numberOfShards ?? 1) })
    const { lastValue } = properties.keyOptions
    if (typeof lastValue === 'number') this.store.raiseLastKey(id, lastValue)
    if (type === EDGE_COLLECTION) {
      collection.edgeIndexes = { _from: this.#nextId(), _to: this.#nextId() }
      for (const index of Object.values(collection.edgeIndexes)) this.store.createIndex(index, false)
    }
    this.#record.collections.push(collection)
    return collection
  }

  dropCollection(target: Named): void {
    const collection = this.#collection(target)
    const indexes = [
      ...Object.values(collection.edgeIndexes ?? {}),
      ...collection.indexes.map(({ id }) => id),
    ]
    for (const index of indexes) this.store.dropIndex(index)
    this.store.dropCollection(collection.id)
    this.#record.collections = this.#record.collections.filter((other) => other !== collection)
    this.touched.add(collection.name)
  }

  /** Each document holds its `_id`, so all of them are written anew. */
  renameCollection(target: Named, name: string): void {
    const collection = this.#collection(target)
    if (collection.name === name) return
    this.#claimName(name)
    this.touched.add(collection.name)
    collection.name = name
    this.store.renameCollection?.(collection.id, name)
    for (const rows of documentPages(this.store, collection.id)) {
      const changes = rows.map(([position, text]) => {
        const document = parseStored(text)
        const json = stringifyJson({ ...document, _id: `${name}/${document._key}` })
        return { key: document._key, position, json, removedEntries: [], addedEntries: [] }
      })
      this.store.write(collection.id, changes)
    }
  }

  changeProperties(target: Named, changes: ValueObject): void {
    const { id, name, properties } = this.#collection(target)
    if (properties.changeFeed === true && changes.changeFeed === false) interruptFeed(this.store, id)
    Object.assign(properties, changes)
    this.touched.add(name)
  }

  ensureIndex(target: Named, definition: IndexDefinition): { id: number; isNewlyCreated: boolean } {
    const collection = this.#collection(target)
    const existing = findEquivalent(collection.indexes, definition)
    if (existing) return { id: existing.id, isNewlyCreated: false }
    const id = this.#nextId()
    const record = { id, name: definition.name ?? `idx_${id}`, settings: definition.settings }
    buildIndex(this.store, collection.id, new StoredIndex(record))
    collection.indexes.push(record)
    return { id, isNewlyCreated: true }
  }

  dropIndex(target: Named, id: number): void {
    const collection = this.#collection(target)
    if (!collection.indexes.some((index) => index.id === id)) throw arangoError('ARANGO_INDEX_NOT_FOUND')
    this.store.dropIndex(id)
    collection.indexes = collection.indexes.filter((index) => index.id !== id)
  }

  /** `taken` holds the ids of all stores, among which may be one that an interrupted call left behind. */
  addDatabase(name: string, options: ValueObject, taken: readonly number[]): DatabaseRecord {
    if (this.#record.databases.some((database) => database.name === name)) {
      throw arangoError('ARANGO_DUPLICATE_NAME', `duplicate database name '${name}'`)
    }
    this.#record.lastId = Math.max(this.#record.lastId, ...taken)
    const database = { id: this.#nextId(), name, options }
    this.#record.databases.push(database)
    return database
  }

  dropDatabase(name: string): DatabaseRecord {
    const database = this.#record.databases.find((candidate) => candidate.name === name)
    if (!database) throw databaseNotFound(name)
    this.#record.databases = this.#record.databases.filter((other) => other !== database)
    return database
  }

  #nextId(): number {
    return ++this.#record.lastId
  }

  #claimName(name: string): void {
    if (this.#record.collections.some((collection) => collection.name === name)) {
      throw arangoError('ARANGO_DUPLICATE_NAME', `duplicate name: a collection named '${name}' exists`)
    }
    this.touched.add(name)
  }

  #collection({ id, name }: Named): CollectionRecord {
    const collection = this.#record.collections.find((candidate) => candidate.id === id)
    if (!collection) throw collectionNotFound(name)
    return collection
  }
}
