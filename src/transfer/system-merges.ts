import { SYSTEM_DATABASE } from '../backend/backend.js'
import type { Database } from '../backend/database.js'
import { allDocuments } from '../backend/documents.js'
import { BUNDLES, QUEUES, SERVICES, USERS } from '../backend/system-collections.js'
import { stringifyJson } from '../values/json.js'
import type { Attributes } from './input/entry.js'
import { WITHOUT_SEARCH, type Intake } from './intake.js'
import { isLaterRevision } from './revisions.js'
import type { Site } from './site.js'
import { ANALYZERS } from './system-collections.js'

interface Destination {
  site: Site
  database: Database
  intake: Intake
  overwrite: boolean
}

/** Gives the number of documents written. */
type Merge = (documents: Attributes[], destination: Destination) => Promise<number> | number

const mergeUsers: Merge = async (accounts, { site, database, intake }) => {
  if (database.name !== SYSTEM_DATABASE) {
    intake.leaveOut(
      'the list of users',
      `it belongs to ${SYSTEM_DATABASE}: pass --database ${SYSTEM_DATABASE} --collection ${USERS}`,
    )
    return 0
  }
  const answer = await site.call(database.name, 'PUT', '/_api/transfer/users', { body: accounts })
  const { kept } = JSON.parse(answer) as { kept: string[] }
  for (const user of kept)
    intake.reporter.note(`the user '${user}' is signed in here, and keeps the present password and rights`)
  return accounts.length - kept.length
}

const mergeQueues: Merge = async (queues, { site, database }) => {
  await site.call(database.name, 'PUT', '/_api/transfer/queues', { body: queues })
  return queues.length
}

const leaveOutAnalyzers: Merge = (analyzers, { database, intake }) => {
  for (const { name } of analyzers)
    intake.leaveOut(`the analyzer ${stringifyJson(name)} of '${database.name}'`, WITHOUT_SEARCH)
  return 0
}

/** The document to write for a service, if any. Its mount point names it; its key may be taken by another. */
function admitService(
  service: Attributes,
  installed: Attributes[],
  { database, intake, overwrite }: Destination,
): Attributes | undefined {
  const { _key, _rev, mount, checksum } = service
  // ArangoDB's own services, such as its web interface.
  if (typeof mount !== 'string' || mount.startsWith('/_')) return undefined
  const description = `the service at ${mount} of '${database.name}'`
  if (typeof checksum !== 'string' || !database.collection(BUNDLES).read([checksum])[0]) {
    intake.leaveOut(
      description,
      `its code is not in ${BUNDLES}; install it from its source with reynard install`,
    )
    return undefined
  }
  const present = installed.find((other) => other.mount === mount)
  if (!present)
    return installed.some((other) => other._key === _key) ? { ...service, _key: undefined } : service
  const isUpdate = present._rev === _rev || (present._key === _key && isLaterRevision(_rev, present._rev))
  if (overwrite || isUpdate) return { ...service, _key: present._key }
  intake.refuse(
    description,
    'another service, or a later version, is installed there; --overwrite replaces it',
  )
  return undefined
}

const mergeServices: Merge = (services, destination) => {
  const collection = destination.database.collection(SERVICES)
  const installed = allDocuments<Attributes>(collection)
  const changes = services
    .map((service) => admitService(service, installed, destination))
    .filter((document) => document !== undefined)
    .map((document) => ({ place: `the service at ${String(document.mount)}`, size: 0, document }))
  return destination.intake.load(collection, changes)
}

/** For the server's own collections whose documents cannot simply be written by their keys. */
export const SYSTEM_MERGES: ReadonlyMap<string, Merge> = new Map([
  [USERS, mergeUsers],
  [QUEUES, mergeQueues],
  [SERVICES, mergeServices],
  [ANALYZERS, leaveOutAnalyzers],
])
