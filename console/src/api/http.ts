import { isObject, looseValue } from '../lib/json.js'

/** Relative to the page, so that it holds behind a proxy that adds a prefix. */
const SERVER = new URL('..', location.href).href.replace(/\/$/, '')

export type Query = Record<string, string | number | boolean | undefined>

export interface RequestOptions {
  query?: Query
  /** Text and files are sent as they are, and anything else as JSON. */
  body?: unknown
  headers?: Record<string, string>
}

export class ApiError extends Error {
  constructor(
    message: string,
    readonly status: number,
    readonly errorNum?: number,
  ) {
    super(message)
  }
}

/** A template tag that makes each value one segment of a path. */
export const path = (parts: TemplateStringsArray, ...values: string[]): string =>
  String.raw({ raw: parts }, ...values.map(encodeURIComponent))

export function queryString(query: Query): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== '')
  const text = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString()
  return text && `?${text}`
}

export const urlOf = (target: string, query: Query = {}): string => SERVER + target + queryString(query)

/** Gives the response whatever its status. */
export async function exchange(
  method: string,
  target: string,
  options: RequestOptions = {},
): Promise<Response> {
  const { query, body, headers } = options
  const isRaw = body === undefined || typeof body === 'string' || body instanceof Blob
  const request = new Request(urlOf(target, query), {
    method,
    // With these the browser never asks for a password itself, which it would then send from any page.
    credentials: 'omit',
    headers: {
      'x-omit-www-authenticate': 'true',
      ...(!isRaw && { 'content-type': 'application/json' }),
      ...headers,
    },
    body: isRaw ? body : JSON.stringify(body),
    cache: 'no-store',
  })
  try {
    return await fetch(request)
  } catch {
    throw new ApiError('The server does not answer. Check that it is running.', 0)
  }
}

export async function refuseFailure(response: Response): Promise<Response> {
  if (response.ok) return response
  const body = looseValue(await response.text())
  const { errorMessage, errorNum } = isObject(body) ? body : {}
  throw new ApiError(
    typeof errorMessage === 'string' ? errorMessage : `The server answered with status ${response.status}.`,
    response.status,
    typeof errorNum === 'number' ? errorNum : undefined,
  )
}

export async function bodyOf<T>(response: Response): Promise<T> {
  const text = await (await refuseFailure(response)).text()
  return JSON.parse(text || 'null') as T
}
