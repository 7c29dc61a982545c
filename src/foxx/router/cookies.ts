import { createHmac } from 'node:crypto'
import { unescape } from 'node:querystring'
import { equalSecrets } from '../../values/hash.js'
import { setAttribute } from '../../values/value.js'

export interface SigningOptions {
  secret?: string | undefined
  algorithm?: string | undefined
}

export interface CookieOptions extends SigningOptions {
  /** In seconds. A negative one removes the cookie. */
  ttl?: number | undefined
  path?: string | undefined
  domain?: string | undefined
  secure?: boolean | undefined
  httpOnly?: boolean | undefined
  sameSite?: string | undefined
}

/** Wider than RFC 6265, as browsers are: services put their mount path into names. */
const COOKIE_NAME = /^(?:(?![;,=])[!-~])+$/

export function parseCookies(header: string | undefined): Record<string, string> {
  const cookies: Record<string, string> = {}
  for (const pair of header?.split(';') ?? []) {
    const equals = pair.indexOf('=')
    const name = pair.slice(0, equals).trim()
    if (equals === -1 || Object.hasOwn(cookies, name)) continue
    const value = pair.slice(equals + 1).trim()
    setAttribute(cookies, name, unescape(value.replace(/^"(.*)"$/, '$1')))
  }
  return cookies
}

/** Null when the cookie is missing or, given a secret, when its `.sig` companion does not match. */
export function readCookie(header: string | undefined, name: string, options: SigningOptions): string | null {
  const cookies = new Map(Object.entries(parseCookies(header)))
  const value = cookies.get(name)
  if (!value) return null
  if (!options.secret) return value
  const expected = sign(value, options.secret, options.algorithm)
  return equalSecrets(cookies.get(`${name}.sig`) ?? '', expected) ? value : null
}

/** The `set-cookie` lines for a cookie and, given a secret, for its signature. */
export function formatCookies(name: string, value: string, options: CookieOptions): string[] {
  if (!COOKIE_NAME.test(name)) throw new TypeError(`${JSON.stringify(name)} is not a valid cookie name`)
  const attributes = formatAttributes(options)
  const lines = [`${name}=${encodeURIComponent(value)}${attributes}`]
  if (options.secret) lines.push(`${name}.sig=${sign(value, options.secret, options.algorithm)}${attributes}`)
  return lines
}

const sign = (value: string, secret: string, algorithm?: string): string =>
  createHmac(algorithm || 'sha256', secret)
    .update(value)
    .digest('hex')

function formatAttributes({ ttl, path, domain, sameSite, secure, httpOnly }: CookieOptions): string {
  let text = ''
  if (ttl && Number.isFinite(ttl)) {
    const expires = new Date(ttl > 0 ? Date.now() + ttl * 1000 : 0)
    text += `; Expires=${expires.toUTCString()}; Max-Age=${Math.max(0, Math.ceil(ttl))}`
  }
  for (const [name, value] of Object.entries({ Path: path, Domain: domain, SameSite: sameSite })) {
    if (!value) continue
    if (value.includes(';')) throw new TypeError(`The ${name} of a cookie cannot hold a semicolon`)
    text += `; ${name}=${value}`
  }
  if (secure) text += '; Secure'
  if (httpOnly) text += '; HttpOnly'
  return text
}
