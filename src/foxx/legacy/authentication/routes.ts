import { isObject } from '../../../values/value.js'
import type { ServiceContext } from '../../service/context.js'
import type { LegacyHandler } from '../controller/exchange.js'
import type { LegacyRequest } from '../controller/request.js'
import type { LegacyResponse } from '../controller/response.js'
import { Sessions, UserAlreadyExistsError, Users, type Session } from './stores.js'

export interface AuthenticationOptions {
  type?: string
  cookieName?: string
  cookieLifetime?: number
  sessionLifetime?: number
}

export interface AccountRouteOptions {
  usernameField?: string
  passwordField?: string
  acceptedAttributes?: string[]
  defaultAttributes?: object
  onSuccess?: LegacyHandler
  onError?: LegacyHandler
}

export type AccountRequest = LegacyRequest & { currentSession?: Session | null }

/** What `controller.activateAuthentication` adds to each request, and the account routes. */
export class Authentication {
  readonly #users: Users
  readonly #sessions: Sessions
  readonly #cookieName: string
  readonly #cookieLifetime: number | undefined

  constructor(context: ServiceContext, options: AuthenticationOptions = {}) {
    const { type = 'cookie', cookieName = `${context.manifest.name}-session` } = options
    if (type !== 'cookie') throw new TypeError(`The only type of authentication is "cookie", not "${type}"`)
    this.#users = new Users(context)
    this.#sessions = new Sessions(context, { lifetime: options.sessionLifetime })
    this.#cookieName = cookieName
    this.#cookieLifetime = options.cookieLifetime
  }

  open(req: AccountRequest): void {
    const session = this.#sessions.get(req.cookie(this.#cookieName) ?? '')
    const user = session && this.#users.exists(session.identifier) && this.#users.get(session.identifier)
    Object.assign(
      req,
      user && user.active ? { currentSession: session, user } : { currentSession: null, user: null },
    )
  }

  close({ currentSession: session }: AccountRequest, res: LegacyResponse): void {
    if (!session) return
    this.#sessions.update(session._key, session.data)
    this.#setCookie(res, session._key, this.#cookieLifetime)
  }

  login(req: AccountRequest, res: LegacyResponse, options: AccountRouteOptions): unknown {
    const { username, password } = credentialsOf(req, options)
    if (!username || !this.#users.isValid(username, password)) {
      return refuse(req, res, options, 'Username or Password was wrong')
    }
    const { _key: key } = this.#begin(req, username)
    return succeed(req, res, options, { user: username, key })
  }

  logout(req: AccountRequest, res: LegacyResponse, options: AccountRouteOptions): unknown {
    if (!req.currentSession) return refuse(req, res, options, 'No session was found')
    this.#sessions.terminate(req.currentSession._key)
    Object.assign(req, { currentSession: null, user: null })
    this.#setCookie(res, '', -1)
    return succeed(req, res, options, { message: 'logged out' })
  }

  register(req: AccountRequest, res: LegacyResponse, options: AccountRouteOptions): unknown {
    const { username, password, body } = credentialsOf(req, options)
    const accepted = Object.entries(body).filter(([name]) => options.acceptedAttributes?.includes(name))
    const data = { ...options.defaultAttributes, ...Object.fromEntries(accepted) }
    if (!username || !password || !this.#add(username, password, data)) {
      return refuse(req, res, options, 'Registration failed')
    }
    this.#begin(req, username)
    return succeed(req, res, options, { user: req.user })
  }

  changePassword(req: AccountRequest, res: LegacyResponse, options: AccountRouteOptions): unknown {
    if (!req.currentSession) return refuse(req, res, options, 'No session was found')
    const { password } = credentialsOf(req, options)
    if (!password) return res.status(400).json({ error: 'No password was given' })
    this.#users.setPassword(req.currentSession.identifier, password)
    return succeed(req, res, options, { notice: 'Changed password!' })
  }

  #add(username: string, password: string, data: object): boolean {
    try {
      return Boolean(this.#users.add(username, password, true, data))
    } catch (error) {
      if (error instanceof UserAlreadyExistsError) return false
      throw error
    }
  }

  #begin(req: AccountRequest, username: string): Session {
    req.user = this.#users.get(username)
    return (req.currentSession = this.#sessions.generate(username))
  }

  #setCookie(res: LegacyResponse, token: string, ttl: number | undefined): void {
    res.cookie(this.#cookieName, token, { ttl, path: '/' })
  }
}

function credentialsOf(
  req: LegacyRequest,
  { usernameField = 'username', passwordField = 'password' }: AccountRouteOptions,
): { username: string | undefined; password: string | undefined; body: object } {
  const sent = req.body()
  const body = isObject(sent) ? sent : {}
  const text = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined)
  return { username: text(body[usernameField]), password: text(body[passwordField]), body }
}

const succeed = (
  req: LegacyRequest,
  res: LegacyResponse,
  { onSuccess }: AccountRouteOptions,
  body: object,
): unknown => (onSuccess ? onSuccess(req, res) : res.json(body))

const refuse = (
  req: LegacyRequest,
  res: LegacyResponse,
  { onError }: AccountRouteOptions,
  error: string,
): unknown => (onError ? onError(req, res) : res.status(401).json({ error }))
