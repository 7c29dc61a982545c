import { createPrivateKey, createPublicKey, createSign, createVerify, type KeyObject } from 'node:crypto'
import { isObject } from '../../values/value.js'
import { constantEquals, hmac } from './hashes.js'

type Key = string | null | undefined

interface JwtAlgorithm {
  /** Signatures are hexadecimal here. */
  sign(key: Key, text: string): string
  verify(key: Key, text: string, signature: string): boolean
}

const PUBLIC_PEM = /-----BEGIN (?:[A-Z]+ )?(?:PUBLIC KEY|CERTIFICATE)-----/
const ES256_SIGNATURE_DIGITS = 128

function hmacAlgorithm(hash: string): JwtAlgorithm {
  const sign = (key: Key, text: string): string => {
    if (!key) throw new Error('This JWT algorithm needs a key')
    return hmac(key, text, hash)
  }
  // A token names its own algorithm, so anyone could otherwise use a public key as the shared secret.
  return {
    sign,
    verify: (key, text, signature) =>
      !PUBLIC_PEM.test(String(key)) && constantEquals(sign(key, text), signature),
  }
}

function onP256(key: Key, read: (pem: string) => KeyObject): { key: KeyObject; dsaEncoding: 'ieee-p1363' } {
  const parsed = String(key).includes('-----BEGIN ') ? read(String(key)) : undefined
  if (parsed?.asymmetricKeyDetails?.namedCurve !== 'prime256v1') {
    throw new Error('The JWT algorithm "ES256" needs a P-256 key in PEM format')
  }
  return { key: parsed, dsaEncoding: 'ieee-p1363' }
}

/** A private key verifies too, since it holds the public one. */
const es256: JwtAlgorithm = {
  sign: (key, text) => createSign('sha256').update(text).sign(onP256(key, createPrivateKey), 'hex'),
  verify: (key, text, signature) =>
    signature.length === ES256_SIGNATURE_DIGITS &&
    createVerify('sha256').update(text).verify(onP256(key, createPublicKey), signature, 'hex'),
}

/** Whoever holds a key expects a signature, so an unsigned token never verifies against one. */
const unsigned: JwtAlgorithm = {
  sign(key) {
    if (key) throw new Error('The JWT algorithm "none" takes no key')
    return ''
  },
  verify: (key, _text, signature) => !key && signature === '',
}

export const createJwtAlgorithms = (): Record<string, JwtAlgorithm> => ({
  HS256: hmacAlgorithm('sha256'),
  HS384: hmacAlgorithm('sha384'),
  HS512: hmacAlgorithm('sha512'),
  ES256: { ...es256 },
  none: { ...unsigned },
})

const ALGORITHMS = createJwtAlgorithms()

export function jwtCanonicalAlgorithmName(name: unknown): string {
  const wanted = typeof name === 'string' ? name.toLowerCase() : undefined
  const found = Object.keys(ALGORITHMS).find((known) => known.toLowerCase() === wanted)
  if (found) return found
  throw new Error(
    `Unknown JWT algorithm ${JSON.stringify(name)}; known are ${Object.keys(ALGORITHMS).join(', ')}`,
  )
}

const algorithmNamed = (name: unknown): JwtAlgorithm =>
  ALGORITHMS[jwtCanonicalAlgorithmName(name)] as JwtAlgorithm

const encodeSegment = (value: unknown): string => Buffer.from(JSON.stringify(value)).toString('base64url')

const decodeSegment = (segment: string): unknown => JSON.parse(Buffer.from(segment, 'base64url').toString())

export function jwtEncode(key: Key, message: unknown, algorithm?: string | null): string {
  const alg = jwtCanonicalAlgorithmName(algorithm || 'HS256')
  const text = `${encodeSegment({ typ: 'JWT', alg })}.${encodeSegment(message)}`
  return `${text}.${Buffer.from(algorithmNamed(alg).sign(key, text), 'hex').toString('base64url')}`
}

/** Checks the signature only. Claims such as `exp` are the caller's to check. */
export function jwtDecode(key: Key, token: string | null | undefined, noVerify = false): unknown {
  if (!token) return null
  const segments = token.split('.')
  if (segments.length !== 3) throw new Error('A JWT must have three segments')
  const [header, payload, signature] = segments as [string, string, string]
  if (!noVerify) {
    const fields = decodeSegment(header)
    const algorithm = algorithmNamed(isObject(fields) ? fields.alg : undefined)
    if (!algorithm.verify(key, `${header}.${payload}`, Buffer.from(signature, 'base64url').toString('hex'))) {
      throw new Error('Signature verification failed')
    }
  }
  return decodeSegment(payload)
}
