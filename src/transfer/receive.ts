import { SYSTEM_DATABASE } from '../backend/backend.js'
import type { Collection, WriteOptions } from '../backend/collection.js'
import type { Database } from '../backend/database.js'
import { arangoError, isError } from '../values/errors.js'
import { stringifyJson } from '../values/json.js'
import type { ValueObject } from '../values/value.js'
import type { Changes, IncomingCollection, IncomingDatabase } from './incoming.js'
import type { Attributes } from './input/entry.js'
import { Loader } from './loader.js'
import type { Reporter } from './reporter.js'
import { isRefusal, type Site } from './site.js'
import { portableIndexes, recreate } from './structure.js'
import {
  ANALYZERS,
  BUNDLES,
  inTransferOrder,
  isCarriedSystemCollection,
  isLeftBehind,
  QUEUES,
  SERVICES,
  USERS,
} from './system-collections.js'

const AS_IT_WAS: WriteOptions = { isRestore: true, skipDocumentValidation: true, overwriteMode: 'replace' }

const WITHOUT_SEARCH =
  'Reynard has no ArangoSearch; a persistent or fulltext index and FILTER can do many of its jobs'

export interface Received {
  database: string
  collection: string
  written: number
  refused: number
  /** How many it holds afterwards. The server's own collections are merged, and so have no count. */
  documents: number | undefined
}

export interface Receipt {
  collections: Received[]
  /** What Reynard cannot hold, each with the way round. */
  leftOut: string[]
  /** The number of documents and indexes that should have been taken, but were not. */
  refused: number
}

/** Brings the databases of a dump, or of another server, into a Reynard server. */
export class Receiver {
  readonly #receipt: Receipt = { collections: [], leftOut: [], refused: 0 }

  constructor(
    private readonly site: Site,
    /** Allows it to replace collections that hold documents, and services that are installed. */
    private readonly overwrite: boolean,
    private readonly reporter: Reporter,
  ) {}

  async receive(databases: readonly IncomingDatabase[]): Promise<Receipt> {
    for (const database of databases) await this.#verify(database)
    // The users come last of all, since they may change the rights that the rest is done with.
    const isSystem = ({ name }: IncomingDatabase): number => Number(name === SYSTEM_DATABASE)
    for (const incoming of databases.toSorted((a, b) => isSystem(a) - isSystem(b))) {
      const database = this.#find(incoming.name) ?? this.#create(incoming)
      for (const collection of inTransferOrder(incoming.collections)) {
        if (!isLeftBehind(collection.name)) await this.#receiveCollection(database, collection)
      }
      for (const view of incoming.views)
        this.#leaveOut(`the view '${view}' of '${database.name}'`, WITHOUT_SEARCH)
    }
    return this.#receipt
  }

