import { findOrCreateCollection, type Database } from '../../backend/database.js'
import { BUNDLES, JOBS, QUEUES, SERVICES } from '../../backend/system-collections.js'
import { resultOf } from '../../backend/write-outcome.js'
import { arangoError } from '../../values/errors.js'
import { parseExactJson } from '../../values/json.js'
import type { ValueObject } from '../../values/value.js'
import type { RemoteBackend } from '../backend.js'
import { CATALOG, type RecentAnswers } from '../recent.js'

const STATE = '_reynard_state'
const FORMAT_KEY = 'format'
const FORMAT_VERSION = 1

/** Foxx's collections, with their indexes. */
const FOXX_COLLECTIONS: ReadonlyMap<string, ValueObject[]> = new Map<string, ValueObject[]>([
  [SERVICES, [{ type: 'persistent', fields: ['mount'], unique: true, sparse: true }]],
  [BUNDLES, []],
  [QUEUES, []],
  [JOBS, [{ type: 'persistent', fields: ['status', 'queue', 'delayUntil'] }]],
])

const ownName = (name: string): string => `_reynard${name}`

function formatOf(database: Database): number | undefined {
  const text = database.findCollection(STATE)?.read([FORMAT_KEY])[0]
  return text === undefined ? undefined : (JSON.parse(text) as { version: number }).version
}

/**
 * Keeps Foxx's state in collections of Reynard's own, such as `_reynard_apps` for `_apps`. An ArangoDB 3.12
 * runs whatever it finds in the originals, so those are read once, when a database is first used, and never written.
 */
export class OwnState {
  /** `server` must not translate names, and has transactions apart from those of the callers. */
  constructor(
    private readonly server: RemoteBackend,
    private readonly recent: RecentAnswers,
  ) {}

  readonly collectionName = (database: string, name: string): string => {
    if (!FOXX_COLLECTIONS.has(name)) return name
    this.recent.get(CATALOG, `own state of ${database}`, () => this.#prepare(this.server.database(database)))
    return ownName(name)
  }

  #prepare(database: Database): number {
    const version = formatOf(database) ?? this.#adopt(database)
    if (version <= FORMAT_VERSION) return version
    throw arangoError(
      'FAILED',
      `a newer Reynard has written its state to database '${database.name}' (format ${version}); upgrade this one`,
    )
  }

  #adopt(database: Database): number {
    const state = findOrCreateCollection(database, STATE, { isSystem: true })
    for (const [name, indexes] of FOXX_COLLECTIONS) {
      const collection = findOrCreateCollection(database, ownName(name), { isSystem: true })
      for (const index of indexes) collection.ensureIndex(index)
    }
    // A server that still has Foxx runs its jobs itself.
    const hasFoxx =
      parseInt(this.server.api(database.name).call<{ version: string }>('GET', '/_api/version').version) < 4
    const adopted = [...FOXX_COLLECTIONS.keys()].filter((name) => name !== JOBS || !hasFoxx)
    return database.transactions.atomically([STATE, ...adopted.map(ownName)], () => {
      const known = formatOf(database)
      if (known !== undefined) return known
      for (const name of adopted) {
        const copy = database.collection(ownName(name))
        // One by one, since a bundle may be many megabytes.
        for (const text of [...(database.findCollection(name)?.scan() ?? [])])
          resultOf(copy.insert([parseExactJson(text)]))
      }
      resultOf(state.insert([{ _key: FORMAT_KEY, version: FORMAT_VERSION }]))
      return FORMAT_VERSION
    })
  }
}
