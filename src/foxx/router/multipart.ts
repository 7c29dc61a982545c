import { randomUUID } from 'node:crypto'
import { setAttribute } from '../../values/value.js'
import { checkHeader } from './headers.js'
import { essenceOf } from './media-types.js'
import { addField, type Fields } from './query-string.js'

export interface Part {
  /** Names are spelled as they were sent. */
  headers: Record<string, string>
  data: Buffer
}

export interface UploadedFile {
  /** The name of the form field. */
  field: string
  /** As the client gave it, without any folders. */
  filename: string
  type: string
  size: number
  data: Buffer
}

export interface Form {
  files: UploadedFile[]
  fields: Fields
}

const CRLF = '\r\n'

/** A part of any other type is a file, even if the client gave it no name. */
const FIELD_TYPES = ['text/plain', 'application/json']

/** Splits a body into its parts. Without a `boundary` parameter, the first line gives it. */
export function parseMultipart(body: Buffer, contentType = ''): Part[] {
  if (body.length === 0) return []
  const boundary =
    parameterOf(contentType, 'boundary') ?? /^--(.+)/.exec(body.toString('latin1', 0, 200))?.[1]
  const first = boundary === undefined ? -1 : body.indexOf(`--${boundary}`)
  if (first === -1) throw new SyntaxError('the multipart body has no boundary')

  const delimiter = Buffer.from(`${CRLF}--${boundary}`)
  const parts: Part[] = []
  let position = first + delimiter.length - CRLF.length
  while (body.toString('latin1', position, position + 2) !== '--') {
    const end = body.indexOf(delimiter, position)
    if (end === -1) throw new SyntaxError('the multipart body ends before its closing boundary')
    parts.push(parsePart(body.subarray(body.indexOf(CRLF, position), end)))
    position = end + delimiter.length
  }
  return parts
}

/** `part` begins with the line break that ends its boundary. */
function parsePart(part: Buffer): Part {
  const blankLine = part.indexOf(CRLF + CRLF)
  const headersEnd = blankLine === -1 ? part.length : blankLine
  const headers: Part['headers'] = {}
  for (const line of part.toString('utf8', 0, headersEnd).split(CRLF)) {
    const colon = line.indexOf(':')
    if (colon > 0) setAttribute(headers, line.slice(0, colon).trim(), line.slice(colon + 1).trim())
  }
  return { headers, data: part.subarray(headersEnd + 2 * CRLF.length) }
}

export function formatMultipart(parts: readonly Partial<Part>[]): { boundary: string; data: Buffer } {
  const boundary = randomUUID()
  const chunks = parts.flatMap(({ headers = {}, data = '' }) => {
    const lines = Object.entries(headers).map(([name, value]) => {
      checkHeader(name, value)
      return `${name}: ${value}${CRLF}`
    })
    return [`--${boundary}${CRLF}${lines.join('')}${CRLF}`, data, CRLF]
  })
  chunks.push(`--${boundary}--${CRLF}`)
  return { boundary, data: Buffer.concat(chunks.map((chunk) => Buffer.from(chunk))) }
}

/** Sorts the parts of a `multipart/form-data` body into files and plain fields. */
export function readForm(parts: readonly Part[]): Form {
  const form: Form = { files: [], fields: {} }
  for (const { headers, data } of parts) {
    const header = (name: string): string | undefined =>
      Object.entries(headers).find(([sent]) => sent.toLowerCase() === name)?.[1]
    const disposition = header('content-disposition') ?? ''
    const field = parameterOf(disposition, 'name') ?? ''
    const path = parameterOf(disposition, 'filename')
    const type = header('content-type')
    if (path === undefined && (type === undefined || FIELD_TYPES.includes(essenceOf(type)))) {
      addField(form.fields, field, data.toString())
    } else if (path || data.length > 0) {
      const filename = (path?.split(/[\\/]/).at(-1) ?? '').replace(/^\.\.?$/, '')
      form.files.push({ field, filename, type: type ?? 'application/octet-stream', size: data.length, data })
    }
  }
  return form
}

// Browsers send file names as raw UTF-8, which the strict parsers of these headers refuse.
function parameterOf(header: string, name: string): string | undefined {
  for (const [, key, quoted, bare] of header.matchAll(/;\s*([^\s=;]+)=(?:"((?:\\"|[^"])*)"|([^;]*))/g)) {
    if (key?.toLowerCase() === name) return quoted?.replaceAll('\\"', '"') ?? bare?.trim()
  }
  return undefined
}
