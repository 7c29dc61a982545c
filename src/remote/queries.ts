import type { Database } from '../backend/database.js'
import type { Queries, QueryCursor, QueryRequest, RuleInfo } from '../backend/queries.js'
import type { QueryMonitor } from '../backend/query-monitor.js'
import type { ValueObject } from '../values/value.js'
import { RemoteCursor } from './cursor.js'
import { path, type CallOptions } from './http/api.js'
import type { Link } from './link.js'

function monitorOf(link: Link): QueryMonitor {
  const reaching = (options?: { allDatabases?: boolean }): CallOptions => ({
    query: { all: options?.allDatabases || undefined },
  })
  const properties = (route: string) => (changes?: ValueObject) =>
    link.call(changes ? 'PUT' : 'GET', route, { body: changes })
  return {
    trackingProperties: properties('/_api/query/properties'),
    current: (options) => link.call('GET', '/_api/query/current', reaching(options)),
    slow: (options) => link.call('GET', '/_api/query/slow', reaching(options)),
    clearSlow: (options) => void link.call('DELETE', '/_api/query/slow', reaching(options)),
    kill: (id, options) => void link.call('DELETE', path`/_api/query/${id}`, reaching(options)),
    resultCacheProperties: properties('/_api/query-cache/properties'),
    resultCacheEntries: () => link.call('GET', '/_api/query-cache/entries'),
    clearResultCache: () => void link.call('DELETE', '/_api/query-cache'),
    planCacheEntries: () => link.call('GET', '/_api/query-plan-cache'),
    clearPlanCache: () => void link.call('DELETE', '/_api/query-plan-cache'),
  }
}

export class RemoteQueries implements Queries {
  constructor(
    private readonly link: Link,
    private readonly database: Database,
  ) {}

  get monitor(): QueryMonitor {
    return monitorOf(this.link)
  }

  run(given: QueryRequest): QueryCursor {
    const { request, writes } = this.link.site.dialect.query(this.database, given)
    return this.link.changingDocuments(writes, () => new RemoteCursor(this.link, request))
  }

  parse(query: string): ValueObject {
    const { link } = this
    return (
      link.site.dialect.parse?.(query) ??
      link.call('POST', '/_api/query', { body: { query }, isRepeatable: true })
    )
  }

  explain(given: QueryRequest): ValueObject {
    const { request } = this.link.site.dialect.query(this.database, given)
    return this.link.call('POST', '/_api/explain', { body: request, isRepeatable: true })
  }

  rules(): RuleInfo[] {
    return this.link.call('GET', '/_api/query/rules')
  }

  builtinFunctions(): ValueObject[] {
    return (
      this.link.site.dialect.builtinFunctions?.() ??
      this.link.call<{ functions: ValueObject[] }>('GET', '/_api/aql-builtin').functions
    )
  }
}
