import { randomBytes } from 'node:crypto'
import type { AccessTokenInfo, AccessTokens } from '../../backend/users.js'
import { arangoError } from '../../values/errors.js'
import { sha256 } from '../../values/hash.js'
import { nowInSeconds } from '../../values/time.js'
import type { StoredAccessToken } from './account.js'
import type { Accounts } from './accounts.js'

const TOKEN_FORMAT = /^v1\.((?:[0-9a-f]{2})+)\.[0-9a-f]{64}$/

/** The end of the year 9999, for a token that was given no end. */
const NEVER = 253_402_300_799

export const isLive = (token: StoredAccessToken): boolean => token.valid_until > nowInSeconds()

/** The user that a text claims to be an access token of. */
export function ownerOfAccessToken(text: string): string | undefined {
  const owner = TOKEN_FORMAT.exec(text)?.[1]
  return owner && Buffer.from(owner, 'hex').toString()
}

function describe(token: StoredAccessToken): AccessTokenInfo {
  const { id, name, valid_until, created_at, fingerprint } = token
  return { id, name, valid_until, created_at, fingerprint, active: isLive(token) }
}

/** Only a token's hash is stored. A fast hash is enough, since a token holds 256 random bits. */
export class AccountAccessTokens implements AccessTokens {
  constructor(
    private readonly accounts: Accounts,
    private readonly requireAccessTo: (user: string) => void,
  ) {}

  list(user: string): AccessTokenInfo[] {
    this.requireAccessTo(user)
    return (this.accounts.get(user).authData.accessTokens ?? []).map(describe)
  }

  create(user: string, name: unknown, validUntil: unknown = NEVER): AccessTokenInfo & { token: string } {
    this.requireAccessTo(user)
    if (typeof name !== 'string' || name === '') {
      throw arangoError('BAD_PARAMETER', "an access token needs a 'name'")
    }
    if (typeof validUntil !== 'number') {
      throw arangoError('BAD_PARAMETER', "'valid_until' must be a number of seconds since 1970")
    }
    const token = `v1.${Buffer.from(user).toString('hex')}.${randomBytes(32).toString('hex')}`
    return this.accounts.change(user, ({ authData }) => {
      const tokens = (authData.accessTokens ??= [])
      if (tokens.some((other) => other.name === name)) {
        throw arangoError('ARANGO_DUPLICATE_NAME', `duplicate access token name: ${name}`)
      }
      authData.lastAccessTokenId = (authData.lastAccessTokenId ?? 0) + 1
      const stored = {
        id: authData.lastAccessTokenId,
        name,
        valid_until: validUntil,
        created_at: nowInSeconds(),
        fingerprint: `v1...${token.slice(-6)}`,
        hash: sha256(token),
      }
      tokens.push(stored)
      return { ...describe(stored), token }
    })
  }

  remove(user: string, id: number): void {
    this.requireAccessTo(user)
    this.accounts.change(user, ({ authData }) => {
      authData.accessTokens = (authData.accessTokens ?? []).filter((token) => token.id !== id)
    })
  }
}
