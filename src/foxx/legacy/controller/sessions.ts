import { isObject } from '../../../values/value.js'
import type { SigningOptions } from '../../router/cookies.js'
import type { LegacyHandler } from './exchange.js'
import { LegacyRequest } from './request.js'
import type { LegacyResponse } from './response.js'

interface Session {
  get(name: string): unknown
  delete(): unknown
  getTTL?(): number
}

interface SessionStorage {
  create(): Session
  get(sid: string): Session
  errors?: { SessionNotFound?: ErrorConstructor }
}

export interface SessionOptions {
  sessionStorage?: string | object
  autoCreateSession?: boolean
  cookie?: boolean | string | (SigningOptions & { name?: string })
  header?: boolean | string
  param?: boolean | string
  // The names of the options before 2.5.
  type?: string
  cookieName?: string
  cookieSecret?: string
  headerName?: string
  sessionStorageApp?: string
}

export interface DestroyOptions {
  method?: string
  before?: LegacyHandler<unknown[]>
  after?: LegacyHandler<unknown[]>
}

export type SessionRequest = LegacyRequest & { session?: Session | null | undefined }

const nameFrom = (option: unknown, usual: string): string | undefined =>
  typeof option === 'string' ? option : option ? usual : undefined

/** What `controller.activateSessions` adds to each request. */
export class ControllerSessions {
  readonly #cookie: { name: string; signed: SigningOptions } | undefined
  readonly #header: string | undefined
  readonly #param: string | undefined

  constructor(
    private readonly options: SessionOptions,
    private readonly requireApp: (mount: string) => unknown,
  ) {
    const { type, param, header = type === 'header' && (options.headerName ?? true) } = options
    const { cookie = type === 'cookie' || !(header || param) } = options
    const {
      name = options.cookieName,
      secret = options.cookieSecret,
      algorithm,
    } = typeof cookie === 'object' ? cookie : {}
    const cookieName = nameFrom(cookie, name ?? 'sid')
    this.#cookie = cookieName ? { name: cookieName, signed: { secret, algorithm } } : undefined
    this.#header = nameFrom(header, 'X-Session-Id')
    this.#param = nameFrom(param, 'FOXXSID')
  }

  open(req: SessionRequest): void {
    const sid =
      (this.#cookie && req.cookie(this.#cookie.name, this.#cookie)) ??
      (this.#header && LegacyRequest.sourceOf(req).get(this.#header)) ??
      (this.#param && req.parameters[this.#param])
    req.session = (typeof sid === 'string' && sid !== '' && this.#find(sid)) || this.#fresh()
  }

  send({ session }: SessionRequest, res: LegacyResponse): void {
    if (!session) return
    const sid = session.get('_key')
    const ttl = (session.getTTL?.() ?? Infinity) / 1000
    if (this.#cookie) res.cookie(this.#cookie.name, sid, { ...this.#cookie, path: '/', ttl })
    if (this.#header) res.set(this.#header, sid)
  }

  destroy(req: SessionRequest, res: LegacyResponse): void {
    req.session?.delete()
    req.session = this.#fresh()
    if (this.#cookie && !req.session)
      res.cookie(this.#cookie.name, '', { ...this.#cookie, path: '/', ttl: -1 })
  }

  #fresh(): Session | undefined {
    return this.options.autoCreateSession === false ? undefined : this.#storage().create()
  }

  #find(sid: string): Session | undefined {
    const storage = this.#storage()
    try {
      return storage.get(sid)
    } catch (error) {
      const NotFound = storage.errors?.SessionNotFound
      if (NotFound && error instanceof NotFound) return undefined
      throw error
    }
  }

  #storage(): SessionStorage {
    const source = this.options.sessionStorage ?? this.options.sessionStorageApp ?? '/_system/sessions'
    const exports = typeof source === 'string' ? this.requireApp(source) : source
    return ((isObject(exports) && exports.sessionStorage) || exports) as SessionStorage
  }
}
