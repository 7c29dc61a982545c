/** A request as a worker sees it: whole, authenticated, and with its path decoded once. */
export interface HttpRequest {
  readonly method: string
  /** The request target as it was sent, with any `/_db/<name>` prefix and query string. */
  readonly url: string
  readonly database: string
  /** The path after the database prefix, still percent-encoded. */
  readonly rawPath: string
  /** The decoded parts of `rawPath`, without empty ones. Routes match on these alone. */
  readonly segments: readonly string[]
  /** The query string without its question mark. */
  readonly rawQuery: string
  /** Names are in lower case. */
  readonly headers: Readonly<Record<string, string | undefined>>
  /** Already decompressed. */
  readonly body: Buffer
  /** Whether valid credentials came with the request, or authentication is off. */
  readonly authenticated: boolean
  /** Undefined without valid credentials, and for the superuser. */
  readonly user: string | undefined
  readonly protocol: 'http' | 'https'
  readonly client: Address
  readonly server: Address
}

export interface Address {
  readonly address: string
  readonly port: number
}

export type Chunk = string | Uint8Array

export interface HttpResponse {
  status: number
  /** Names are in lower case. */
  headers: Record<string, string | string[]>
  /** An async iterable is streamed with back-pressure, and is ended when the client goes away. */
  body?: Chunk | AsyncIterable<Chunk> | undefined
  /** The route that answered, for metrics. `service` is a mount point, or empty for the HTTP API. */
  route?: { readonly service: string; readonly path: string } | undefined
}

/** A response that stays synchronous for as long as its handler does. */
export type Answer = HttpResponse | Promise<HttpResponse>

export const isStream = (body: HttpResponse['body']): body is AsyncIterable<Chunk> =>
  typeof body === 'object' && Symbol.asyncIterator in body
