import assert from 'node:assert'
import { genRandomAlphaNumbers } from '../../modules/crypto/random.js'
import { isDocumentKey } from '../../values/names.js'
import type { Document } from '../../values/value.js'
import { collectionNamed, isCollection, queryAll, unlessMissing, type ArangoCollection } from '../database.js'
import { DEFAULT_TTL_SECONDS, newSession, type Session, type SessionStorage } from './types.js'

export type CollectionOrName = ArangoCollection | string

interface CollectionStorageOptions {
  collection?: CollectionOrName | null
  ttl?: number
  pruneExpired?: boolean
  autoUpdate?: boolean
}

interface StoredSession extends Session {
  _key?: string
}

interface CollectionStorage extends SessionStorage {
  prune(): string[]
  save(session: StoredSession | null): StoredSession | null
  clear(session: StoredSession | null): boolean
}

/** A session's key is all that a client needs to use it, so it must not be guessable. */
const KEY_LENGTH = 40

const PRUNE = 'FOR s IN @@sessions FILTER s.expires < @now REMOVE s IN @@sessions RETURN OLD._key'

/** The module `@arangodb/foxx/sessions/storages/collection`. */
export function collectionStorage(given?: CollectionStorageOptions | CollectionOrName): CollectionStorage {
  const options: CollectionStorageOptions =
    typeof given === 'string' || isCollection(given) ? { collection: given } : (given ?? {})
  const { collection, pruneExpired = false, autoUpdate = true } = options
  assert(collection, 'No collection was given for the session storage')
  const sessions = (): ArangoCollection =>
    isCollection(collection) ? collection : collectionNamed(collection)
  const nextExpiry = (): number => Date.now() + (options.ttl || DEFAULT_TTL_SECONDS) * 1000
  const remove = (key: string): boolean => unlessMissing(() => sessions().remove(key)) !== undefined

  function read(key: string): object | null {
    const { _id, _rev, expires, ...session } = sessions().document(key) as Document
    if (Number(expires) < Date.now()) {
      if (pruneExpired) remove(key)
      return null
    }
    if (autoUpdate) sessions().update(key, { expires: nextExpiry() })
    return session
  }

  return {
    new: newSession,
    fromClient: (sid) => (isDocumentKey(sid) && unlessMissing(() => read(sid))) || null,
    forClient: (session: StoredSession | null) => session?._key ?? null,
    prune: () => queryAll(PRUNE, { '@sessions': sessions().name(), now: Date.now() }) as string[],
    save(session) {
      if (!session) return null
      const document = { ...session, expires: nextExpiry() }
      if (session._key) {
        sessions().replace(session._key, document)
      } else {
        const _key = genRandomAlphaNumbers(KEY_LENGTH)
        sessions().insert({ ...document, _key })
        session._key = _key
      }
      return session
    },
    clear: (session) => session?._key !== undefined && remove(session._key),
  }
}
