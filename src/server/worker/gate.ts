import { unauthorized } from '../../backend/refusals.js'
import type { Identity, Users } from '../../backend/users.js'
import { decodeBasic } from '../../http/basic-credentials.js'
import type { HttpRequest } from '../../http/message.js'
import { arangoError } from '../../values/errors.js'
import { isLoopback } from '../loopback.js'
import type { Settings } from '../options.js'
import type { LoginThrottle } from './login-throttle.js'
import { isForApi, type WorkerRequest } from './request.js'

const AUTHORIZATION = /^(basic|bearer) +(\S+)/i
const PROXY_HEADERS = ['forwarded', 'x-forwarded-for', 'x-forwarded-host', 'x-real-ip']

/**
 * Without authentication, being on this machine is the only credential. A web page in a browser here
 * could borrow it: from another origin, or through a host name of its own that resolves to loopback.
 */
function foreignSource({ headers, client, protocol }: HttpRequest, settings: Settings): string | undefined {
  const { host = 'localhost', origin } = headers
  if (!isLoopback(client.address) || PROXY_HEADERS.some((name) => name in headers)) return 'another machine'
  if (!isLoopback(host.replace(/:\d+$/, ''))) return 'another host name'
  if (origin !== undefined) {
    const isOwn = origin === `${protocol}://${host}` || settings.trustedOrigins.includes(origin)
    return isOwn ? undefined : 'another origin'
  }
  const site = headers['sec-fetch-site']
  return site === 'cross-site' || site === 'same-site' ? 'another origin' : undefined
}

/** Finds out who sent a request. What that user may do is decided after its route is matched. */
export class Gate {
  constructor(
    private readonly users: Users,
    private readonly throttle: LoginThrottle,
    private readonly settings: Settings,
  ) {}

  /** Sets `authenticated` and `user`. Throws if the request must not go any further. */
  identify(request: WorkerRequest): void {
    const { authentication, authenticateServices } = this.settings
    const isPrivate = isForApi(request)
    if (!authentication) {
      const source = isPrivate && foreignSource(request, this.settings)
      if (source)
        throw arangoError('FORBIDDEN', `without authentication, the API refuses requests from ${source}`)
      request.authenticated = true
      return
    }
    if (request.method === 'OPTIONS') return
    const identity = this.#identityOf(request, isPrivate || authenticateServices)
    request.authenticated = identity !== undefined
    request.user = identity?.user
    if (!identity && !isPrivate && authenticateServices) throw unauthorized()
  }

  throttled<T>(
    request: HttpRequest,
    user: string,
    secret: string,
    logIn: () => T | undefined,
  ): T | undefined {
    return this.throttle.attempt(request.client.address, user, secret, logIn)
  }

  #identityOf(request: HttpRequest, needsCredentials: boolean): Identity | undefined {
    const { headers } = request
    const match = headers.authorization && AUTHORIZATION.exec(headers.authorization)
    if (!match) return undefined
    const [, scheme = '', value = ''] = match
    const { logins } = this.users
    if (scheme.toLowerCase() === 'bearer') return logins.verifyToken(value, this.settings.jwtSecret)

    const { username: name, password: secret } = decodeBasic(value)
    if (secret === undefined) return undefined
    // A service may have users of its own, whose logins are no failures of ours.
    if (!needsCredentials && name !== '' && !this.users.exists(name)) return undefined
    const user = this.throttled(request, name, secret, () => logins.verify(name, secret))
    return user === undefined ? undefined : { user }
  }
}
