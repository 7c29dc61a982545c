import { request, type RequestOptions } from '../../modules/request/index.js'
import { formatQuery, parseQuery } from '../router/query-string.js'

export type Parameters = Record<string, unknown>

/** An endpoint's own query parameters, apart from the rest of its URL. */
export function splitUrl(url: string): { base: string; query: Parameters } {
  const { protocol, host, pathname, search } = new URL(url)
  return { base: `${protocol}//${host}${pathname}`, query: parseQuery(search) }
}

export function withParameters(url: string, parameters: Parameters): string {
  const { base, query } = splitUrl(url)
  return `${base}?${formatQuery(withoutUndefined({ ...query, ...parameters }))}`
}

export const withoutUndefined = (parameters: Parameters): Parameters =>
  Object.fromEntries(Object.entries(parameters).filter(([, value]) => value !== undefined))

/** Providers answer in JSON or as a form, and do not always say which. */
export function askProvider(options: RequestOptions): unknown {
  const { status, body } = request(options)
  const text = body?.toString()
  if (!text) throw new Error(`The OAuth provider sent an empty response with status ${status}`)
  try {
    return JSON.parse(text)
  } catch {
    return parseQuery(text)
  }
}
