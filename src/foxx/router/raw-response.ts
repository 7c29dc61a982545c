import type { FoxxResponse } from './response.js'

/** `res._raw`: the response under the names of ArangoDB's low-level one, as `@arangodb/actions` writes it. */
export class RawResponse {
  readonly #res: FoxxResponse

  constructor(res: FoxxResponse) {
    this.#res = res
  }

  get responseCode(): number | undefined {
    return this.#res.statusCode
  }

  set responseCode(status: number | undefined) {
    this.#res.statusCode = status
  }

  get contentType(): unknown {
    return this.#res.getHeader('content-type')
  }

  set contentType(type: unknown) {
    this.#res.set('content-type', type)
  }

  get headers(): Record<string, unknown> {
    return this.#res.headers
  }

  set headers(headers: Record<string, unknown>) {
    this.#res.headers = headers
  }

  get body(): unknown {
    return this.#res.body
  }

  set body(body: unknown) {
    this.#res.body = body
  }
}
