import { inspect } from 'node:util'
import { SYSTEM_DATABASE, type Backend, type NewUser } from '../../backend/backend.js'
import {
  DOCUMENT_COLLECTION,
  EDGE_COLLECTION,
  type Collection,
  type IndexInfo,
} from '../../backend/collection.js'
import type { Database } from '../../backend/database.js'
import { ENGINE_DESCRIPTION } from '../../backend/engine-description.js'
import type { QueryRequest } from '../../backend/queries.js'
import { arangoError, notImplemented } from '../../values/errors.js'
import { toValue } from '../../values/json.js'
import type { Document, ValueObject } from '../../values/value.js'
import { ARANGODB_VERSION } from '../../values/version.js'
import { expectArray, expectObject, expectText } from '../arguments.js'
import type { ModuleContext } from '../registry.js'
import { databaseOf, runInScope, type ScopeSource } from '../scope.js'
import { ArangoCollection } from './collection.js'
import type { ArangoQueryCursor } from './cursor.js'
import { readDocument, readHeader, type DocumentHeader } from './document-reads.js'
import { changeDocuments, removeDocuments, type WriteAnswer } from './document-writes.js'
import { executeTransaction } from './execute-transaction.js'
import { dropIndex, findIndex, parseIndexHandle } from './indexes.js'
import { queryRequestOf, runQuery } from './query-request.js'
import { collectionNameOf } from './selectors.js'
import { ArangoStatement } from './statement.js'
import { ArangoTransaction } from './stream-transaction.js'

type Explainer = Record<'explain' | 'profileQuery', (data: QueryRequest, options: unknown) => unknown>

// Symbols, because every other name on `db` may be a collection's.
const SCOPE = Symbol('scope')
const MODULES = Symbol('modules')

const databaseFor = (db: ArangoDatabase): Database => databaseOf(db[SCOPE]())

const wrap = (db: ArangoDatabase, collection: Collection): ArangoCollection =>
  new ArangoCollection(db[SCOPE], collection)

const collectionOfDocument = (db: ArangoDatabase, selector: unknown): Collection =>
  databaseFor(db).collection(collectionNameOf(selector))

function collectionOfIndex(db: ArangoDatabase, handle: unknown): Collection {
  const { collection } = parseIndexHandle(handle)
  if (collection === undefined) throw arangoError('ARANGO_INDEX_HANDLE_BAD')
  return databaseFor(db).collection(collection)
}

function systemBackend(db: ArangoDatabase): Backend {
  const { backend, database } = db[SCOPE]()
  if (database !== SYSTEM_DATABASE) throw arangoError('ARANGO_USE_SYSTEM_DATABASE')
  return backend
}

function callExplainer(db: ArangoDatabase, method: keyof Explainer, request: QueryRequest): unknown {
  const explainer = db[MODULES].require('@arangodb/aql/explainer') as Explainer
  return runInScope(db[SCOPE](), () => explainer[method](request, request.options))
}

/** The `db` object of ArangoDB's JavaScript API. */
export class ArangoDatabase {
  readonly [SCOPE]: ScopeSource
  readonly [MODULES]: ModuleContext

  constructor(scope: ScopeSource, modules: ModuleContext) {
    this[SCOPE] = scope
    this[MODULES] = modules
  }

  _name(): string {
    return this[SCOPE]().database
  }

  _id(): string {
    return databaseFor(this).info().id
  }

  _path(): string {
    return databaseFor(this).info().path
  }

  _isSystem(): boolean {
    return this._name() === SYSTEM_DATABASE
  }

  _properties(): ValueObject {
    return databaseFor(this).info()
  }

  _version(): string {
    return ARANGODB_VERSION
  }

  _engine(): object {
    return structuredClone(ENGINE_DESCRIPTION)
  }

  _engineStats(): never {
    throw notImplemented("the statistics of ArangoDB's storage engine")
  }

  /** The store reuses free space by itself, so this only checks that the database is there. */
  _compact(): void {
    databaseFor(this)
  }

  _databases(): string[] {
    return systemBackend(this).databaseNames()
  }

  _listDatabases(): string[] {
    return this._databases()
  }

  _createDatabase(name: unknown, options?: unknown, users?: unknown): true {
    systemBackend(this).createDatabase(expectText(name, 'the database name'), {
      options: expectObject(options ?? {}, 'options'),
      users: toValue(expectArray(users ?? [], 'users')) as unknown as NewUser[],
    })
    return true
  }

  _dropDatabase(name: unknown): true {
    systemBackend(this).dropDatabase(expectText(name, 'the database name'))
    return true
  }

  _useDatabase(name: unknown): true {
    const scope = this[SCOPE]()
    if (!scope.canSwitchDatabase)
      throw arangoError('FORBIDDEN', 'code on the server cannot switch to another database')
    scope.database = scope.backend.database(expectText(name, 'the database name')).name
    return true
  }

