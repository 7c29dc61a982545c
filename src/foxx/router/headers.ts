import type { HttpResponse } from '../../http/message.js'
import { setAttribute } from '../../values/value.js'

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/
const PRINTABLE_ASCII = /^[\t -~]*$/
const PRINTABLE = /^[\t -~\u0080-\uffff]*$/

/** The server frames the body itself. A wrong value from a service would corrupt the connection. */
const FRAMING_HEADERS = new Set(['content-length', 'transfer-encoding'])

/** Refuses what would let text from a client start a header of its own. */
export function checkHeader(name: string, value: unknown): void {
  if (!TOKEN.test(name)) throw new TypeError(`${JSON.stringify(name)} is not a valid header name`)
  if (!PRINTABLE.test(String(value))) {
    throw new TypeError(`The value of the header "${name}" holds a line break or a control character`)
  }
}

/** Makes what a service left in `res.headers` fit to send. */
export function outgoingHeaders(given: Record<string, unknown>): HttpResponse['headers'] {
  const headers: HttpResponse['headers'] = {}
  for (const spelled of Object.keys(given)) {
    const value = given[spelled]
    const name = spelled.toLowerCase()
    if (value === undefined || value === null || FRAMING_HEADERS.has(name)) continue
    checkHeader(name, value)
    setAttribute(headers, name, Array.isArray(value) ? value.map(wireText) : wireText(value))
  }
  return headers
}

/** Node writes one byte for each character of a header, so other text goes as its UTF-8 bytes. */
function wireText(value: unknown): string {
  const text = String(value)
  return PRINTABLE_ASCII.test(text) ? text : Buffer.from(text).toString('latin1')
}
