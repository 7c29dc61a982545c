import type {
  AccessLevel,
  AccessTokenInfo,
  AccessTokens,
  DatabaseGrants,
  Logins,
  UserData,
  UserInfo,
  Users,
} from '../backend/users.js'
import { arangoError } from '../values/errors.js'
import { path, unlessMissing, type Method } from './http/api.js'
import type { Link } from './link.js'
import { USERS } from './recent.js'

const grantRoute = (user: string, database: string, collection?: string): string =>
  path`/${user}/database/${database}` + (collection === undefined ? '' : path`/${collection}`)

/** The server's own accounts. */
export class RemoteUsers implements Users {
  /** `observer` reads access levels, which decide what a user may ask for in the first place. */
  constructor(
    private readonly link: Link,
    private readonly observer: Link,
    readonly logins: Logins,
  ) {}

  get accessTokens(): AccessTokens {
    const { link } = this
    return {
      list: (user) => link.call<{ tokens: AccessTokenInfo[] }>('GET', path`/_api/token/${user}`).tokens,
      create: (user, name, validUntil) =>
        link.call('POST', path`/_api/token/${user}`, { body: { name, valid_until: validUntil } }),
      remove: (user, id) =>
        void link.site.recent.changing([USERS], () => link.call('DELETE', path`/_api/token/${user}/${id}`)),
    }
  }

  accessLevel(user: string, database: string, collection?: string): AccessLevel {
    const route = `/_api/user${grantRoute(user, database, collection)}`
    const level = this.link.site.recent.get(USERS, route, () =>
      unlessMissing(() => this.observer.call('GET', route).result),
    )
    return level === 'rw' || level === 'ro' ? level : 'none'
  }

  list(): UserInfo[] {
    return this.link.call<{ result: UserInfo[] }>('GET', '/_api/user').result
  }

  exists(user: string): boolean {
    return unlessMissing(() => this.get(user)) !== undefined
  }

  ensureRoot(password?: string): boolean {
    if (password === undefined) return true
    throw arangoError('BAD_PARAMETER', "the users are ArangoDB's own, so root's password is set there")
  }

  get(user: string): UserInfo {
    if (user === '') throw arangoError('USER_NOT_FOUND')
    return this.link.call('GET', path`/_api/user/${user}`)
  }

  create(user: string, data?: UserData): UserInfo {
    return this.#change('POST', '', { ...data, user })
  }

  replace(user: string, data: UserData): UserInfo {
    return this.#change('PUT', path`/${user}`, data)
  }

  update(user: string, data: UserData): UserInfo {
    return this.#change('PATCH', path`/${user}`, data)
  }

  remove(user: string): void {
    this.#change('DELETE', path`/${user}`)
  }

  grant(user: string, level: unknown, database: string, collection?: string): void {
    this.#change('PUT', grantRoute(user, database, collection), { grant: level })
  }

  revoke(user: string, database: string, collection?: string): void {
    this.#change('DELETE', grantRoute(user, database, collection))
  }

  grants(user: string): Record<string, DatabaseGrants> {
    return this.link.call<{ result: Record<string, DatabaseGrants> }>(
      'GET',
      path`/_api/user/${user}/database`,
      { query: { full: true } },
    ).result
  }

  #change(method: Method, suffix: string, body?: object): UserInfo {
    return this.link.site.recent.changing([USERS], () =>
      this.link.call(method, `/_api/user${suffix}`, { body }),
    )
  }
}
