import { genRandomAlphaNumbers } from '../../../modules/crypto/random.js'
import { ensureCollection, type ArangoCollection } from '../../database.js'
import { Model } from '../model.js'
import { Repository } from '../repository.js'
import { findStored, removeStored } from './handles.js'

const TIME_TO_LIVE_MS = 7 * 24 * 60 * 60 * 1000
const SID_LENGTH = 20

const collection = (): ArangoCollection => ensureCollection('_sessions')

class SessionNotFound extends Error {
  override name = 'SessionNotFound'

  constructor(sid: unknown) {
    super(`There is no session ${String(sid)}`)
  }
}

class SessionExpired extends SessionNotFound {
  override name = 'SessionExpired'

  constructor(sid: unknown) {
    super(sid)
    this.message = `The session ${String(sid)} has expired`
  }
}

class Session extends Model {
  getExpiry(): number {
    return (this.get('created') as number) + TIME_TO_LIVE_MS
  }

  getTTL(): number {
    return Math.max(0, this.getExpiry() - Date.now())
  }

  hasExpired(): boolean {
    return this.getTTL() === 0
  }

  setUser(user: Model | null | undefined): this {
    return this.set({ uid: user?.get('_key'), userData: user?.get('userData') ?? {} })
  }

  save(): this {
    const now = Date.now()
    new Repository(collection()).replace(this.set({ lastAccess: now, lastUpdate: now }))
    return this
  }

  delete(): boolean {
    return removeStored(collection(), this.get('_key'))
  }
}

/** The exports of `/_system/sessions`. */
export const createSessionsService = (): object => ({
  sessionStorage: {
    errors: { SessionNotFound, SessionExpired },

    create(sessionData: object = {}): Model {
      const now = Date.now()
      const times = { created: now, lastAccess: now, lastUpdate: now }
      const session = new Session({
        _key: genRandomAlphaNumbers(SID_LENGTH),
        sessionData,
        userData: {},
        ...times,
      })
      return new Repository(collection()).save(session)
    },

    get(sid: unknown): Model {
      const document = findStored(collection(), sid)
      if (!document) throw new SessionNotFound(sid)
      const session = new Session(document)
      if (session.hasExpired()) throw new SessionExpired(sid)
      return new Repository(collection()).update(session, { lastAccess: Date.now() })
    },

    delete(sid: unknown): null {
      if (!removeStored(collection(), sid)) throw new SessionNotFound(sid)
      return null
    },
  },
})
