import { SYSTEM_DATABASE } from '../backend/backend.js'
import { basicAuthorization } from '../http/basic-credentials.js'
import { arangoError } from '../values/errors.js'
import { RemoteBackend } from './backend.js'
import { UNCHANGED } from './dialect.js'
import { Connection } from './http/connection.js'
import { createSite } from './link.js'

interface RemoteTarget {
  /** Without credentials. */
  readonly url: string
  readonly username: string
  readonly password: string
  /** One that the user can access. The default is `_system`. */
  readonly database?: string | undefined
}

/** A client's view of a Reynard or ArangoDB server. Nothing is sent before the first call. */
export function connectRemote({
  url,
  username,
  password,
  database = SYSTEM_DATABASE,
}: RemoteTarget): RemoteBackend {
  const authorization = basicAuthorization(username, password)
  return new RemoteBackend({
    site: createSite(new Connection({ endpoints: [url] }), UNCHANGED),
    home: database,
    credentials: {
      authorization: () => authorization,
      refusal: (endpoint, name) =>
        arangoError(
          'HTTP_UNAUTHORIZED',
          `${endpoint} does not let '${username}' into '${name}': check the user name, the password and the database`,
        ),
    },
  })
}
