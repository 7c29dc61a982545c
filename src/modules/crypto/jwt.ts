import { isObject } from '../../values/value.js'
import { constantEquals, hmac } from './hashes.js'

type Key = string | null | undefined

interface JwtAlgorithm {
  /** Signatures are hexadecimal here. */
  sign(key: Key, text: string): string
  verify(key: Key, text: string, signature: string): boolean
}

function hmacAlgorithm(hash: string): JwtAlgorithm {
  const sign = (key: Key, text: string): string => {
    if (!key) throw new Error('This JWT algorithm needs a key')
    return hmac(key, text, hash)
  }
  return { sign, verify: (key, text, signature) => constantEquals(sign(key, text), signature) }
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

export function jwtEncode(key: Key, message: unknown, algorithm = 'HS256'): string {
  const alg = jwtCanonicalAlgorithmName(algorithm)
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
