import { bridgeTo } from '../../bridge/index.js'
import type * as Exchange from './exchange.js'
import { outgoingOf, type RequestOptions } from './outgoing.js'
import { IncomingResponse } from './response.js'

export type { IncomingResponse, RequestOptions }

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

/** The exports of `@arangodb/request`. */
export function createRequest(): typeof request {
  const send: typeof request = (target, more) => request(target, more)
  const shorthands = METHODS.map((method): [string, typeof request] => [
    method,
    (target, more) => request(target, { ...more, method }),
  ])
  const methods = Object.fromEntries(shorthands)
  return Object.assign(send, methods, { del: methods.delete, request: send, Response: IncomingResponse })
}
