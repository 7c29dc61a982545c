import { DOCUMENT_COLLECTION, EDGE_COLLECTION, STATUS_LOADED } from '../../backend/collection.js'
import { DEFAULT_NEAR_LIMIT } from '../../backend/queries.js'
import { arangoError, notImplemented } from '../../values/errors.js'
import { isDocumentKey } from '../../values/names.js'
import type { Document } from '../../values/value.js'
import { expectNumber, optionalNumber, optionsOf } from '../arguments.js'
import type { BatchFailure } from './batches.js'
import { ChangeFeed, iterateChanges } from './change-feed.js'
import { CollectionBase, HANDLE, STATUS_DELETED } from './collection-base.js'
import {
  parseDocument,
  readByKeys,
  readDocument,
  readDocuments,
  readEdges,
  readHeader,
  type DocumentHeader,
} from './document-reads.js'
import {
  changeDocuments,
  insertDocuments,
  removeByKeys,
  removeDocuments,
  type RemovedByKeys,
  type WriteAnswer,
} from './document-writes.js'
import { removeByExample, replaceByExample, updateByExample } from './example-writes.js'
import {
  exampleOf,
  pointOf,
  selectAll,
  selectByAge,
  selectByExample,
  selectFulltext,
  selectNear,
  selectRange,
  selectWithin,
  selectWithinRectangle,
  type Selection,
} from './selections.js'
import { SimpleQuery } from './simple-query.js'

const firstOf = (query: SimpleQuery): Document | null =>
  (query.limit(1).next() as Document | undefined) ?? null

const headOf = (query: SimpleQuery, count: unknown): Document | Document[] | null =>
  count === undefined ? firstOf(query) : (query.limit(count).toArray() as Document[])

const simpleQuery = (collection: CollectionBase, selection: Selection): SimpleQuery =>
  new SimpleQuery(collection[HANDLE], () => selection)

/** The collection object of ArangoDB's JavaScript API. */
export class ArangoCollection extends CollectionBase {
  static readonly TYPE_DOCUMENT = DOCUMENT_COLLECTION
  static readonly TYPE_EDGE = EDGE_COLLECTION
  static readonly STATUS_LOADED = STATUS_LOADED
  static readonly STATUS_DELETED = STATUS_DELETED

  document(selector: unknown): Document | (Document | BatchFailure)[] {
    const collection = this[HANDLE].open()
    return Array.isArray(selector) ? readDocuments(collection, selector) : readDocument(collection, selector)
  }

  exists(selector: unknown): DocumentHeader | false {
    return readHeader(this[HANDLE].open(), selector)
  }

  documents(keys: unknown): { documents: Document[] } {
    return { documents: readByKeys(this[HANDLE].open(), keys) }
  }

  lookupByKeys(keys: unknown): { documents: Document[] } {
    return this.documents(keys)
  }

  documentId(key: unknown): string {
    if (typeof key !== 'string' || !isDocumentKey(key)) throw arangoError('ARANGO_DOCUMENT_KEY_BAD')
    return `${this.name()}/${key}`
  }

  toArray(): Document[] {
    return Array.from(this[HANDLE].open().scan(), parseDocument)
  }

  iterate(visit: (document: Document, index: number) => void, options?: unknown): void {
    const limit = optionalNumber(optionsOf(options).limit) ?? Infinity
    const probability = optionalNumber(optionsOf(options).probability) ?? 1
    let visited = 0
    for (const json of this[HANDLE].open().scan()) {
      if (visited >= limit) break
      if (Math.random() < probability) visit(parseDocument(json), visited++)
    }
  }

  /** The committed changes after the sequence number `since`, or from now on. */
  changes(options?: unknown): AsyncIterableIterator<unknown> {
    const { since, signal } = optionsOf(options)
    const feed = new ChangeFeed(this[HANDLE].scope(), this[HANDLE].open(), since)
    return iterateChanges(feed, signal instanceof AbortSignal ? signal : undefined)
  }

  lastChange(): number {
    return this[HANDLE].open().lastChange()
  }

  edges(vertices: unknown): Document[] {
    return readEdges(this[HANDLE].open(), vertices, 'any')
  }

