import { stringify, type ParsedUrlQueryInput } from 'node:querystring'
import { setAttribute } from '../../values/value.js'

export type Fields = Record<string, string | string[]>

/** A name that comes more than once gets the list of its values. */
export function addField(fields: Fields, name: string, value: string): void {
  const earlier = Object.hasOwn(fields, name) ? fields[name] : undefined
  if (Array.isArray(earlier)) earlier.push(value)
  else setAttribute(fields, name, earlier === undefined ? value : [earlier, value])
}

export function parseQuery(text: string): Fields {
  const fields: Fields = {}
  if (text !== '') for (const [name, value] of new URLSearchParams(text)) addField(fields, name, value)
  return fields
}

export const formatQuery = (fields: object): string => stringify(fields as ParsedUrlQueryInput)

export function withQuery(url: string, query: string | object | undefined | null): string {
  const text = typeof query === 'string' ? query.replace(/^\?/, '') : formatQuery(query ?? {})
  if (text === '') return url
  return url + (url.includes('?') ? '&' : '?') + text
}
