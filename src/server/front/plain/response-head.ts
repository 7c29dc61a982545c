import { STATUS_CODES, validateHeaderName, validateHeaderValue } from 'node:http'
import type { HttpResponse } from '../../../http/message.js'

let date = { second: 0, line: '' }

function dateLine(): string {
  const second = Math.floor(Date.now() / 1000)
  if (second !== date.second) date = { second, line: `Date: ${new Date(second * 1000).toUTCString()}\r\n` }
  return date.line
}

const NAME = /^[a-z\d-]+$/
const ASCII_VALUE = /^[ -~]*$/

/** The head of a response as Node would write it. Throws as Node does if a header cannot be sent. */
export class ResponseHead {
  /** One character for each byte. */
  text: string
  isAscii = true

  constructor(status: number, headers: HttpResponse['headers'], keepAliveSeconds: number) {
    this.text = `HTTP/1.1 ${status} ${STATUS_CODES[status] ?? 'unknown'}\r\n`
    for (const name of Object.keys(headers)) {
      const value = headers[name]!
      if (!NAME.test(name)) validateHeaderName(name)
      if (Array.isArray(value)) for (const each of value) this.#add(name, each)
      else this.#add(name, value)
    }
    if (headers.date === undefined) this.text += dateLine()
    if (headers.connection === undefined) {
      this.text += 'Connection: keep-alive\r\n'
      if (keepAliveSeconds > 0 && headers['keep-alive'] === undefined)
        this.text += `Keep-Alive: timeout=${Math.floor(keepAliveSeconds)}\r\n`
    }
    this.text += '\r\n'
  }

  #add(name: string, value: string): void {
    if (!ASCII_VALUE.test(value)) {
      validateHeaderValue(name, value)
      this.isAscii = false
    }
    this.text += `${name}: ${value}\r\n`
  }
}
