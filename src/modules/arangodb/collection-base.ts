import { inspect } from 'node:util'
import {
  EDGE_COLLECTION,
  STATUS_LOADED,
  type Collection,
  type CollectionType,
  type IndexInfo,
} from '../../backend/collection.js'
import { arangoError, notImplemented } from '../../values/errors.js'
import type { ValueObject } from '../../values/value.js'
import { expectObject, expectText, optionalFlag, optionsOf } from '../arguments.js'
import type { ScopeSource } from '../scope.js'
import { CollectionHandle } from './collection-handle.js'
import {
  describeFieldIndex,
  describeGeoIndex,
  dropIndex,
  ensureIndex,
  findIndex,
  type EnsuredIndex,
} from './indexes.js'

/** Not a private field, because services wrap collections in proxies and derive objects from them. */
export const HANDLE = Symbol('handle')

export const STATUS_DELETED = 5

/** Attributes that the HTTP API lists among a collection's properties, and the JavaScript API does not. */
const HTTP_ONLY = new Set([
  'id',
  'name',
  'type',
  'status',
  'statusString',
  'objectId',
  'usesRevisionsAsDocumentIds',
  'isSmartChild',
  'internalValidatorType',
])

/** The methods of a collection object that concern the collection itself and its indexes. */
export class CollectionBase {
  readonly _id: string
  readonly _dbName: string
  readonly [HANDLE]: CollectionHandle

  constructor(scope: ScopeSource, collection: Collection) {
    const info = collection.info()
    this[HANDLE] = new CollectionHandle(scope, info)
    this._id = info.id
    this._dbName = this[HANDLE].databaseName
  }

  get isArangoCollection(): boolean {
    return true
  }

  name(): string {
    return this[HANDLE].info().name
  }

  type(): CollectionType {
    return this[HANDLE].info().type
  }

  status(): number {
    return this[HANDLE].find() ? STATUS_LOADED : STATUS_DELETED
  }

  properties(changes?: unknown): ValueObject {
    const collection = this[HANDLE].open()
    if (changes !== undefined) collection.changeProperties(expectObject(changes, 'properties'))
    return Object.fromEntries(
      Object.entries(collection.properties()).filter(([name]) => !HTTP_ONLY.has(name)),
    )
  }

  rename(name: unknown): void {
    this[HANDLE].open().rename(expectText(name, 'the new name'))
    this[HANDLE].info()
  }

  truncate(options?: unknown): void {
    this[HANDLE].open().truncate({
      waitForSync: options === true || optionalFlag(optionsOf(options).waitForSync),
    })
  }

  /** Dropping it again does nothing, even if another collection has taken its name. */
  drop(options?: unknown): void {
    this[HANDLE].find()?.drop({ isSystem: options === true || optionalFlag(optionsOf(options).isSystem) })
  }

  count(): number {
    return this[HANDLE].open().count()
  }

  revision(): string {
    return this[HANDLE].open().revision()
  }

  figures(details?: unknown): ValueObject {
    return this[HANDLE].open().figures(Boolean(details))
  }

  checksum(withRevisions?: unknown, withData?: unknown): { checksum: string; revision: string } {
    const collection = this[HANDLE].open()
    const checksum = collection.checksum({
      withRevisions: Boolean(withRevisions),
      withData: Boolean(withData),
    })
    return { checksum, revision: collection.revision() }
  }

  // The store does this upkeep by itself, so these only check that the collection is there.

  load(): void {
    this[HANDLE].open()
  }

  unload(): void {
    this[HANDLE].open()
  }

  compact(): void {
    this[HANDLE].open()
  }

  loadIndexesIntoMemory(): { result: boolean } {
    this[HANDLE].open()
    return { result: true }
  }

  recalculateCount(): number {
    return this.count()
  }

  shards(): never {
    throw arangoError('CLUSTER_ONLY_ON_COORDINATOR', 'only a cluster has shards')
  }

  getResponsibleShard(): never {
    return this.shards()
  }

  indexes(withStats?: unknown): IndexInfo[] {
    return this[HANDLE].open().indexes({ withStats: Boolean(withStats) })
  }

  getIndexes(withStats?: unknown): IndexInfo[] {
    return this.indexes(withStats)
  }

  index(handle: unknown): IndexInfo {
    return findIndex(this[HANDLE].open(), handle)
  }

  dropIndex(handle: unknown): boolean {
    return dropIndex(this[HANDLE].open(), handle)
  }

  ensureIndex(description: unknown): EnsuredIndex {
    return ensureIndex(this[HANDLE].open(), description)
  }

  ensureHashIndex(...args: unknown[]): EnsuredIndex {
    return this.ensureIndex(describeFieldIndex('hash', args))
  }

  ensureUniqueConstraint(...args: unknown[]): EnsuredIndex {
    return this.ensureIndex(describeFieldIndex('hash', args, { unique: true }))
  }

  ensureSkiplist(...args: unknown[]): EnsuredIndex {
    return this.ensureIndex(describeFieldIndex('skiplist', args))
  }

  ensureUniqueSkiplist(...args: unknown[]): EnsuredIndex {
    return this.ensureIndex(describeFieldIndex('skiplist', args, { unique: true }))
  }

  ensureFulltextIndex(field: unknown, minLength?: unknown): EnsuredIndex {
    return this.ensureIndex({ type: 'fulltext', fields: [field], minLength })
  }

  ensureGeoIndex(first: unknown, second?: unknown): EnsuredIndex {
    return this.ensureIndex(describeGeoIndex(first, second))
  }

  ensureGeoConstraint(first: unknown, second?: unknown): EnsuredIndex {
    return this.ensureGeoIndex(first, second)
  }

  ensureCapConstraint(): never {
    throw notImplemented('the cap constraints of ArangoDB 2; use a TTL index')
  }

  ensureVertexCentricIndex(...args: unknown[]): EnsuredIndex {
    const { direction, type } = optionsOf(args.at(-1))
    const vertex = direction === 'inbound' ? '_to' : '_from'
    return this.ensureIndex(describeFieldIndex(typeof type === 'string' ? type : 'hash', [vertex, ...args]))
  }

  toString(): string {
    const { id, name, type } = this[HANDLE].info()
    const kind = type === EDGE_COLLECTION ? 'edge' : 'document'
    const status = this.status() === STATUS_LOADED ? 'loaded' : 'deleted'
    return `[ArangoCollection ${id}, "${name}" (type ${kind}, status ${status})]`
  }

  [inspect.custom](): string {
    return this.toString()
  }
}
