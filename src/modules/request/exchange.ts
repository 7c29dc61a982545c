// Runs on the bridge's helper thread.
import { request as httpRequest, type IncomingMessage } from 'node:http'
import { request as httpsRequest } from 'node:https'
import { buffer } from 'node:stream/consumers'
import { unzipSync } from 'node:zlib'
import { messageOf } from '../../values/errors.js'

export interface Outgoing {
  url: string
  method: string
  /** Names are in lower case. */
  headers: Record<string, string>
  body: string | Uint8Array | undefined
  /** Zero hands a redirect back to the caller. */
  maxRedirects: number
  timeoutMs: number
  verifyCertificates: boolean
}

export interface Incoming {
  status: number
  message: string
  headers: Record<string, string>
  /** Undefined when no answer came. */
  body: Uint8Array | undefined
}

const REDIRECTS = new Set([301, 302, 303, 307, 308])
const BOUND_TO_ORIGIN = ['authorization', 'cookie', 'host']

function send(
  { url, method, headers, body, verifyCertificates }: Outgoing,
  signal: AbortSignal,
): Promise<IncomingMessage> {
  const request = url.startsWith('https:') ? httpsRequest : httpRequest
  // Without a length, Node would send the body of a GET or DELETE with no framing at all.
  const length = body === undefined ? {} : { 'content-length': Buffer.byteLength(body) }
  const options = {
    method,
    headers: { ...headers, ...length },
    signal,
    rejectUnauthorized: verifyCertificates,
  }
  return new Promise((resolve, reject) => request(url, options, resolve).on('error', reject).end(body))
}

function redirected(outgoing: Outgoing, status: number, location: string): Outgoing {
  const target = new URL(location, outgoing.url)
  const headers = { ...outgoing.headers }
  if (target.origin !== new URL(outgoing.url).origin) BOUND_TO_ORIGIN.forEach((name) => delete headers[name])
  const next = { ...outgoing, url: target.href, headers }
  const becomesGet = status === 303 ? outgoing.method !== 'HEAD' : status < 303 && outgoing.method === 'POST'
  if (!becomesGet) return next
  delete headers['content-type']
  return { ...next, method: 'GET', body: undefined }
}

async function read(response: IncomingMessage): Promise<Incoming> {
  const bytes = await buffer(response)
  const compressed = bytes.length > 0 && /^(gzip|deflate)$/i.test(response.headers['content-encoding'] ?? '')
  const headers = Object.entries(response.headers).map(
    ([name, value]) => [name, [value].flat().join(', ')] as const,
  )
  return {
    status: response.statusCode ?? 500,
    message: response.statusMessage ?? '',
    headers: Object.fromEntries(headers),
    body: compressed ? unzipSync(bytes) : bytes,
  }
}

async function follow(first: Outgoing, signal: AbortSignal): Promise<Incoming> {
  let outgoing = first
  for (let redirects = 0; ; redirects++) {
    const incoming = await read(await send(outgoing, signal))
    const { location } = incoming.headers
    if (!REDIRECTS.has(incoming.status) || location === undefined || first.maxRedirects === 0) return incoming
    if (redirects >= first.maxRedirects) throw new Error(`more than ${first.maxRedirects} redirects`)
    outgoing = redirected(outgoing, incoming.status, location)
  }
}

/** As in ArangoDB, a request that gets no answer does not throw: it has status 500 and says why. */
export async function exchange(outgoing: Outgoing): Promise<Incoming> {
  const timeout = new AbortController()
  const timer = setTimeout(() => timeout.abort(), outgoing.timeoutMs)
  try {
    return await follow(outgoing, timeout.signal)
  } catch (error) {
    const cause = error instanceof AggregateError ? (error.errors[0] as unknown) : error
    const reason = timeout.signal.aborted ? `timeout after ${outgoing.timeoutMs / 1000} s` : messageOf(cause)
    const message = `Request to ${new URL(outgoing.url).origin} failed: ${reason}`
    return { status: 500, message, headers: {}, body: undefined }
  } finally {
    clearTimeout(timer)
  }
}
