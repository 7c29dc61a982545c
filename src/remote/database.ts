import type { Collection, CollectionInfo } from '../backend/collection.js'
import type { Database, DatabaseInfo, Verification } from '../backend/database.js'
import type { Graphs } from '../backend/graphs.js'
import type { Queries } from '../backend/queries.js'
import { collectionNotFound } from '../backend/refusals.js'
import type { Transactions } from '../backend/transactions.js'
import type { UserFunctions } from '../backend/user-functions.js'
import { ArangoError, notImplemented } from '../values/errors.js'
import { isCollectionName } from '../values/names.js'
import type { ValueObject } from '../values/value.js'
import { infoIn, RemoteCollection } from './collection.js'
import { RemoteGraphs } from './graphs.js'
import { path, unlessMissing } from './http/api.js'
import type { Link } from './link.js'
import { RemoteQueries } from './queries.js'
import { CATALOG, documentsOf, FRESH_MS } from './recent.js'
import { RemoteTransactions } from './transactions.js'
import { userFunctionsOf } from './user-functions.js'

export class RemoteDatabase implements Database {
  readonly name: string
  readonly queries: Queries
  readonly transactions: Transactions
  readonly graphs: Graphs

  /** `observer` reads the revisions, which all users of the thread share. */
  constructor(
    private readonly link: Link,
    private readonly observer: Link,
  ) {
    this.name = link.database
    this.queries = new RemoteQueries(link, this)
    this.transactions = new RemoteTransactions(link)
    this.graphs = new RemoteGraphs(link)
  }

  get functions(): UserFunctions {
    return this.link.site.dialect.userFunctions ?? userFunctionsOf(this.link)
  }

  info(): DatabaseInfo {
    const { result } = this.link.call<{ result: DatabaseInfo }>('GET', '/_api/database/current')
    return { ...result, path: result.path ?? 'none' }
  }

  flushCache(): void {
    this.link.site.recent.forget(CATALOG)
  }

  collections(): Collection[] {
    return this.#list().map((info) => {
      this.link.learn(`collection ${info.id}`, info)
      return new RemoteCollection(this.link, infoIn(info))
    })
  }

  findCollection(nameOrId: string): Collection | undefined {
    const info = this.#find(this.link.site.dialect.collectionName(this.name, nameOrId))
    return info && new RemoteCollection(this.link, infoIn(info))
  }

  collection(nameOrId: string): Collection {
    const found = this.findCollection(nameOrId)
    if (!found) throw collectionNotFound(nameOrId)
    return found
  }

  createCollection(name: string, properties: ValueObject = {}): Collection {
    const { link } = this
    const { dialect } = link.site
    const body = {
      ...dialect.collectionProperties(properties),
      name: dialect.collectionName(this.name, name),
    }
    return new RemoteCollection(
      link,
      infoIn(link.changingCatalog(() => link.call('POST', '/_api/collection', { body }))),
    )
  }

  verify(): Verification {
    throw notImplemented('verifying data that ArangoDB keeps')
  }

  /** It moves at once after a write by this process, and within `FRESH_MS` after any other. */
  changeToken(collection: string): number {
    const { recent, revisions, dialect } = this.link.site
    const name = dialect.collectionName(this.name, collection)
    const topic = documentsOf(this.name, name)
    return recent.get(topic, 'token', () => {
      const state = unlessMissing(() =>
        this.observer.call<{ id: string; revision: string }>('GET', path`/_api/collection/${name}/revision`),
      )
      const revision = `${state?.id}/${state?.revision}`
      const last = revisions.get(topic)
      if (last?.revision === revision) return last.token
      const token = (last?.token ?? 0) + 1
      revisions.set(topic, { revision, token })
      return token
    })
  }

  watch(collection: string, listener: () => void): () => void {
    const look = (): number | string | undefined => {
      try {
        return this.changeToken(collection)
      } catch (error) {
        if (!(error instanceof ArangoError)) throw error
        return error.code === 404 ? 'dropped' : undefined
      }
    }
    let seen = look()
    const timer = setInterval(() => {
      const now = look()
      // While the server is away nothing can be done. The listener hears when it is back.
      const hasMoved = now !== undefined && now !== seen
      seen = now
      if (hasMoved) listener()
    }, FRESH_MS / 2).unref()
    return () => clearInterval(timer)
  }

  #list(): CollectionInfo[] {
    return this.link.call<{ result: CollectionInfo[] }>('GET', '/_api/collection').result
  }

  /** Both ways of asking must agree, so what is learned by name also holds for the id. */
  #find(nameOrId: string): CollectionInfo | undefined {
    const { link } = this
    const ask = (): CollectionInfo | undefined => {
      // The API takes only names, so an id is looked for in the list.
      if (/^\d+$/.test(nameOrId)) return this.#list().find(({ id }) => id === nameOrId)
      if (!isCollectionName(nameOrId, true)) return undefined
      const info = unlessMissing(() => link.call<CollectionInfo>('GET', path`/_api/collection/${nameOrId}`))
      if (info) link.learn(`collection ${info.id}`, info)
      return info
    }
    return link.lookUp(`collection ${nameOrId}`, ask)
  }
}
