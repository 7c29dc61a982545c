// Runs on the bridge's helper thread.
import http from 'node:http'
import https from 'node:https'
import type { Socket } from 'node:net'
import { text } from 'node:stream/consumers'
import { codeOf, messageOf } from '../../values/errors.js'

export interface Exchange {
  /** An origin, and perhaps a path that comes before `path`. */
  endpoint: string
  method: string
  path: string
  headers: Record<string, string>
  body?: string | undefined
  /** PEM certificates to trust in place of the system's. */
  ca?: string | undefined
  /** How long a server may take to accept a connection, or to answer the probe that tells whether it still lives. */
  patienceMs: number
}

export interface Reply {
  status: number
  headers: http.IncomingHttpHeaders
  text: string
}

export interface Fault {
  reason: string
  /** Only of an `unsent` request is it certain that the server knows nothing. */
  stage: 'unsent' | 'reset' | 'unanswered'
}

const PROBE_PATH = '/_admin/server/availability'

// Sockets retire before servers and proxies usually close them, since a write that meets a closing socket has an unknown outcome.
const POOLING = { keepAlive: true, timeout: 4000 }
const AGENTS = { http: new http.Agent(POOLING), https: new https.Agent(POOLING) }

function open({ endpoint, method, path, headers, ca }: Exchange): http.ClientRequest {
  const url = new URL(endpoint)
  // As an option the path is sent as it is. In a URL, a key such as `..` would be resolved.
  const options = { method, path: url.pathname.replace(/\/$/, '') + path, headers }
  return url.protocol === 'https:'
    ? https.request(url, { ...options, agent: AGENTS.https, ca })
    : http.request(url, { ...options, agent: AGENTS.http })
}

/** A query may rightly take hours, so a silent server is given up only when it ignores a second request too. */
function watchOver(request: http.ClientRequest, exchange: Exchange): () => void {
  const { patienceMs } = exchange
  let timer: NodeJS.Timeout
  let probe: http.ClientRequest | undefined
  const wait = (): void => {
    clearTimeout(timer)
    timer = setTimeout(ask, patienceMs / 2)
  }
  const ask = (): void => {
    timer = setTimeout(() => request.destroy(new Error('the server has stopped answering')), patienceMs)
    probe = open({ ...exchange, method: 'GET', path: PROBE_PATH, headers: {} })
    // A server that refuses new connections may be finishing this request before it stops.
    probe
      .on('error', () => {})
      .on('response', (response) => {
        response.resume()
        wait()
      })
    probe.end()
  }
  wait()
  return () => {
    clearTimeout(timer)
    probe?.destroy()
  }
}

export async function send(exchange: Exchange): Promise<Reply | Fault> {
  const { body, headers, endpoint } = exchange
  const length = body !== undefined && { 'content-length': String(Buffer.byteLength(body)) }
  const request = open({ ...exchange, headers: { ...headers, ...length } })
  const stopWatching = watchOver(request, exchange)
  let wasSent = false
  request.on('socket', (socket: Socket) => {
    if (request.reusedSocket) wasSent = true
    else socket.once(endpoint.startsWith('https:') ? 'secureConnect' : 'connect', () => (wasSent = true))
  })
  try {
    const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
      request.on('response', resolve).on('error', reject).end(body)
    })
    return { status: response.statusCode ?? 0, headers: response.headers, text: await text(response) }
  } catch (error) {
    const code = codeOf(error)
    const stage = code === 'ECONNRESET' || code === 'EPIPE' ? 'reset' : 'unanswered'
    return { reason: messageOf(error) || code, stage: wasSent ? stage : 'unsent' }
  } finally {
    stopWatching()
  }
}
