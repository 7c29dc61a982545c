import { createHash } from 'node:crypto'
import { constantEquals, pbkdf2 } from '../../modules/crypto/hashes.js'
import { genRandomAlphaNumbers } from '../../modules/crypto/random.js'

interface AuthData {
  method: string
  /** The number of PBKDF2 iterations. */
  iter?: number
  salt: string
  hash: string
}

interface AuthOptions {
  method?: string
  saltLength?: number
  workFactor?: number
}

interface Authenticator {
  create: (password: unknown) => AuthData
  verify: (stored?: Partial<AuthData> | string | null, password?: unknown) => boolean
}

const METHODS = ['md5', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512', 'pbkdf2']

const ITERATIONS_IN_2000 = 1000
const DOUBLING_TIME_MS = 3 * 365.25 * 24 * 60 * 60 * 1000

const iterationsToday = (workFactor: number): number =>
  Math.ceil(workFactor * ITERATIONS_IN_2000 * 2 ** ((Date.now() - Date.UTC(2000, 0)) / DOUBLING_TIME_MS))

/** The module `@arangodb/foxx/auth`. A string stands for the method. */
export function createAuth(given?: AuthOptions | string): Authenticator {
  const options = typeof given === 'string' ? { method: given } : (given ?? {})
  const method = options.method || 'sha256'
  const saltLength = options.saltLength || 16
  const workFactor = options.workFactor || 1
  if (!METHODS.includes(method)) {
    throw new TypeError(`The hashing method must be one of ${METHODS.join(', ')}, not "${method}"`)
  }

  return {
    create(password) {
      const recipe = {
        method,
        ...(method === 'pbkdf2' && { iter: iterationsToday(workFactor) }),
        salt: genRandomAlphaNumbers(saltLength),
      }
      return { ...recipe, hash: hashOf(password, recipe, saltLength) }
    },
    // Without a stored hash it does the same work, so that its time does not tell which users exist.
    verify(stored, password = '') {
      const record = typeof stored === 'string' ? { hash: stored } : (stored ?? {})
      const hash = record.hash || ''
      const recipe = {
        method: record.method || method,
        salt: record.salt || '',
        iter: record.iter || (hash ? 1 : iterationsToday(workFactor)),
      }
      if (!METHODS.includes(recipe.method)) return false
      return constantEquals(hash, hashOf(password, recipe, Math.floor(hash.length / 2) || saltLength))
    },
  }
}

function hashOf(
  password: unknown,
  { method, salt, iter = 1 }: Omit<AuthData, 'hash'>,
  keyLength: number,
): string {
  const text = String(password)
  if (method === 'pbkdf2') return pbkdf2(salt, text, iter, keyLength)
  return createHash(method)
    .update(salt + text)
    .digest('hex')
}
