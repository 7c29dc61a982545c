import assert from 'node:assert'
import { isCollection } from '../database.js'
import { afterNext } from '../router/chain.js'
import type { FoxxRequest, FoxxResponse, Middleware, MiddlewareFactory } from '../router/index.js'
import { andThen } from '../steps.js'
import { collectionStorage, type CollectionOrName } from './collection-storage.js'
import { cookieTransport, headerTransport } from './transports.js'
import type { SessionStorage, SessionTransport } from './types.js'

type TransportOption = SessionTransport | string

interface SessionOptions {
  storage?: SessionStorage | CollectionOrName | null
  transport?: TransportOption | TransportOption[]
  autoCreate?: boolean
}

interface SessionMiddleware extends MiddlewareFactory {
  storage: SessionStorage
  transport: SessionTransport[]
}

type SessionRequest = FoxxRequest & { session?: unknown; sessionStorage?: SessionStorage }

/** The module `@arangodb/foxx/sessions`. */
export function sessionsMiddleware(options: SessionOptions = {}): SessionMiddleware {
  const storage = toStorage(options.storage)
  const transports = [options.transport ?? []].flat().map(toTransport)
  assert(transports.length > 0, 'No session transport specified')

  function find(req: FoxxRequest): unknown {
    for (const transport of transports) {
      const sid = transport.get?.(req)
      if (sid) return storage.fromClient(sid as string)
    }
    return null
  }

  const create = (): unknown => (options.autoCreate === false ? null : (storage.new?.() ?? null))

  function send({ session }: SessionRequest, res: FoxxResponse, hadSession: boolean): unknown {
    if (!session) return hadSession && transports.forEach((transport) => transport.clear?.(res))
    return andThen(storage.forClient(session), (sid) => {
      if (sid) for (const transport of transports) transport.set?.(res, sid)
    })
  }

  const middleware: Middleware = (req: SessionRequest, res, next) => {
    const opened = andThen(find(req), (found) => found || create())
    return andThen(opened, (session) => {
      req.session = session
      req.sessionStorage = storage
      return afterNext(next, () => send(req, res, Boolean(session)))
    })
  }
  return { storage, transport: transports, register: () => middleware }
}

function toStorage(given: SessionOptions['storage']): SessionStorage {
  assert(given, 'No session storage specified')
  if (typeof given === 'string' || isCollection(given)) return collectionStorage(given)
  assert(
    typeof given.fromClient === 'function' && typeof given.forClient === 'function',
    'A session storage needs the methods "fromClient" and "forClient"',
  )
  return given
}

function toTransport(given: TransportOption): SessionTransport {
  if (given === 'cookie') return cookieTransport()
  if (given === 'header') return headerTransport()
  assert(
    typeof given === 'object' && (typeof given.get === 'function' || typeof given.set === 'function'),
    'A session transport is "cookie", "header", or an object with a "get" or "set" method',
  )
  return given
}
