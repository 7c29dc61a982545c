import { validateHeaderName, validateHeaderValue } from 'node:http'
import { stringify as stringifyFlat, type ParsedUrlQueryInput } from 'node:querystring'
import { format as formatUrl, type UrlObject } from 'node:url'
import { basicAuthorization } from '../../http/basic-credentials.js'
import { NESTED_REQUEST_HEADER, NESTED_REQUEST_MARK } from '../../http/nested-requests.js'
import { LONGEST_TIMER_MS } from '../../values/time.js'
import { badParameter } from '../arguments.js'
import { requireBundled } from '../bundled.js'
import { currentScope, findScope } from '../scope.js'
import type { Outgoing } from './exchange.js'

export interface RequestOptions {
  url?: string | URL | UrlObject
  uri?: string | URL | UrlObject
  method?: string
  qs?: unknown
  useQuerystring?: boolean
  headers?: Record<string, string | number | boolean | string[] | null | undefined>
  body?: unknown
  json?: boolean
  form?: unknown
  auth?: { username?: string; password?: string; bearer?: string }
  followRedirect?: boolean
  maxRedirects?: number
  /** Null gives the body as a Buffer. */
  encoding?: BufferEncoding | null
  /** In seconds. */
  timeout?: number
  returnBodyOnError?: boolean
  verifyCertificates?: boolean
}

const DEFAULT_MAX_REDIRECTS = 10
const DEFAULT_TIMEOUT_SECONDS = 3600

function queryText(query: unknown, { useQuerystring }: RequestOptions): string {
  if (typeof query === 'string') return query.replace(/^\?/, '')
  if (useQuerystring) return stringifyFlat(query as ParsedUrlQueryInput)
  return (requireBundled('qs') as { stringify(value: unknown): string }).stringify(query)
}

function absoluteUrl(text: string): string {
  if (!text.startsWith('/')) return text.replace(/^tcp:/, 'http:').replace(/^ssl:/, 'https:')
  const endpoint = currentScope().host.endpoint()
  if (endpoint === undefined)
    throw badParameter(`the URL '${text}' is relative, but this instance does not listen`)
  // Joined as text: resolving it would take a path that starts with two slashes for another host.
  return endpoint + text
}

function urlOf(options: RequestOptions): URL {
  const given = options.url ?? options.uri
  if (!given) throw badParameter('a request needs a URL')
  const text = absoluteUrl(typeof given === 'string' ? given : formatUrl(given))
  if (!/^https?:/i.test(text) || !URL.canParse(text))
    throw badParameter('a request needs a valid http or https URL')
  const url = new URL(text)
  const query = options.qs ? queryText(options.qs, options) : ''
  if (query) url.search = url.search ? `${url.search}&${query}` : query
  return url
}

function contentOf(options: RequestOptions): { body: Outgoing['body']; type?: string } {
  const { body, json, form } = options
  if (form && !body) return { body: queryText(form, options), type: 'application/x-www-form-urlencoded' }
  if (json) return { body: JSON.stringify(body), type: 'application/json' }
  if (body === undefined || body === null) return { body: undefined }
  if (typeof body === 'string') return { body, type: 'text/plain; charset=utf-8' }
  if (body instanceof Uint8Array) return { body, type: 'application/octet-stream' }
  throw badParameter('the body of a request must be a string or a Buffer, unless `json` is true')
}

function authorizationOf({ auth }: RequestOptions): string | undefined {
  if (!auth) return undefined
  if (auth.bearer) return `Bearer ${auth.bearer}`
  return basicAuthorization(auth.username ?? '', auth.password ?? '')
}

function headersOf(options: RequestOptions, contentType: string | undefined): Record<string, string> {
  const given = [
    ['content-type', contentType] as const,
    ...Object.entries(options.headers ?? {}),
    ['authorization', authorizationOf(options)] as const,
  ]
  const headers = new Map<string, string>()
  for (const [name, value] of given) {
    if (value === undefined || value === null) continue
    const text = [value].flat().join(', ')
    validateHeaderName(name)
    validateHeaderValue(name, text)
    headers.set(name.toLowerCase(), text)
  }
  headers.delete('content-length')
  return Object.fromEntries(headers)
}

export function outgoingOf(options: RequestOptions): Outgoing {
  const { body, type } = contentOf(options)
  const url = urlOf(options)
  const headers = headersOf(options, type)
  if (url.origin === findScope()?.host.endpoint()) headers[NESTED_REQUEST_HEADER] = NESTED_REQUEST_MARK
  return {
    url: url.href,
    method: (options.method ?? 'GET').toUpperCase(),
    headers,
    body,
    maxRedirects: options.followRedirect === false ? 0 : (options.maxRedirects ?? DEFAULT_MAX_REDIRECTS),
    timeoutMs: Math.min((options.timeout || DEFAULT_TIMEOUT_SECONDS) * 1000, LONGEST_TIMER_MS),
    verifyCertificates: Boolean(options.verifyCertificates),
  }
}
