import { failure } from '../../http/responses.js'
import { callWorker } from '../pool/calls.js'
import type { Pool } from '../pool/pool.js'
import type { Connection, RequestData } from '../protocol.js'
import { addressedThread } from './addressing.js'

const LOCAL = { address: '127.0.0.1', port: 0 }
const CONNECTION = JSON.stringify({ protocol: 'http', client: LOCAL, server: LOCAL } satisfies Connection)

const STATUSES_WITHOUT_BODY = new Set([204, 205, 304])

/** Gives a request straight to a worker, as if it had come from this machine. */
export async function fetchFromPool(
  pool: Pool,
  input: string | URL | Request,
  init?: RequestInit,
): Promise<Response> {
  const request = new Request(
    typeof input === 'string' && input.startsWith('/') ? `http://localhost${input}` : input,
    init,
  )
  const { pathname, search, host } = new URL(request.url)
  const body = request.body ? new Uint8Array(await request.arrayBuffer()) : undefined
  const headers = {
    host,
    ...Object.fromEntries(request.headers),
    ...(body && { 'content-length': String(body.length) }),
  }
  const work: RequestData = [
    'request',
    request.method,
    pathname + search,
    JSON.stringify(headers),
    CONNECTION,
    body,
  ]

  const thread = addressedThread(pathname, headers)
  const answer = await callWorker(pool, 'answerWhole', [work], { thread, background: false }).catch(failure)
  const hasBody = request.method !== 'HEAD' && !STATUSES_WITHOUT_BODY.has(answer.status)
  return new Response(hasBody ? (answer.body as string | Uint8Array | undefined) : null, {
    status: answer.status,
    headers: Object.entries(answer.headers).flatMap(([name, values]) =>
      [values].flat().map((value) => [name, value]),
    ),
  })
}
