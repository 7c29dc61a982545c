import { SYSTEM_DATABASE } from '../backend/backend.js'
import { unauthorized } from '../backend/refusals.js'
import type { Identity, Logins } from '../backend/users.js'
import { basicAuthorization } from '../http/basic-credentials.js'
import { ArangoError } from '../values/errors.js'
import { decodeJwtPart } from '../values/jwt-part.js'
import { Api, path, unlessMissing, type Credentials } from './http/api.js'
import type { Link } from './link.js'
import { USERS } from './recent.js'

/** Unchecked: only the server knows the key. */
function claimsOf(token: string): Record<string, unknown> | undefined {
  if (!/^[\w-]+\.[\w=-]+\.[\w=-]+$/.test(token)) return undefined
  return decodeJwtPart(token.split('.')[1] ?? '')
}

const presenting = (authorization: () => string | undefined): Credentials => ({
  authorization,
  refusal: unauthorized,
})

function unlessRefused<T>(call: () => T): T | undefined {
  try {
    return call()
  } catch (error) {
    if (error instanceof ArangoError && [400, 401, 403, 404].includes(error.code)) return undefined
    throw error
  }
}

/** Has the server check credentials, and keeps the latest of each user, so that the server checks their rights too. */
export class RemoteLogins implements Logins {
  readonly #latest = new Map<string, string>()

  /** `link` leads to `_system`, under the credentials of the connection. */
  constructor(private readonly link: Link) {}

  /** Undefined if the user has not logged in on this thread. */
  credentialsOf(user: string): Credentials | undefined {
    return this.#latest.has(user) ? presenting(() => this.#latest.get(user)) : undefined
  }

  verify(user: string, secret: string): string | undefined {
    const authorization = basicAuthorization(user, secret)
    return this.#admit(authorization, () => {
      const name = claimsOf(this.issueToken(user, secret) ?? '')?.preferred_username
      return typeof name === 'string' ? { user: name } : undefined
    })?.user
  }

  /** The server decides how long its token lasts. */
  issueToken(username: string, password: string): string | undefined {
    const api = this.#api(undefined, SYSTEM_DATABASE)
    const options = { body: { username: username || undefined, password }, isRepeatable: true }
    return unlessRefused(() => api.call<{ jwt: string }>('POST', '/_open/auth', options).jwt)
  }

  /** ArangoDB 4 documents no renewal, so a client logs in again. */
  renewToken(): undefined {
    return undefined
  }

  verifyToken(token: string): Identity | undefined {
    const claims = claimsOf(token)
    if (!claims) return undefined
    const authorization = `bearer ${token}`
    return this.#admit(authorization, () => {
      const { preferred_username: name, server_id: serverId } = claims
      const user = typeof name === 'string' && name !== '' ? name : undefined
      if (user === undefined && (name !== undefined || serverId === undefined)) return undefined
      const database = user === undefined ? SYSTEM_DATABASE : this.#someDatabaseOf(user)
      if (database === undefined) return undefined
      // A server that asks for no credentials would seem to accept any token.
      return this.#accepts(authorization, database) && !this.isOpen() ? { user } : undefined
    })
  }

  /** Whether the server answers without credentials. */
  isOpen(): boolean {
    return this.#accepts(undefined, SYSTEM_DATABASE)
  }

  #admit(authorization: string, check: () => Identity | undefined): Identity | undefined {
    const identity = this.link.site.recent.get(USERS, authorization, check)
    if (identity?.user !== undefined) this.#latest.set(identity.user, authorization)
    return identity
  }

  #api(authorization: string | undefined, database: string): Api {
    return new Api(
      this.link.site.connection,
      presenting(() => authorization),
      database,
    )
  }

  #accepts(authorization: string | undefined, database: string): boolean {
    return (
      unlessRefused(() => this.#api(authorization, database).call('GET', '/_api/database/current')) !==
      undefined
    )
  }

  #someDatabaseOf(user: string): string | undefined {
    const levels = unlessMissing(
      () =>
        this.link.call<{ result: Record<string, string> }>('GET', path`/_api/user/${user}/database`).result,
    )
    return Object.entries(levels ?? {}).find(
      ([name, level]) => name !== '*' && (level === 'rw' || level === 'ro'),
    )?.[0]
  }
}