  _collections(): ArangoCollection[] {
    return databaseFor(this)
      .collections()
      .map((collection) => ({ collection, name: collection.info().name.toLowerCase() }))
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .map(({ collection }) => wrap(this, collection))
  }

  /** Takes a name, an id or a collection object. */
  _collection(collection: unknown): ArangoCollection | null {
    if (collection instanceof ArangoCollection) return this._collection(collection._id)
    if (typeof collection !== 'string' && typeof collection !== 'number') return null
    const found = databaseFor(this).findCollection(String(collection))
    return found ? wrap(this, found) : null
  }

  _create(name: unknown, properties?: unknown, type?: unknown): ArangoCollection {
    if (typeof name !== 'string')
      throw arangoError('ARANGO_ILLEGAL_NAME', 'a collection name must be a string')
    const given = expectObject(properties ?? {}, 'properties')
    const kind = typeof type === 'string' || typeof type === 'number' ? type : given.type
    const isEdge = kind === 'edge' || kind === EDGE_COLLECTION
    const definition = { ...given, type: isEdge ? EDGE_COLLECTION : DOCUMENT_COLLECTION }
    return wrap(this, databaseFor(this).createCollection(name, definition))
  }

  _createDocumentCollection(name: unknown, properties?: unknown): ArangoCollection {
    return this._create(name, properties, 'document')
  }

  _createEdgeCollection(name: unknown, properties?: unknown): ArangoCollection {
    return this._create(name, properties, 'edge')
  }

  _drop(collection: unknown, options?: unknown): void {
    this._collection(collection)?.drop(options)
  }

  _truncate(collection: unknown, options?: unknown): void {
    this._collection(collection)?.truncate(options)
  }

  _document(selector: unknown): Document {
    return readDocument(collectionOfDocument(this, selector), selector)
  }

  _exists(selector: unknown): DocumentHeader | false {
    const collection = databaseFor(this).findCollection(collectionNameOf(selector))
    return collection !== undefined && readHeader(collection, selector)
  }

  _update(selector: unknown, data: unknown, ...options: unknown[]): WriteAnswer {
    return changeDocuments(collectionOfDocument(this, selector), 'update', selector, data, options)
  }

  _replace(selector: unknown, data: unknown, ...options: unknown[]): WriteAnswer {
    return changeDocuments(collectionOfDocument(this, selector), 'replace', selector, data, options)
  }

  _remove(selector: unknown, ...options: unknown[]): WriteAnswer {
    return removeDocuments(collectionOfDocument(this, selector), selector, options)
  }

  _index(handle: unknown): IndexInfo {
    return findIndex(collectionOfIndex(this, handle), handle)
  }

  _dropIndex(handle: unknown): boolean {
    return dropIndex(collectionOfIndex(this, handle), handle)
  }

  _query(query: unknown, bindVars?: unknown, options?: unknown, subOptions?: unknown): ArangoQueryCursor {
    return runQuery(databaseFor(this), queryRequestOf(query, bindVars, options, subOptions))
  }

  _createStatement(data: unknown): ArangoStatement {
    return new ArangoStatement(this[SCOPE], data)
  }

  _parse(query: unknown): ValueObject {
    return databaseFor(this).queries.parse(queryRequestOf(query).query)
  }

  _explain(query: unknown, bindVars?: unknown, options?: unknown): unknown {
    return callExplainer(this, 'explain', queryRequestOf(query, bindVars, options))
  }

  _profileQuery(query: unknown, bindVars?: unknown, options?: unknown): unknown {
    return callExplainer(this, 'profileQuery', queryRequestOf(query, bindVars, options))
  }

  _executeTransaction(description: unknown): unknown {
    return executeTransaction(this[SCOPE](), this[MODULES], description)
  }

  _createTransaction(options: unknown): ArangoTransaction {
    return new ArangoTransaction(this[SCOPE](), options)
  }

  _transactions(): { id: string; state: string }[] {
    return databaseFor(this).transactions.list()
  }

  _views(): never[] {
    return []
  }

  _view(): null {
    return null
  }

  /** There are no views, and dropping one that does not exist is no error. */
  _dropView(): void {}

  _createView(): never {
    throw notImplemented('views')
  }

  _flushCache(): void {
    databaseFor(this).flushCache?.()
  }

  toString(): string {
    return `[object ArangoDatabase "${this._name()}"]`
  }

  [inspect.custom](): string {
    return this.toString()
  }
}

export type Db = ArangoDatabase & { readonly [collection: string]: ArangoCollection | undefined }

/** A `db` on which each collection is also a property. */
export function createDb(scope: ScopeSource, modules: ModuleContext): Db {
  return new Proxy(new ArangoDatabase(scope, modules), {
    get: (db, name): unknown =>
      typeof name === 'symbol' || name in db ? Reflect.get(db, name) : (db._collection(name) ?? undefined),
    has: (db, name) => name in db || db._collection(name) !== null,
  }) as Db
}
