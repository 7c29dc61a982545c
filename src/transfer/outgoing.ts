import { SYSTEM_DATABASE } from '../backend/backend.js'
import { DOCUMENT_COLLECTION } from '../backend/collection.js'
import type { Database } from '../backend/database.js'
import { USERS } from '../backend/system-collections.js'
import { arangoError } from '../values/errors.js'
import { readAccounts } from './accounts.js'
import type { Reporter } from './reporter.js'
import type { Site } from './site.js'
import { structureOf, type Structure } from '../backend/structure.js'
import { isLeftBehind } from './system-collections.js'

/** A collection of a server that is dumped or migrated. */
export interface OutgoingCollection {
  name: string
  structure: Structure
  count: number
  /** For `_users`, which no query can read: its documents as JSON text. */
  accounts?: string[]
}

/** The items with the wanted names, or all of them if none is wanted. */
export function selectByName<T extends { name: string }>(
  all: readonly T[],
  wanted: readonly string[],
  where: string,
): T[] {
  const missing = wanted.find((name) => !all.some((item) => item.name === name))
  if (missing !== undefined)
    throw arangoError('ARANGO_DATA_SOURCE_NOT_FOUND', `${where} has no collection '${missing}'`)
  return all.filter(({ name }) => wanted.length === 0 || wanted.includes(name))
}

async function usersOf(site: Site, reporter: Reporter): Promise<OutgoingCollection[]> {
  const accounts = await readAccounts(site, reporter)
  const structure = { indexes: [], parameters: { name: USERS, type: DOCUMENT_COLLECTION, isSystem: true } }
  return accounts ? [{ name: USERS, structure, count: accounts.length, accounts }] : []
}

export async function outgoingCollections(
  site: Site,
  database: Database,
  wanted: readonly string[],
  reporter: Reporter,
): Promise<OutgoingCollection[]> {
  const listed = database.collections().map((collection) => collection.info().name)
  const names = new Set([...listed.filter((name) => !isLeftBehind(name)), USERS])
  if (database.name !== SYSTEM_DATABASE) names.delete(USERS)
  const found: OutgoingCollection[] = []
  for (const { name } of selectByName(
    Array.from(names, (each) => ({ name: each })),
    wanted,
    `database '${database.name}'`,
  )) {
    if (name === USERS) {
      found.push(...(await usersOf(site, reporter)))
    } else {
      const collection = database.collection(name)
      found.push({ name, structure: structureOf(collection), count: collection.count() })
    }
  }
  return found
}
