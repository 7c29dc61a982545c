import { currentDatabase } from '../../modules/scope.js'
import { BoundedMap } from '../../values/bounded-map.js'
import { closestName } from '../../values/suggest.js'
import { isObject, type Value } from '../../values/value.js'
import { queryAll } from '../database.js'
import type { FoxxRequest } from '../router/index.js'
import { jsonBodyOf } from '../router/validation.js'
import { currentRequest } from './current.js'
import type { ObjectConfig, QueryReference } from './types.js'

const FROM_REQUEST = new Map<string, (req: FoxxRequest) => unknown>([
  ['query', (req) => req.queryParams],
  ['parameters', (req) => req._raw.parameters],
  ['path', (req) => req.pathParams],
  ['headers', (req) => req.headers],
  ['body', (req) => (Buffer.isBuffer(req.body) ? jsonBodyOf(req) : req.body) ?? null],
])

const MAX_REMEMBERED_QUERIES = 500

export const namedQueries = ({ AQL = {} }: ObjectConfig): Map<string, string> => new Map(Object.entries(AQL))

export function unknownName(kind: string, name: string, known: Iterable<string>): TypeError {
  const closest = closestName(name, known)
  return new TypeError(`unknown ${kind} "${name}"${closest ? `; did you mean "${closest}"?` : ''}`)
}

/** No query is a single word, so a single word is a key. */
export function textOf(reference: QueryReference, config: ObjectConfig): string {
  const key = isObject(reference) ? reference.key : reference
  if (typeof key !== 'string') throw new TypeError('a query is given as text or as { key }')
  const queries = namedQueries(config)
  const text = queries.get(key) ?? (typeof reference === 'string' && /[^\w.-]/.test(key) ? key : undefined)
  if (text === undefined) throw unknownName('query key', key, queries.keys())
  return text
}

/** Runs queries for one service, with the current request's values as bind values. */
export class QueryRunner {
  readonly #bindNames = new BoundedMap<string, readonly string[]>(MAX_REMEMBERED_QUERIES)

  constructor(private readonly collectionName: (name: string) => string) {}

  run(query: string, values: object = {}): Value[] {
    const given = new Map<string, unknown>(Object.entries(values))
    const bound = this.#bindNamesOf(query).map((name) => [
      name,
      given.has(name) ? given.get(name) : this.#implied(name),
    ])
    return queryAll(query, Object.fromEntries(bound) as object)
  }

  #implied(name: string): unknown {
    if (name.startsWith('@')) return this.collectionName(name.slice(1))
    const req = currentRequest()?.req
    return req && FROM_REQUEST.get(name)?.(req)
  }

  #bindNamesOf(query: string): readonly string[] {
    const names = this.#bindNames.get(query) ?? bindNamesOf(query)
    this.#bindNames.set(query, names)
    return names
  }
}

/** Throws if the query does not parse. */
export const bindNamesOf = (query: string): string[] =>
  currentDatabase().queries.parse(query).bindVars as string[]

export const isImplied = (bindName: string): boolean => bindName.startsWith('@') || FROM_REQUEST.has(bindName)
