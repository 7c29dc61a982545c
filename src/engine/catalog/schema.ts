import { collectionNotFound } from '../../backend/refusals.js'
import { CollectionModel } from './collection-model.js'
import type { DatabaseRecord, SchemaRecord } from './records.js'

/** Lower ids stand for the primary and edge indexes, and for `_system`. */
const RESERVED_IDS = 9

export const parseSchema = (text: string): SchemaRecord =>
  text === '' ? { lastId: RESERVED_IDS, collections: [], databases: [] } : (JSON.parse(text) as SchemaRecord)

/** One version of a database's collections. It never changes. */
export class Schema {
  readonly collections: readonly CollectionModel[]
  readonly databases: ReadonlyMap<string, DatabaseRecord>
  readonly #byName: ReadonlyMap<string, CollectionModel>
  readonly #byId: ReadonlyMap<number, CollectionModel>

  constructor(
    readonly version: number,
    text: string,
  ) {
    const record = parseSchema(text)
    this.collections = record.collections.map((collection) => new CollectionModel(collection))
    this.databases = new Map(record.databases.map((database) => [database.name, database]))
    this.#byName = new Map(this.collections.map((collection) => [collection.name, collection]))
    this.#byId = new Map(this.collections.map((collection) => [collection.id, collection]))
  }

  /** No name starts with a digit. */
  find(nameOrId: string): CollectionModel | undefined {
    return (
      this.#byName.get(nameOrId) ?? (/^\d+$/.test(nameOrId) ? this.#byId.get(Number(nameOrId)) : undefined)
    )
  }

  get(nameOrId: string): CollectionModel {
    const collection = this.find(nameOrId)
    if (!collection) throw collectionNotFound(nameOrId)
    return collection
  }

  /** The same collection in this version. */
  current({ id, name }: CollectionModel): CollectionModel {
    const collection = this.#byId.get(id)
    if (!collection) throw collectionNotFound(name)
    return collection
  }
}
