import { SYSTEM_DATABASE } from '../backend/backend.js'
import type { Collection } from '../backend/collection.js'
import type { Database } from '../backend/database.js'
import { portableIndexes } from '../backend/structure.js'
import { arangoError, isError } from '../values/errors.js'
import { stringifyJson } from '../values/json.js'
import type { ValueObject } from '../values/value.js'
import { CollectionGrants } from './grants.js'
import type { IncomingCollection, IncomingDatabase } from './incoming.js'
import { Intake, WITHOUT_SEARCH } from './intake.js'
import { assertCreatable, createAs, noteLackingFunctions } from './properties.js'
import type { Progress, Reporter } from './reporter.js'
import { isRefusal, type Site } from './site.js'
import { inTransferOrder, isCarriedSystemCollection, isLeftBehind } from './system-collections.js'
import { SYSTEM_MERGES } from './system-merges.js'

const WAY_ROUND_INDEX: ReadonlyMap<unknown, string> = new Map([
  ['inverted', WITHOUT_SEARCH],
  ['arangosearch', WITHOUT_SEARCH],
  ['vector', 'sort by COSINE_SIMILARITY or L2_DISTANCE instead'],
  ['cap', 'a TTL index can bound a collection instead'],
])

export interface Received {
  database: string
  collection: string
  written: number
  refused: number
  /** How many it holds afterwards. The server's own collections are merged, and so have no count. */
  documents: number | undefined
}

export interface Receipt extends Pick<Intake, 'leftOut' | 'refused'> {
  collections: Received[]
}

/** Brings the databases of a dump, or of another server, into a Reynard server. */
export class Receiver {
  readonly #received: Received[] = []
  readonly #intake: Intake
  readonly #grants: CollectionGrants

  constructor(
    private readonly site: Site,
    /** Allows it to replace collections that hold documents, and services that are installed. */
    private readonly overwrite: boolean,
    reporter: Reporter,
  ) {
    this.#intake = new Intake(reporter)
    this.#grants = new CollectionGrants(site.backend.users, reporter)
  }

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
        this.#intake.leaveOut(`the view '${view}' of '${database.name}'`, WITHOUT_SEARCH)
    }
    return { collections: this.#received, leftOut: this.#intake.leftOut, refused: this.#intake.refused }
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
      if (this.overwrite && database && present?.count()) assertCreatable(database, incoming)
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
    const isSystem = isCarriedSystemCollection(name)
    const refusedBefore = this.#intake.refused
    const progress = this.#intake.reporter.progress(`${database.name}/${name}`, incoming.size)
    const writing = isSystem
      ? this.#merge(database, incoming, progress)
      : this.#copy(database, incoming, progress)
    const written = await writing.finally(() => progress.end())
    const refused = this.#intake.refused - refusedBefore
    if (isSystem && written + refused === 0) return
    const documents = isSystem ? undefined : database.collection(name).count()
    this.#received.push({ database: database.name, collection: name, written, refused, documents })
  }

  async #copy(database: Database, incoming: IncomingCollection, progress: Progress): Promise<number> {
    const { name, structure } = incoming
    const present = database.findCollection(name)
    const earlierCopy = !this.overwrite && present?.count() ? present : undefined
    const create = (): Collection => createAs(database, incoming)
    const collection =
      earlierCopy ?? (present ? this.#grants.keepThrough(database.name, name, create) : create())
    const written = await this.#intake.load(collection, incoming.changes(progress, earlierCopy))
    for (const index of portableIndexes(structure.indexes)) this.#addIndex(collection, index)
    noteLackingFunctions(collection, this.#intake.reporter)
    return written
  }

  /** Only an administrator may bring code and accounts. Another user's data arrives all the same. */
  async #merge(database: Database, incoming: IncomingCollection, progress: Progress): Promise<number> {
    const intake = this.#intake
    const merge = SYSTEM_MERGES.get(incoming.name)
    try {
      if (!merge) {
        const present = database.collection(incoming.name)
        return await intake.load(present, incoming.changes(progress, present))
      }
      const documents = await intake.gather(incoming.changes(progress, undefined))
      const { site, overwrite } = this
      return documents.length === 0 ? 0 : await merge(documents, { site, database, intake, overwrite })
    } catch (error) {
      if (!isRefusal(error) || error.code !== 403) throw error
      intake.refuse(`${database.name}/${incoming.name}`, error.message)
      return 0
    }
  }

  #addIndex(collection: Collection, index: ValueObject): void {
    const description = `the ${stringifyJson(index.type)} index on ${stringifyJson(index.fields)} of '${collection.info().name}'`
    const wayRound = WAY_ROUND_INDEX.get(index.type)
    if (wayRound) return this.#intake.leaveOut(description, wayRound)
    try {
      collection.ensureIndex(index)
    } catch (error) {
      if (!isRefusal(error)) throw error
      this.#intake.refuse(description, error.message)
    }
  }
}
