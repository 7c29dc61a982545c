import { isObject } from '../../values/value.js'
import { essenceOf, expandType, matchesType } from './media-types.js'
import { formatMultipart, parseMultipart, type Part } from './multipart.js'
import { contentType } from './packages.js'
import { formatQuery, parseQuery } from './query-string.js'
import type { FoxxRequest } from './request.js'
import type { FoxxResponse } from './response.js'

interface ParsedType {
  type: string
  subtype: string
  suffix: string | undefined
  parameters: Record<string, string | undefined>
}

/** How bodies of a media type are read and written: the argument of `context.registerType`. */
interface TypeHandler {
  fromClient?(body: Buffer, req: FoxxRequest, type: ParsedType): unknown
  /** Gives the body, or `{ data, headers }`. */
  forClient?(body: unknown, res: FoxxResponse, type: ParsedType): unknown
}

type Matcher = (essence: string) => boolean

interface Codec {
  matches: Matcher
  read?: ((body: Buffer, req: FoxxRequest, type: string) => unknown) | undefined
  write?: ((body: unknown, res: FoxxResponse, type: string) => unknown) | undefined
}

const BUILT_IN: readonly Codec[] = [
  {
    matches: (type) => type === 'application/json' || type.endsWith('+json'),
    read: (body) => (body.length === 0 ? undefined : (JSON.parse(body.toString()) as unknown)),
    write: (body, res) => jsonText(body, res.context.isDevelopment),
  },
  {
    matches: (type) => type === 'application/x-www-form-urlencoded',
    read: (body) => parseQuery(body.toString()),
    write: (body) => (isObject(body) && !Buffer.isBuffer(body) ? formatQuery(body) : body),
  },
  {
    matches: (type) => type.startsWith('multipart/'),
    read: (body, _req, type) => parseMultipart(body, type),
    write(body, res, type) {
      if (!Array.isArray(body)) return body
      const { boundary, data } = formatMultipart(body as Part[])
      res.set('content-type', `${essenceOf(type).replace('*', 'mixed')}; boundary=${boundary}`)
      return data
    },
  },
  {
    matches: (type) => type.startsWith('text/'),
    read: (body, _req, type) => new TextDecoder(parseType(type).parameters.charset ?? 'utf-8').decode(body),
  },
]

/** Development mode indents. */
export const jsonText = (value: unknown, indented: boolean): string | undefined =>
  indented ? JSON.stringify(value, null, 2) : JSON.stringify(value)

/** The media types that one service can read and write. Its own come before the built-in ones. */
export class BodyTypes {
  readonly #codecs = [...BUILT_IN]

  register(type: string | RegExp | Matcher, definition: TypeHandler | TypeHandler['fromClient']): void {
    const handler = typeof definition === 'function' ? { fromClient: definition } : definition
    if (!handler?.fromClient && !handler?.forClient) {
      throw new TypeError('A type definition needs a "fromClient" or a "forClient" method')
    }
    this.#codecs.unshift({
      matches: toMatcher(type),
      read: handler.fromClient && ((body, req, sent) => handler.fromClient?.(body, req, parseType(sent))),
      write:
        handler.forClient &&
        ((body, res, sent) => unwrap(handler.forClient?.(body, res, parseType(sent)), res)),
    })
  }

  /** A body of a type that nobody handles stays a buffer. */
  read(body: Buffer, type: string, req: FoxxRequest): unknown {
    const read = this.#find('read', type)
    return read ? read(body, req, type) : body
  }

  write(body: unknown, type: string, res: FoxxResponse): unknown {
    const write = this.#find('write', type)
    return write ? write(body, res, type) : body
  }

  #find<Way extends 'read' | 'write'>(way: Way, type: string): Codec[Way] | undefined {
    const essence = essenceOf(type)
    return this.#codecs.find((codec) => codec[way] && codec.matches(essence))?.[way]
  }
}

function toMatcher(type: string | RegExp | Matcher): Matcher {
  if (typeof type === 'function') return type
  if (typeof type !== 'string') return (essence) => essence.search(type) !== -1
  const pattern = essenceOf(expandType(type))
  return (essence) => matchesType(essence, pattern)
}

function unwrap(result: unknown, res: FoxxResponse): unknown {
  if (!isObject(result) || Buffer.isBuffer(result) || !('data' in result || 'headers' in result))
    return result
  if (isObject(result.headers)) res.set(result.headers)
  return result.data
}

function parseType(header: string): ParsedType {
  const [type = '', rest = ''] = essenceOf(header).split('/')
  const [subtype = '', suffix] = rest.split('+')
  const parameters = header.includes('=') ? { ...contentType().parse(header).parameters } : {}
  return { type, subtype, suffix, parameters }
}
