import { randomBytes } from 'node:crypto'
import type { Identity, Logins } from '../../backend/users.js'
import { sha256 } from '../../values/hash.js'
import { nowInSeconds } from '../../values/time.js'
import { isLive, ownerOfAccessToken } from './access-tokens.js'
import type { Account, StoredAccessToken } from './account.js'
import type { Accounts } from './accounts.js'
import { readJwt, signJwt, type Claims } from './jwt.js'
import { PasswordChecker } from './passwords.js'

const ISSUER = 'arangodb'
const RENEWABLE_SECONDS = 150

interface Login {
  account: Account
  accessToken?: StoredAccessToken
}

const isCurrent = ({ iss, exp }: Claims): boolean =>
  iss === ISSUER && (exp === undefined || (typeof exp === 'number' && exp > Date.now() / 1000))

export class AccountLogins implements Logins {
  readonly #passwords = new PasswordChecker()

  constructor(private readonly accounts: Accounts) {}

  verify(user: string, secret: string): string | undefined {
    return this.#logIn(user, secret)?.account.user
  }

  issueToken(user: string, secret: string, seconds: number): string | undefined {
    const login = this.#logIn(user, secret)
    return login && this.#sign(login, seconds)
  }

  renewToken(token: string, seconds: number): string | undefined {
    const jwt = readJwt(token)
    const login = this.#resume(token)
    const endsSoon = Number(jwt?.claims.exp) - nowInSeconds() <= RENEWABLE_SECONDS
    return login && endsSoon ? this.#sign(login, seconds) : undefined
  }

  verifyToken(token: string, sharedSecret?: string): Identity | undefined {
    const login = this.#resume(token)
    if (login) return { user: login.account.user }

    const jwt = readJwt(token)
    if (!jwt?.isSignedWith(sharedSecret) || !isCurrent(jwt.claims)) return undefined
    const { preferred_username: user, server_id: serverId } = jwt.claims
    if (user === undefined) return typeof serverId === 'string' ? { user: undefined } : undefined
    const account = this.#activeAccount(user)
    return account && { user: account.user }
  }

  #activeAccount(name: unknown): Account | undefined {
    const account = typeof name === 'string' ? this.accounts.find(name) : undefined
    return account?.authData.active ? account : undefined
  }

  #logIn(user: string, secret: string): Login | undefined {
    const tokenOwner = ownerOfAccessToken(secret)
    const account = this.#activeAccount(user || tokenOwner)
    if (!account) return undefined
    const { simple, accessTokens } = account.authData
    if (tokenOwner === account.user) {
      const hash = sha256(secret)
      const accessToken = accessTokens?.find((token) => token.hash === hash && isLive(token))
      return accessToken && { account, accessToken }
    }
    return simple && this.#passwords.check(simple, secret) ? { account } : undefined
  }

  /** The login that a JWT issued here stands for. */
  #resume(token: string): Login | undefined {
    const jwt = readJwt(token)
    const account = this.#activeAccount(jwt?.claims.preferred_username)
    if (!account || !jwt?.isSignedWith(account.authData.sessionKey) || !isCurrent(jwt.claims))
      return undefined
    const id = jwt.claims.access_token_id
    if (id === undefined) return { account }
    const accessToken = account.authData.accessTokens?.find((stored) => stored.id === id && isLive(stored))
    return accessToken && { account, accessToken }
  }

  #sign({ account, accessToken }: Login, seconds: number): string | undefined {
    const key = account.authData.sessionKey ?? this.#createSessionKey(account)
    const iat = nowInSeconds()
    const claims = { preferred_username: account.user, iss: ISSUER, iat, exp: iat + seconds }
    return key && signJwt({ ...claims, access_token_id: accessToken?.id }, key)
  }

  /** Gives no key if the password has changed since `verified` was read. */
  #createSessionKey(verified: Account): string | undefined {
    return this.accounts.change(verified.user, ({ authData }) =>
      authData.simple?.hash === verified.authData.simple?.hash
        ? (authData.sessionKey ??= randomBytes(32).toString('hex'))
        : undefined,
    )
  }
}
