import { SYSTEM_DATABASE } from '../../backend/backend.js'
import {
  BUNDLES,
  FRONTEND,
  JOBS,
  QUEUES,
  SERVICES,
  USER_FUNCTIONS,
  USERS,
} from '../../backend/system-collections.js'
import { WILDCARD, type AccessLevel } from '../../backend/users.js'
import { grantedLevel, type Account } from './account.js'

/** What is in these is run as code, so writing to them is as powerful as installing a service. */
const CODE_COLLECTIONS = new Set([BUNDLES, SERVICES, USER_FUNCTIONS, JOBS])

function highest(...levels: (AccessLevel | undefined)[]): AccessLevel {
  if (levels.includes('rw')) return 'rw'
  return levels.includes('ro') ? 'ro' : 'none'
}

const inheritedLevel = (account: Account): AccessLevel =>
  highest(grantedLevel(account, WILDCARD), grantedLevel(account, SYSTEM_DATABASE))

function systemCollectionLevel(
  database: string,
  collection: string,
  databaseLevel: AccessLevel,
): AccessLevel {
  if (collection === USERS && database === SYSTEM_DATABASE) return 'none'
  if (collection === QUEUES) return 'ro'
  return collection === FRONTEND ? 'rw' : databaseLevel
}

/** ArangoDB's permission resolution: a grant by name wins, and otherwise the highest of those that cover it. */
export function effectiveLevel(account: Account, database: string, collection?: string): AccessLevel {
  const databaseLevel = grantedLevel(account, database) ?? inheritedLevel(account)
  if (collection === undefined || databaseLevel === 'none') return databaseLevel
  if (collection.startsWith('_')) return systemCollectionLevel(database, collection, databaseLevel)
  return (
    grantedLevel(account, database, collection) ??
    highest(
      databaseLevel,
      grantedLevel(account, database, WILDCARD),
      grantedLevel(account, WILDCARD, WILDCARD),
      inheritedLevel(account),
    )
  )
}

/** The effective level, where only administrators may store code. */
export function levelWithoutCode(account: Account, database: string, collection?: string): AccessLevel {
  const level = effectiveLevel(account, database, collection)
  if (level !== 'rw' || collection === undefined || !CODE_COLLECTIONS.has(collection)) return level
  return effectiveLevel(account, SYSTEM_DATABASE) === 'rw' ? 'rw' : 'ro'
}
