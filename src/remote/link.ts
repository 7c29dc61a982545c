import type { Dialect } from './dialect.js'
import { Api, type CallOptions, type Credentials, type Method } from './http/api.js'
import type { Connection } from './http/connection.js'
import { CATALOG, documentsOf, RecentAnswers } from './recent.js'

/** What all users and databases of one thread share. */
export interface Site {
  readonly connection: Connection
  readonly dialect: Dialect
  readonly recent: RecentAnswers
  /** By database, the stream transaction that calls are part of just now. */
  readonly transactions: Map<string, string>
  /** By `documentsOf`, the revision last seen and the change token that stands for it. */
  readonly revisions: Map<string, { revision: string; token: number }>
}

export const createSite = (
  connection: Connection,
  dialect: Dialect,
  changeCounters?: SharedArrayBuffer,
): Site => ({
  connection,
  dialect,
  recent: new RecentAnswers(changeCounters),
  transactions: new Map(),
  revisions: new Map(),
})

/** A database's API, with what its parts need to keep in step. */
export class Link extends Api {
  constructor(
    readonly site: Site,
    credentials: Credentials,
    readonly user: string | undefined,
    database: string,
  ) {
    super(site.connection, credentials, database)
  }

  get transactionId(): string | undefined {
    return this.site.transactions.get(this.database)
  }

  /** Like `call`, and part of the running transaction if there is one. */
  transact<T>(method: Method, route: string, options: CallOptions = {}): T {
    return this.call<T>(method, route, {
      ...options,
      headers: { ...options.headers, 'x-arango-trx-id': this.transactionId },
    })
  }

  /** Reuses this user's answer to a question about the catalog. */
  lookUp<T>(question: string, ask: () => T): T {
    return this.site.recent.get(CATALOG, this.#scoped(question), ask)
  }

  /** Keeps an answer that came with another. */
  learn(question: string, answer: unknown): void {
    this.site.recent.set(CATALOG, this.#scoped(question), answer)
  }

  changingCatalog<T>(change: () => T): T {
    return this.site.recent.changing([CATALOG], change)
  }

  changingDocuments<T>(collections: readonly string[], change: () => T): T {
    return this.site.recent.changing(
      collections.map((name) => documentsOf(this.database, name)),
      change,
    )
  }

  #scoped(question: string): string {
    return JSON.stringify([this.database, this.user, question])
  }
}
