import { createHash, createHmac, pbkdf2Sync } from 'node:crypto'
import { equalSecrets } from '../../values/hash.js'
import { badParameter } from '../arguments.js'

const ALGORITHMS = new Set(['md5', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512'])

function bytesOf(value: unknown, name: string): string | Uint8Array {
  if (typeof value === 'string' || value instanceof Uint8Array) return value
  throw badParameter(`${name} must be a string or a Buffer`)
}

function algorithmOf(name: string): string {
  const algorithm = String(name).toLowerCase()
  if (!ALGORITHMS.has(algorithm)) throw badParameter(`unknown hash algorithm '${name}'`)
  return algorithm
}

const hashWith =
  (algorithm: string) =>
  (message: unknown): string =>
    createHash(algorithm).update(bytesOf(message, 'the message')).digest('hex')

export const md5 = hashWith('md5')
export const sha1 = hashWith('sha1')
export const sha224 = hashWith('sha224')
export const sha256 = hashWith('sha256')
export const sha384 = hashWith('sha384')
export const sha512 = hashWith('sha512')

export const hmac = (key: unknown, message: unknown, algorithm = 'sha256'): string =>
  createHmac(algorithmOf(algorithm), bytesOf(key, 'the key'))
    .update(bytesOf(message, 'the message'))
    .digest('hex')

/** `keyLength` counts bytes, and the result is hexadecimal. */
export function pbkdf2(
  salt: unknown,
  password: unknown,
  iterations: number,
  keyLength: number,
  algorithm?: string | null,
): string {
  const secret = bytesOf(password, 'the password')
  return pbkdf2Sync(
    secret,
    bytesOf(salt, 'the salt'),
    iterations,
    keyLength,
    algorithmOf(algorithm ?? 'sha1'),
  ).toString('hex')
}

export const constantEquals = (first: unknown, second: unknown): boolean =>
  typeof first === 'string' && typeof second === 'string' && equalSecrets(first, second)
