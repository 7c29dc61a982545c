import { createHmac } from 'node:crypto'
import { equalSecrets } from '../../values/hash.js'
import { decodeJwtPart } from '../../values/jwt-part.js'

export type Claims = Record<string, unknown>

const ALGORITHM = 'HS256'

const encodePart = (part: object): string => Buffer.from(JSON.stringify(part)).toString('base64url')

const signatureOf = (content: string, key: string): string =>
  createHmac('sha256', key).update(content).digest('base64url')

export function signJwt(claims: Claims, key: string): string {
  const content = `${encodePart({ alg: ALGORITHM, typ: 'JWT' })}.${encodePart(claims)}`
  return `${content}.${signatureOf(content, key)}`
}

interface UnverifiedJwt {
  claims: Claims
  isSignedWith(key: string | undefined): boolean
}

/** The token's header never chooses the algorithm: one that names another is refused. */
export function readJwt(token: string): UnverifiedJwt | undefined {
  const [header = '', payload = '', signature = '', ...rest] = token.split('.')
  const claims = decodeJwtPart(payload)
  if (!claims || rest.length > 0 || decodeJwtPart(header)?.alg !== ALGORITHM) return undefined
  return {
    claims,
    isSignedWith: (key) => !!key && equalSecrets(signature, signatureOf(`${header}.${payload}`, key)),
  }
}
