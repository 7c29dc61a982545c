import { constantEquals, sha256 } from '../../../modules/crypto/hashes.js'
import { genRandomAlphaNumbers } from '../../../modules/crypto/random.js'
import { currentDatabase } from '../../../modules/scope.js'
import { isError } from '../../../values/errors.js'
import { isDocumentKey } from '../../../values/names.js'
import { setAttribute } from '../../../values/value.js'
import { collectionNamed, ensureCollection, unlessMissing, type ArangoCollection } from '../../database.js'
import type { ServiceContext } from '../../service/context.js'

interface User {
  _key: string
  identifier: string
  password: string
  active: boolean
  data: Record<string, unknown>
}

const SALT_LENGTH = 8
const TOKEN_LENGTH = 32
const DEFAULT_SESSION_SECONDS = 3600

export class UserAlreadyExistsError extends Error {
  override name = 'UserAlreadyExistsError'
}

export class UnauthorizedError extends Error {
  override name = 'UnauthorizedError'
  statusCode = 401
}

/** A collection of the service's own, which its scripts create and drop. */
class Store {
  readonly #name: string

  constructor(context: ServiceContext, usualName: string, { collectionName }: { collectionName?: string }) {
    this.#name = collectionName ?? context.collectionName(usualName)
  }

  setup(): void {
    ensureCollection(this.#name)
  }

  teardown(): void {
    currentDatabase().findCollection(this.#name)?.drop({})
  }

  storage(): ArangoCollection {
    return collectionNamed(this.#name)
  }
}

const encodePassword = (password: string, salt = genRandomAlphaNumbers(SALT_LENGTH)): string =>
  `$1$${salt}$${sha256(salt + password)}`

/** The accounts of `activateAuthentication`. */
export class Users extends Store {
  constructor(context: ServiceContext, options = {}) {
    super(context, 'users', options)
  }

  override setup(): void {
    super.setup()
    this.storage().ensureUniqueConstraint('identifier')
  }

  flush(): void {
    this.storage().truncate()
  }

  add(identifier: string, password: string, active = true, data = {}): Omit<User, 'password'> {
    if (typeof identifier !== 'string' || identifier === '') throw new TypeError('A user needs a name')
    try {
      this.storage().insert({ identifier, password: encodePassword(password), active, data })
    } catch (cause) {
      if (!isError(cause, 'ARANGO_UNIQUE_CONSTRAINT_VIOLATED')) throw cause
      throw new UserAlreadyExistsError(`The user "${identifier}" exists already`, { cause })
    }
    return this.get(identifier)
  }

  /** Without the hash of the password. */
  get(identifier: string): Omit<User, 'password'> {
    const { password, ...user } = this.#require(identifier)
    return user
  }

  exists(identifier: string): boolean {
    return this.#find(identifier) !== null
  }

  isValid(identifier: unknown, password: unknown): boolean {
    const user = this.#find(identifier)
    const stored = user?.password ?? ''
    const matches = constantEquals(stored, encodePassword(String(password), stored.split('$')[2]))
    return matches && typeof password === 'string' && user?.active === true
  }

  updateData(identifier: string, data: object): boolean {
    return this.#change(identifier, { data })
  }

  setActive(identifier: string, active: boolean): boolean {
    return this.#change(identifier, { active })
  }

  setPassword(identifier: string, password: string): boolean {
    return this.#change(identifier, { password: encodePassword(password) })
  }

  remove(identifier: string): boolean {
    const user = this.#find(identifier)
    if (user) this.storage().remove(user._key)
    return user !== null
  }

  #change(identifier: string, changes: object): boolean {
    const user = this.#find(identifier)
    if (user) this.storage().update(user._key, changes)
    return user !== null
  }

  #find(identifier: unknown): User | null {
    return typeof identifier === 'string'
      ? (this.storage().firstExample({ identifier }) as User | null)
      : null
  }

  #require(identifier: string): User {
    const user = this.#find(identifier)
    if (!user) throw new Error(`There is no user "${identifier}"`)
    return user
  }
}

/** `req.currentSession` */
export class Session {
  declare _key: string
  declare identifier: string
  /** In seconds since 1970. */
  declare expires: number
  declare data: Record<string, unknown>

  constructor(document: object) {
    Object.assign(this, document)
  }

  has(name: string): boolean {
    return Object.hasOwn(this.data, name)
  }

  get(name: string): unknown {
    return this.has(name) ? this.data[name] : undefined
  }

  set(name: string, value: unknown): void {
    setAttribute(this.data, name, value)
  }
}

/** The sessions of `activateAuthentication`. */
export class Sessions extends Store {
  readonly #lifetime: number

  constructor(
    context: ServiceContext,
    options: { lifetime?: number | undefined; collectionName?: string } = {},
  ) {
    super(context, 'sessions', options)
    this.#lifetime = options.lifetime ?? DEFAULT_SESSION_SECONDS
  }

  generate(identifier: string, data = {}): Session {
    const document = {
      _key: genRandomAlphaNumbers(TOKEN_LENGTH),
      identifier,
      expires: this.#nextExpiry(),
      data,
    }
    this.storage().insert(document)
    return new Session(document)
  }

  /** Undefined if there is no such session or it has expired. */
  get(token: string): Session | undefined {
    const document = isDocumentKey(token) ? unlessMissing(() => this.storage().document(token)) : undefined
    const session = document && new Session(document)
    return session && session.expires >= Date.now() / 1000 ? session : undefined
  }

  /** Stores the session's data and renews it. */
  update(token: string, data: object): void {
    unlessMissing(() =>
      this.storage().update(token, { data, expires: this.#nextExpiry() }, { mergeObjects: false }),
    )
  }

  terminate(token: string): void {
    unlessMissing(() => this.storage().remove(token))
  }

  #nextExpiry(): number {
    return Date.now() / 1000 + this.#lifetime
  }
}
