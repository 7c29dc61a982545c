import { deflateSync, gunzipSync, gzipSync, inflateRawSync, inflateSync } from 'node:zlib'
import type { HttpRequest, HttpResponse } from '../../http/message.js'
import { arangoError, codeOf } from '../../values/errors.js'
import { bodyTooLarge } from '../body-limit.js'
import { addVary } from '../front/response-headers.js'
import type { WorkerRequest } from './request.js'

/** Clients disagree on whether `deflate` has zlib's header. */
const hasZlibHeader = (body: Buffer): boolean =>
  body.length >= 2 && (body[0]! & 0x0f) === 8 && body.readUInt16BE(0) % 31 === 0

export function decompressBody(request: WorkerRequest, limit: number): void {
  const { headers, body } = request
  const encoding = headers['content-encoding']?.toLowerCase()
  if (body.length === 0 || (encoding !== 'gzip' && encoding !== 'deflate')) return
  const inflate = hasZlibHeader(body) ? inflateSync : inflateRawSync
  try {
    request.body = (encoding === 'gzip' ? gunzipSync : inflate)(body, { maxOutputLength: limit })
  } catch (error) {
    if (codeOf(error) === 'ERR_BUFFER_TOO_LARGE') throw bodyTooLarge(limit)
    throw arangoError('HTTP_BAD_PARAMETER', `the body is not valid ${encoding} data`, { cause: error })
  }
  delete headers['content-encoding']
  headers['content-length'] = String(request.body.length)
}

const acceptedEncoding = (header = ''): string | undefined =>
  header
    .toLowerCase()
    .split(',')
    .map((entry) => entry.split(';').map((part) => part.trim()))
    .find(([name, weight]) => (name === 'gzip' || name === 'deflate') && Number(weight?.slice(2)) !== 0)?.[0]

export function compressBody(request: HttpRequest, response: HttpResponse, threshold: number): void {
  const { body, headers, status } = response
  if (threshold === 0 || status === 206 || headers['content-encoding']) return
  if (!(typeof body === 'string' || body instanceof Uint8Array) || Buffer.byteLength(body) < threshold) return
  addVary(headers, 'accept-encoding')
  const encoding = acceptedEncoding(request.headers['accept-encoding'])
  if (!encoding) return
  response.body = (encoding === 'gzip' ? gzipSync : deflateSync)(body)
  headers['content-encoding'] = encoding
  delete headers['content-length']
}
