import assert from 'node:assert'
import type { CookieOptions } from '../router/cookies.js'
import type { SessionTransport } from './types.js'

type Named<T = object> = string | (T & { name?: string }) | undefined

/** The module `@arangodb/foxx/sessions/transports/cookie`. */
export function cookieTransport(given?: Named<CookieOptions>): Required<SessionTransport> {
  const { name = 'sid', ...settings } = typeof given === 'string' ? { name: given } : (given ?? {})
  const { algorithm, secret } = settings as CookieOptions
  assert(!algorithm || secret, 'A cookie that is signed with an algorithm needs a secret')
  const options = { ...settings, secret: algorithm && secret }
  return {
    get: (req) => req.cookie(name, options),
    set: (res, sid) => res.cookie(name, sid, options),
    clear: (res) => res.cookie(name, '', { ...options, ttl: -1 }),
  }
}

/** The module `@arangodb/foxx/sessions/transports/header`. */
export function headerTransport(given?: Named): SessionTransport {
  const name = (typeof given === 'string' ? given : given?.name) ?? 'X-Session-Id'
  return {
    get: (req) => req.get(name) ?? null,
    set: (res, sid) => res.set(name, sid),
  }
}
