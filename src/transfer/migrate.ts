import { documentBatches, rowBatches } from '../backend/batches.js'
import type { Collection } from '../backend/collection.js'
import type { Database } from '../backend/database.js'
import { revisionOf } from '../backend/documents.js'
import { arangoError } from '../values/errors.js'
import { parseExactJson } from '../values/json.js'
import type { Document } from '../values/value.js'
import { databaseOptionsOf, type Change, type IncomingCollection, type IncomingDatabase } from './incoming.js'
import type { Attributes } from './input/entry.js'
import { outgoingCollections, type OutgoingCollection } from './outgoing.js'
import { Receiver, type Receipt, type Received } from './receive.js'
import type { Progress, Reporter } from './reporter.js'
import { isLaterRevision } from './revisions.js'
import { viewNames, type Site } from './site.js'

interface MigrateOptions {
  /** Undefined for all that the source's user can access. */
  database: string | undefined
  /** Empty for all collections. */
  collections: readonly string[]
  overwrite: boolean
}

export interface Migrated extends Received {
  /** How many documents the source holds at the end. */
  source?: number
}

type Version = [key: string, revision: string]

function revisionsIn(collection: Collection, versions: readonly Version[]): (string | undefined)[] {
  return collection.read(versions.map(([key]) => key)).map((text) => text && revisionOf(text))
}

/**
 * A collection on the source. A copy keeps the revisions, so the target itself tells what is still to
 * do: a run after an interruption, or after more writes to the source, needs no record of the last one.
 */
class LiveCollection implements IncomingCollection {
  readonly name: string
  readonly structure: OutgoingCollection['structure']
  readonly size: number

  constructor(
    private readonly database: Database,
    private readonly outgoing: OutgoingCollection,
    private readonly reporter: Reporter,
  ) {
    this.name = outgoing.name
    this.structure = outgoing.structure
    this.size = outgoing.count
  }

  verify(present: Collection | undefined): void {
    if (present && present.info().globallyUniqueId === this.#source().info().globallyUniqueId) {
      throw arangoError(
        'BAD_PARAMETER',
        `the source and the target are the same server, or one is a backup of the other`,
      )
    }
  }

  isCopiedIn(present: Collection): boolean {
    const [firstBatch = []] = documentBatches(present)
    const sample = firstBatch
      .map((text) => JSON.parse(text) as Document)
      .map(({ _key, _rev }): Version => [_key, _rev])
    return revisionsIn(this.#source(), sample).some((revision, index) => revision === sample[index]?.[1])
  }

  *changes(progress: Progress, copy: Collection | undefined): Generator<Change> {
    for (const texts of copy ? this.#missingFrom(copy, progress) : this.#all(progress)) {
      for (const text of texts) {
        const document = parseExactJson(text) as Attributes
        yield {
          place: `${this.database.name}/${this.name}/${String(document._key)}`,
          size: text.length,
          document,
        }
      }
    }
  }

  *#all(progress: Progress): Generator<string[]> {
    const { accounts } = this.outgoing
    for (const texts of accounts ? [accounts] : documentBatches(this.#source())) {
      yield texts
      progress.advance(texts.length)
    }
  }

  *#missingFrom(copy: Collection, progress: Progress): Generator<string[]> {
    const query = 'FOR doc IN @@collection RETURN [doc._key, doc._rev]'
    let changedHere = 0
    for (const versions of rowBatches<Version>(this.database, {
      query,
      bindVars: { '@collection': this.name },
    })) {
      const copied = revisionsIn(copy, versions)
      const wanted = versions.filter(([, revision], index) => {
        const here = copied[index]
        const isChangedHere = isLaterRevision(here, revision)
        if (isChangedHere) changedHere++
        return here !== revision && !isChangedHere
      })
      yield this.#source()
        .read(wanted.map(([key]) => key))
        .filter((text) => text !== undefined)
      progress.advance(versions.length)
    }
    if (changedHere > 0) {
      this.reporter.note(
        `${changedHere} of the documents in '${this.name}' are newer here than on the source, and stay as they are`,
      )
    }
  }

  #source(): Collection {
    return this.database.collection(this.name)
  }
}

/** Copies databases from a running server, which it only reads, and then counts the documents on both. */
export async function migrate(
  source: Site,
  target: Site,
  options: MigrateOptions,
  reporter: Reporter,
): Promise<Omit<Receipt, 'collections'> & { collections: Migrated[] }> {
  const databases: IncomingDatabase[] = []
  for (const name of options.database === undefined ? source.backend.databaseNames() : [options.database]) {
    const database = source.backend.database(name)
    const collections = await outgoingCollections(source, database, options.collections, reporter)
    databases.push({
      name,
      options: databaseOptionsOf(database.info()),
      collections: collections.map((collection) => new LiveCollection(database, collection, reporter)),
      views: options.collections.length === 0 ? await viewNames(source, name) : [],
    })
  }
  const receipt = await new Receiver(target, options.overwrite, reporter).receive(databases)
  const collections = receipt.collections.map((received): Migrated => {
    if (received.documents === undefined) return received
    return {
      ...received,
      source: source.backend.database(received.database).collection(received.collection).count(),
    }
  })
  return { ...receipt, collections }
}
