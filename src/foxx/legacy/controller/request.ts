import { messageOf } from '../../../values/errors.js'
import type { SigningOptions } from '../../router/cookies.js'
import type { FoxxRequest } from '../../router/index.js'
import { parseMultipart, type Part } from '../../router/multipart.js'
import { EXCHANGE } from '../../router/request.js'
import { httpError } from '../../router/status.js'
import { jsonBodyOf } from '../../router/validation.js'

export interface Signed {
  signed?: SigningOptions | string
}

export const signingOf = ({ signed }: Signed = {}): SigningOptions =>
  typeof signed === 'string' ? { secret: signed } : { ...signed }

/** The `req` of a 2.x handler: ArangoDB's low-level request, with a few methods. */
export class LegacyRequest {
  readonly #req: FoxxRequest
  declare parameters: Record<string, unknown>
  /** ArangoDB's user, until a controller's authentication puts its own here. */
  declare user: unknown
  urlParameters: Record<string, unknown>
  compatibility: number
  suffix: string[]

  constructor(req: FoxxRequest) {
    this.#req = req
    Object.assign(this, req._raw)
    const { http, service, route } = req[EXCHANGE]
    this.urlParameters = { ...req.pathParams }
    this.compatibility = req.arangoVersion
    this.suffix = http.segments.slice(service.mountDepth + route.path.segments.length)
  }

  /** The request of the router that this one stands for. */
  static sourceOf(req: LegacyRequest): FoxxRequest {
    return req.#req
  }

  body(): unknown {
    return jsonBodyOf(this.#req) ?? {}
  }

  rawBody(): string {
    return this.#req.rawBody.toString()
  }

  rawBodyBuffer(): Buffer {
    return this.#req.rawBody
  }

  requestParts(): Part[] {
    try {
      if (!this.#req.is('multipart')) throw new TypeError('the request is not a multipart request')
      return parseMultipart(this.#req.rawBody, this.#req.get('content-type') as string)
    } catch (cause) {
      throw httpError(400, messageOf(cause), { cause })
    }
  }

  params(name: string): unknown {
    return [this.urlParameters, this.parameters].find((values) => Object.hasOwn(values, name))?.[name]
  }

  param(name: string): unknown {
    return this.params(name)
  }

  cookie(name: string, options?: Signed): string | undefined {
    return this.#req.cookie(name, signingOf(options)) ?? undefined
  }
}
