import { mimeTypes, typeIs } from './packages.js'

const COMMON_ALIASES = new Map([
  ['json', 'application/json'],
  ['html', 'text/html'],
  ['text', 'text/plain'],
  ['urlencoded', 'application/x-www-form-urlencoded'],
  ['multipart', 'multipart/*'],
])

/** Turns an alias or a file extension into a media type. */
export function expandType(type: string): string {
  if (type.includes('/')) return type
  return COMMON_ALIASES.get(type) ?? (mimeTypes().lookup(type) || type)
}

/** The type in lower case, without its parameters. */
export function essenceOf(type: string): string {
  const end = type.indexOf(';')
  return (end === -1 ? type : type.slice(0, end)).trim().toLowerCase()
}

/** The value of a `content-type` header: text types get their character set. */
export function withCharset(type: string): string {
  if (type === 'application/json' || type === 'text/html' || type === 'text/plain') {
    return `${type}; charset=utf-8`
  }
  return mimeTypes().contentType(type) || type
}

export const typeOfFile = (path: string): string =>
  withCharset(mimeTypes().lookup(path) || 'application/octet-stream')

/** `pattern` may hold wildcards, as `text/*` does. Both are essences. */
export const matchesType = (type: string, pattern: string): boolean =>
  type === pattern || (pattern.includes('*') && typeIs().is(type, [pattern]) !== false)
