import type { Socket } from 'node:net'
import type { RequestHead } from '../outlet.js'

const MAX_HEAD_LENGTH = 8192

const HEAD = /^(DELETE|GET|HEAD|PATCH|POST|PUT) (\/[!-~]*) HTTP\/1\.1\r\n((?:[A-Za-z\d-]+:[ -~]*\r\n)*)\r\n/

/** Each changes how a request is framed or read, or what becomes of its connection. */
const SPECIAL_HEADERS = new Set(['expect', 'proxy-connection', 'set-cookie', 'transfer-encoding', 'upgrade'])

export interface PlainRequest extends RequestHead {
  /** One character for each byte. */
  readonly body: string | undefined
}

function readHeaders(lines: string): Record<string, string> | undefined {
  const headers: Record<string, string> = {}
  for (let start = 0; start < lines.length;) {
    const colon = lines.indexOf(':', start)
    const end = lines.indexOf('\r', colon)
    const name = lines.slice(start, colon).toLowerCase()
    if (headers[name] !== undefined || SPECIAL_HEADERS.has(name)) return undefined
    headers[name] = lines.slice(colon + 1, end).trim()
    start = end + 2
  }
  return headers
}

/**
 * Reads bytes that are exactly one request of the commonest form: HTTP/1.1, in printable ASCII up to its
 * body, with no header twice. It refuses nothing. All that it does not take, valid or not, is Node's to judge.
 */
export function readPlainRequest(bytes: Buffer, socket: Socket): PlainRequest | undefined {
  const text = bytes.toString('latin1')
  const match = HEAD.exec(text)
  if (!match || match[0].length > MAX_HEAD_LENGTH) return undefined
  const headers = readHeaders(match[3]!)
  if (!headers) return undefined
  const body = text.slice(match[0].length)
  const { connection = 'keep-alive', 'content-length': length = '0' } = headers
  if (length !== String(body.length) || connection.toLowerCase() !== 'keep-alive') return undefined
  return { method: match[1]!, url: match[2]!, headers, socket, body: body || undefined }
}
