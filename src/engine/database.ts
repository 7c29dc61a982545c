import { SYSTEM_DATABASE } from '../backend/backend.js'
import {
  DOCUMENT_COLLECTION,
  EDGE_COLLECTION,
  type Collection,
  type CollectionType,
} from '../backend/collection.js'
import type { Database, DatabaseInfo, Verification } from '../backend/database.js'
import type { Queries } from '../backend/queries.js'
import type { Transactions } from '../backend/transactions.js'
import { arangoError } from '../values/errors.js'
import type { Value, ValueObject } from '../values/value.js'
import type { CollectionModel } from './catalog/collection-model.js'
import { assertCollectionName, readObject } from './catalog/input.js'
import { newProperties } from './catalog/properties.js'
import { EngineCollection } from './collection.js'
import { NamedGraphs } from './graphs/index.js'
import { createQueries } from './query/index.js'
import { SessionQueryContext } from './query/session-context.js'
import type { Rights } from './rights.js'
import type { Session } from './session.js'
import { EngineTransactions } from './transactions/index.js'
import { StoredFunctions } from './user-functions/index.js'
import { verifyDatabase } from './verify.js'

/** One database as one user sees it. */
export class EngineDatabase implements Database {
  readonly name: string
  readonly transactions: Transactions
  readonly graphs: NamedGraphs
  readonly functions: StoredFunctions
  readonly #collections = new WeakMap<CollectionModel, Collection>()
  #queries: Queries | undefined

  constructor(
    readonly session: Session,
    readonly rights: Rights,
  ) {
    this.name = session.name
    this.transactions = new EngineTransactions(session, rights)
    this.graphs = new NamedGraphs(this)
    const { requireModule, runUserFunction } = session.engine.options
    this.functions = new StoredFunctions(this, {
      require: requireModule,
      run: runUserFunction && ((call) => runUserFunction(rights.user, this.name, call)),
    })
  }

  get queries(): Queries {
    return (this.#queries ??= createQueries(new SessionQueryContext(this)))
  }

  info(): DatabaseInfo {
    const { id, name, options } = this.session.record
    return { id: String(id), name, isSystem: name === SYSTEM_DATABASE, path: 'none', ...options }
  }

  collections(): Collection[] {
    const readable = this.session.latestSchema.collections.filter(({ name }) => this.rights.canRead(name))
    return readable.map((model) => this.#collectionOf(model))
  }

  findCollection(nameOrId: string): Collection | undefined {
    const model = this.session.schemaWith(nameOrId).find(nameOrId)
    return model && this.#collectionOf(model)
  }

  collection(nameOrId: string): Collection {
    return this.#collectionOf(this.session.schemaWith(nameOrId).get(nameOrId))
  }

  createCollection(name: string, definition: ValueObject = {}): Collection {
    this.rights.assertCanAdminister()
    const given = readObject(definition, 'the properties of a collection')
    assertCollectionName(name, given.isSystem === true)
    const type = readType(given.type ?? DOCUMENT_COLLECTION)
    const properties = newProperties(given)
    const { id } = this.session.alter([], (editor) => editor.addCollection(name, type, properties))
    return this.collection(String(id))
  }

  verify(): Verification {
    this.rights.assertCanAdminister()
    return this.session.within(undefined, () => this.session.read(verifyDatabase))
  }

  changeToken(collection: string): number {
    return this.session.changeToken(collection)
  }

  watch(collection: string, listener: () => void): () => void {
    const { watchers, shared } = this.session.engine
    return watchers.add(() => shared.tokens.get(this.session.id, collection), listener)
  }

  #collectionOf(model: CollectionModel): Collection {
    let collection = this.#collections.get(model)
    if (!collection) this.#collections.set(model, (collection = new EngineCollection(this, model)))
    return collection
  }
}

function readType(type: Value): CollectionType {
  if (type === DOCUMENT_COLLECTION || type === '2' || type === 'document') return DOCUMENT_COLLECTION
  if (type === EDGE_COLLECTION || type === '3' || type === 'edge') return EDGE_COLLECTION
  throw arangoError(
    'ARANGO_COLLECTION_TYPE_INVALID',
    `invalid collection type ${JSON.stringify(type)}: expected 2 for documents or 3 for edges`,
  )
}