  inEdges(vertices: unknown): Document[] {
    return readEdges(this[HANDLE].open(), vertices, 'in')
  }

  outEdges(vertices: unknown): Document[] {
    return readEdges(this[HANDLE].open(), vertices, 'out')
  }

  insert(...args: unknown[]): WriteAnswer {
    return insertDocuments(this[HANDLE].open(), args)
  }

  save(...args: unknown[]): WriteAnswer {
    return insertDocuments(this[HANDLE].open(), args)
  }

  update(selector: unknown, data: unknown, ...options: unknown[]): WriteAnswer {
    return changeDocuments(this[HANDLE].open(), 'update', selector, data, options)
  }

  replace(selector: unknown, data: unknown, ...options: unknown[]): WriteAnswer {
    return changeDocuments(this[HANDLE].open(), 'replace', selector, data, options)
  }

  remove(selector: unknown, ...options: unknown[]): WriteAnswer {
    return removeDocuments(this[HANDLE].open(), selector, options)
  }

  removeByKeys(keys: unknown, options?: unknown): RemovedByKeys {
    return removeByKeys(this[HANDLE].open(), keys, optionsOf(options))
  }

  removeByExample(example: unknown, ...options: unknown[]): number {
    return removeByExample(this[HANDLE], example, options)
  }

  replaceByExample(example: unknown, value: unknown, ...options: unknown[]): number {
    return replaceByExample(this[HANDLE], example, value, options)
  }

  updateByExample(example: unknown, value: unknown, ...options: unknown[]): number {
    return updateByExample(this[HANDLE], example, value, options)
  }

  all(): SimpleQuery {
    return simpleQuery(this, selectAll())
  }

  any(): Document | null {
    return firstOf(this.all().skip(Math.random() * this.count())) ?? firstOf(this.all())
  }

  /** From 2.x: the document that was written longest ago, or with `count` a list of them. */
  first(count?: unknown): Document | Document[] | null {
    return headOf(simpleQuery(this, selectByAge('ASC')), count)
  }

  last(count?: unknown): Document | Document[] | null {
    return headOf(simpleQuery(this, selectByAge('DESC')), count)
  }

  byExample(...example: unknown[]): SimpleQuery {
    return simpleQuery(this, selectByExample(exampleOf(example)))
  }

  firstExample(...example: unknown[]): Document | null {
    return firstOf(this.byExample(...example))
  }

  range(path: unknown, left: unknown, right: unknown): SimpleQuery {
    return simpleQuery(this, selectRange(path, left, right, false))
  }

  closedRange(path: unknown, left: unknown, right: unknown): SimpleQuery {
    return simpleQuery(this, selectRange(path, left, right, true))
  }

  fulltext(path: unknown, search: unknown): SimpleQuery {
    return simpleQuery(this, selectFulltext(path, search))
  }

  near(latitude: unknown, longitude: unknown): SimpleQuery {
    const point = pointOf(latitude, longitude)
    return new SimpleQuery(this[HANDLE], ({ skip, limit = DEFAULT_NEAR_LIMIT, distanceName }) =>
      selectNear(point, skip + limit, distanceName),
    )
  }

  within(latitude: unknown, longitude: unknown, radius: unknown): SimpleQuery {
    const point = pointOf(latitude, longitude)
    const metres = expectNumber(radius, 'the radius')
    return new SimpleQuery(this[HANDLE], ({ distanceName }) => selectWithin(point, metres, distanceName))
  }

  withinRectangle(
    latitude1: unknown,
    longitude1: unknown,
    latitude2: unknown,
    longitude2: unknown,
  ): SimpleQuery {
    return simpleQuery(
      this,
      selectWithinRectangle(pointOf(latitude1, longitude1), pointOf(latitude2, longitude2)),
    )
  }

  /** Old code names the geo index before it asks for `near` or `within`. */
  geo(): Pick<ArangoCollection, 'near' | 'within' | 'withinRectangle'> {
    const geoIndexes = this.indexes().filter(({ type }) => type.startsWith('geo'))
    if (geoIndexes.length > 1) throw notImplemented('choosing among several geo indexes in a simple query')
    return this
  }
}
