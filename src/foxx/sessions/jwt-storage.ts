import assert from 'node:assert'
import { jwtCanonicalAlgorithmName, jwtDecode, jwtEncode } from '../../modules/crypto/jwt.js'
import { isObject } from '../../values/value.js'
import { DEFAULT_TTL_SECONDS, newSession, type Session, type SessionStorage } from './types.js'

interface JwtStorageOptions {
  algorithm?: string
  secret?: string
  ttl?: number
  verify?: boolean
  maxExp?: number
}

/** Tokens from older releases of ArangoDB count milliseconds. In seconds this is the year 5138. */
const FIRST_MILLISECOND_TIME = 1e11

const toMilliseconds = (time: number): number => (time < FIRST_MILLISECOND_TIME ? time * 1000 : time)
const toSeconds = (milliseconds: number): number => Math.floor(milliseconds / 1000)

/** The module `@arangodb/foxx/sessions/storages/jwt`. */
export function jwtStorage(given?: JwtStorageOptions | string): SessionStorage {
  const options = typeof given === 'string' ? { secret: given } : (given ?? {})
  const { secret } = options
  // An unset configuration value may be null, which must not turn the check off.
  const verify = options.verify !== false
  const maxExp = options.maxExp || Infinity
  const ttl = options.ttl || DEFAULT_TTL_SECONDS
  const algorithm = jwtCanonicalAlgorithmName(options.algorithm || 'HS512')
  if (algorithm === 'none') assert(!secret, 'The JWT algorithm "none" takes no secret')
  else assert(secret, `The JWT algorithm "${algorithm}" needs a secret`)

  function claimsOf(token: string): unknown {
    try {
      return jwtDecode(secret, token, !verify)
    } catch {
      return null
    }
  }

  return {
    new: newSession,
    fromClient(token): Session | null {
      const claims = claimsOf(token)
      if (!isObject(claims)) return null
      const { uid = null, payload = null, iat, exp } = claims
      if (exp !== undefined) {
        if (typeof exp !== 'number' || exp > maxExp || toMilliseconds(exp) <= Date.now()) return null
      }
      return { uid, created: typeof iat === 'number' ? toMilliseconds(iat) : Date.now(), data: payload }
    },
    forClient({ uid, created, data }: Session): string {
      const claims = { uid, iat: toSeconds(created), payload: data, exp: toSeconds(Date.now() + ttl * 1000) }
      return jwtEncode(secret, claims, algorithm)
    },
  }
}
