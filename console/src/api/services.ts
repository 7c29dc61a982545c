import { download } from '../lib/download.js'
import type { Database } from './database.js'
import type { RequestOptions } from './http.js'

export interface ServiceSummary {
  mount: string
  name?: string
  version?: string
  provides?: Record<string, string>
  development: boolean
  legacy: boolean
}

export interface ServiceDescription extends ServiceSummary {
  path: string
  manifest?: { description?: string; author?: string; license?: string; tests?: string[] }
  warnings?: string[]
}

export const listServices = (db: Database): Promise<ServiceSummary[]> => db.get('/_api/foxx')

/** The routes below `/_api/foxx`, for the service at one mount. */
export class Service {
  constructor(
    readonly db: Database,
    readonly mount: string,
  ) {}

  call<T = unknown>(method: string, action: string, options?: RequestOptions): Promise<T> {
    return this.db.call(method, `/_api/foxx${action}`, this.#withMount(options))
  }

  async readme(): Promise<string> {
    return (await this.db.send('GET', '/_api/foxx/readme', this.#withMount())).text()
  }

  async download(): Promise<void> {
    const response = await this.db.send('POST', '/_api/foxx/download', this.#withMount())
    download(`${this.mount.slice(1).replaceAll('/', '_')}.zip`, [await response.blob()])
  }

  #withMount(options?: RequestOptions): RequestOptions {
    return { ...options, query: { ...options?.query, mount: this.mount } }
  }
}
