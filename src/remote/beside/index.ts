// Reynard beside an ArangoDB that keeps the data.
import { SYSTEM_DATABASE, type Backend } from '../../backend/backend.js'
import { basicAuthorization } from '../../http/basic-credentials.js'
import { arangoError, ArangoError, errorNumOf } from '../../values/errors.js'
import { Arangodb4 } from '../arangodb4/dialect.js'
import { RemoteBackend } from '../backend.js'
import { UNCHANGED, type Dialect } from '../dialect.js'
import type { Credentials } from '../http/api.js'
import { Connection } from '../http/connection.js'
import { createSite } from '../link.js'
import { createChangeCounters, RecentAnswers } from '../recent.js'
import { readAddress, type Address, type ArangodbOptions } from './address.js'
import { OwnState } from './own-state.js'

/** What the threads of one node share. It survives a structured clone. */
export interface ArangodbShare {
  readonly address: Address
  readonly changeCounters: SharedArrayBuffer
}

export const createArangodbShare = (options: ArangodbOptions): ArangodbShare => ({
  address: readAddress(options),
  changeCounters: createChangeCounters(),
})

function credentialsOf({ username, password }: Address): Credentials {
  const authorization = basicAuthorization(username, password)
  return {
    authorization: () => authorization,
    // It is no fault of the client, whose own credentials may be right.
    refusal: (_, database) =>
      arangoError(
        'HTTP_UNAUTHORIZED',
        `ArangoDB does not let Reynard's user '${username}' into '${database}'`,
        { status: 503 },
      ),
  }
}

function backendOf(
  { address, changeCounters }: ArangodbShare,
  connection: Connection,
  dialect: Dialect,
): RemoteBackend {
  const site = createSite(connection, dialect, changeCounters)
  return new RemoteBackend({ site, credentials: credentialsOf(address), home: SYSTEM_DATABASE })
}

export function openArangodb(share: ArangodbShare, thread: number, warn: (message: string) => void): Backend {
  const connection = new Connection(share.address, thread, warn)
  const state = new OwnState(backendOf(share, connection, UNCHANGED), new RecentAnswers(share.changeCounters))
  return backendOf(share, connection, new Arangodb4(state.collectionName))
}

/** Throws for settings that can never work. A server that is only away is reported, since it may come back. */
export function checkArangodb(
  share: ArangodbShare,
  needsLogins: boolean,
  warn: (message: string) => void,
): void {
  const backend = backendOf(share, new Connection(share.address), UNCHANGED)
  const { username } = share.address
  try {
    if (backend.logins.isOpen()) {
      if (!needsLogins) return
      throw arangoError(
        'BAD_PARAMETER',
        'ArangoDB asks for no credentials, so it cannot check any: turn its authentication on, or use --no-auth',
      )
    }
    if (backend.users.accessLevel(username, SYSTEM_DATABASE) === 'rw') return
    throw arangoError('FORBIDDEN', `ArangoDB's user '${username}' needs write access to _system`)
  } catch (error) {
    if (
      !(error instanceof ArangoError) ||
      error.code !== 503 ||
      error.errorNum === errorNumOf('HTTP_UNAUTHORIZED')
    )
      throw error
    warn(`${error.message}; requests get a 503 until it answers`)
  }
}
