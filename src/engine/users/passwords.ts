import { createHash, randomBytes, scryptSync } from 'node:crypto'
import { BoundedMap } from '../../values/bounded-map.js'
import { equalSecrets, sha256 } from '../../values/hash.js'

export interface PasswordHash {
  method: string
  salt: string
  hash: string
}

const SCRYPT = 'scrypt'
const SCRYPT_COST = { N: 2 ** 14, r: 8, p: 2 }

/** ArangoDB stores one round of these over the salt and the password. */
const ARANGODB_METHODS = new Set(['md5', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512'])

const MAX_REMEMBERED = 1000

const scrypt = (salt: string, password: string): string =>
  scryptSync(password, salt, 32, SCRYPT_COST).toString('hex')

export function hashPassword(password: string): PasswordHash {
  const salt = randomBytes(16).toString('hex')
  return { method: SCRYPT, salt, hash: scrypt(salt, password) }
}

function matches({ method, salt, hash }: PasswordHash, password: string): boolean {
  if (method === SCRYPT) return equalSecrets(hash, scrypt(salt, password))
  if (!ARANGODB_METHODS.has(method)) return false
  return equalSecrets(hash, createHash(method).update(`${salt}${password}`).digest('hex'))
}

/**
 * Basic authentication sends the password with every request, so verdicts are remembered. The stored
 * hash is part of the key: after a change of password, the old verdicts are never found again.
 */
export class PasswordChecker {
  readonly #verdicts = new BoundedMap<string, boolean>(MAX_REMEMBERED)

  check(stored: PasswordHash, password: string): boolean {
    const key = sha256(`${stored.hash}:${password}`)
    let verdict = this.#verdicts.get(key)
    if (verdict === undefined) {
      verdict = matches(stored, password)
      this.#verdicts.set(key, verdict)
    }
    return verdict
  }
}