  #find(name: string): Database | undefined {
    try {
      return this.site.backend.database(name)
    } catch (error) {
      if (isError(error, 'ARANGO_DATABASE_NOT_FOUND')) return undefined
      throw error
    }
  }

  #create({ name, options }: IncomingDatabase): Database {
    this.site.backend.createDatabase(name, { options })
    return this.site.backend.database(name)
  }

  async #verify({ name, collections }: IncomingDatabase): Promise<void> {
    const database = this.#find(name)
    const taken: string[] = []
    for (const incoming of collections.filter((collection) => !isLeftBehind(collection.name))) {
      const present = isCarriedSystemCollection(incoming.name)
        ? undefined
        : database?.findCollection(incoming.name)
      await incoming.verify(present)
      if (!this.overwrite && present?.count() && !incoming.isCopiedIn(present))
        taken.push(`'${incoming.name}'`)
    }
    if (taken.length === 0) return
    throw arangoError(
      'ARANGO_DUPLICATE_NAME',
      `database '${name}' already has documents in ${taken.join(', ')}. Nothing was changed; --overwrite replaces these collections`,
    )
  }

  async #receiveCollection(database: Database, incoming: IncomingCollection): Promise<void> {
    const { name } = incoming
    const progress = this.reporter.progress(`${database.name}/${name}`, incoming.size)
    const refusedBefore = this.#receipt.refused
    try {
      const written = await this.#write(database, incoming, (copy) => incoming.changes(progress, copy))
      const refused = this.#receipt.refused - refusedBefore
      const documents = isCarriedSystemCollection(name) ? undefined : database.collection(name).count()
      if (written + refused === 0 && documents === undefined) return
      this.#receipt.collections.push({
        database: database.name,
        collection: name,
        written,
        refused,
        documents,
      })
    } finally {
      progress.end()
    }
  }

  async #write(
    database: Database,
    incoming: IncomingCollection,
    changes: (copy?: Collection) => Changes,
  ): Promise<number> {
    const { name, structure } = incoming
    if (name === USERS) return this.#writeUsers(database, await this.#gather(changes()))
    if (name === QUEUES) return this.#writeQueues(database, await this.#gather(changes()))
    if (name === SERVICES) return this.#writeServices(database, await this.#gather(changes()))
    if (name === ANALYZERS) {
      for (const analyzer of await this.#gather(changes())) {
        this.#leaveOut(`the analyzer ${stringifyJson(analyzer.name)} of '${database.name}'`, WITHOUT_SEARCH)
      }
      return 0
    }
    const present = database.findCollection(name)
    if (present && isCarriedSystemCollection(name)) return this.#load(present, changes(present))
    const copy = !this.overwrite && present?.count() ? present : undefined
    const collection = copy ?? recreate(database, name, structure)
    const written = await this.#load(collection, changes(copy))
    for (const index of portableIndexes(structure.indexes)) this.#addIndex(collection, name, index)
    return written
  }

  async #load(collection: Collection, changes: Changes): Promise<number> {
    const loader = new Loader(collection, AS_IT_WAS, this.reporter)
    for await (const change of changes) {
      if ('document' in change) {
        loader.add(change.place, change.document, change.size)
      } else if ('fault' in change) {
        loader.refuse(change.place, change.fault)
      } else {
        loader.flush()
        collection.remove([change.removal])
      }
    }
    loader.flush()
    this.#receipt.refused += loader.counts.refused
    return loader.counts.created + loader.counts.updated
  }

  /** The documents of a small collection, all at once. */
  async #gather(changes: Changes): Promise<Attributes[]> {
    const documents = new Map<unknown, Attributes>()
    for await (const change of changes) {
      if ('document' in change) documents.set(change.document._key, change.document)
      else if ('removal' in change) documents.delete(change.removal)
      else this.#refuse(change.place, change.fault)
    }
    return [...documents.values()]
  }

  #addIndex(collection: Collection, name: string, index: ValueObject): void {
    const description = `the ${stringifyJson(index.type)} index on ${stringifyJson(index.fields)} of '${name}'`
    if (index.type === 'inverted' || index.type === 'arangosearch')
      return this.#leaveOut(description, WITHOUT_SEARCH)
    if (index.type === 'vector')
      return this.#leaveOut(description, 'sort by COSINE_SIMILARITY or L2_DISTANCE instead')
    if (index.type === 'cap') return this.#leaveOut(description, 'a TTL index can bound a collection instead')
    try {
      collection.ensureIndex(index)
    } catch (error) {
      if (!isRefusal(error)) throw error
      this.#refuse(description, error.message)
    }
  }

  async #writeUsers(database: Database, accounts: Attributes[]): Promise<number> {
    if (accounts.length === 0) return 0
    if (database.name !== SYSTEM_DATABASE) {
      this.#leaveOut(
        'the list of users',
        `it belongs to ${SYSTEM_DATABASE}: pass --database ${SYSTEM_DATABASE} --collection ${USERS}`,
      )
      return 0
    }
    const answer = await this.site.call(database.name, 'PUT', '/_api/transfer/users', { body: accounts })
    const { kept } = JSON.parse(answer) as { kept: string[] }
    for (const user of kept)
      this.reporter.note(`the user '${user}' is signed in here, and keeps the present password and rights`)
    return accounts.length - kept.length
  }

  async #writeQueues(database: Database, queues: Attributes[]): Promise<number> {
    if (queues.length > 0)
      await this.site.call(database.name, 'PUT', '/_api/transfer/queues', { body: queues })
    return queues.length
  }

  /** A mount point names a service, whatever the key of its document. */
  #writeServices(database: Database, services: Attributes[]): Promise<number> {
    const collection = database.collection(SERVICES)
    const installed = Array.from(collection.scan(), (text) => JSON.parse(text) as Attributes)
    const accepted = services.filter(({ _key, mount, checksum }) => {
      // ArangoDB's own services, such as its web interface.
      if (typeof mount !== 'string' || mount.startsWith('/_')) return false
      const service = `the service at ${mount} of '${database.name}'`
      if (typeof checksum !== 'string' || !database.collection(BUNDLES).read([checksum])[0]) {
        this.#leaveOut(
          service,
          `its code is not in ${BUNDLES}; install it from its source with reynard install`,
        )
        return false
      }
      const present = installed.find((other) => other.mount === mount)
      if (!present || present._key === _key) return true
      if (this.overwrite) collection.remove([present._key])
      else this.#refuse(service, 'another service is installed there; --overwrite replaces it')
      return this.overwrite
    })
    return this.#load(
      collection,
      accepted.map((document) => ({ place: `the service at ${String(document.mount)}`, size: 0, document })),
    )
  }

  #leaveOut(what: string, wayRound: string): void {
    const message = `${what} is left out: ${wayRound}`
    this.#receipt.leftOut.push(message)
    this.reporter.note(message)
  }

  #refuse(place: string, reason: string): void {
    this.#receipt.refused++
    this.reporter.refusal(place, reason)
  }
}
