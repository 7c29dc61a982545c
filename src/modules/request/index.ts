import { bridgeTo } from '../../bridge/index.js'
import type * as Exchange from './exchange.js'
import { outgoingOf, type RequestOptions } from './outgoing.js'
import { IncomingResponse } from './response.js'

export type { RequestOptions }

type Target = string | URL | RequestOptions

const METHODS = ['get', 'head', 'post', 'put', 'patch', 'delete'] as const

const network = bridgeTo<typeof Exchange>(new URL('./exchange.js', import.meta.url))

function optionsFrom(target: Target, more?: RequestOptions): RequestOptions {
  const isUrl = typeof target === 'string' || target instanceof URL || 'pathname' in Object(target)
  return isUrl ? { ...more, url: target as URL } : { ...target, ...more }
}

/** Makes an HTTP request and waits for the whole response. A URL that starts with `/` is the own server's. */
export function request(target: Target, more?: RequestOptions): IncomingResponse {
  const options = optionsFrom(target, more)
  return new IncomingResponse(network.exchange(outgoingOf(options)), options)
}

/** As in ArangoDB 2.x, `json: true` makes `body` the parsed value. */
export function requestWithParsedBody(target: Target, more?: RequestOptions): IncomingResponse {
  const response = request(target, more)
  const isParsed = optionsFrom(target, more).json && response.json !== undefined
  return isParsed ? Object.assign(response, { body: response.json }) : response
}

/** The exports of `@arangodb/request`. */
export function createRequest(exchange = request): typeof request {
  const send: typeof request = (target, more) => exchange(target, more)
  const shorthands = METHODS.map((method): [string, typeof request] => [
    method,
    (target, more) => exchange(target, { ...more, method }),
  ])
  const methods = Object.fromEntries(shorthands)
  return Object.assign(send, methods, { del: methods.delete, request: send, Response: IncomingResponse })
}
