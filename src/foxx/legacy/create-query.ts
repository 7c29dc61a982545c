import { isObject } from '../../values/value.js'
import { queryAll } from '../database.js'
import type { Attributes, ModelClass } from './model.js'

type QuerySource = string | { toAQL(): string }

interface QueryDefinition {
  query: QuerySource
  /** The bind parameters that are taken by position. Without it, they are taken as one object. */
  params?: string | string[] | false
  context?: { collectionName(name: string): string }
  model?: ModelClass
  defaults?: Attributes
  transform?: (results: unknown[], ...extra: unknown[]) => unknown
}

/** `Foxx.createQuery` */
export function createQuery(given: QueryDefinition | QuerySource): (...args: unknown[]) => unknown {
  const definition: QueryDefinition = typeof given === 'string' || 'toAQL' in given ? { query: given } : given
  const { query: source, params, context, model, defaults, transform } = definition
  const query = isObject(source) && typeof source.toAQL === 'function' ? source.toAQL() : source
  if (typeof query !== 'string')
    throw new TypeError('A query must be AQL text or come from the query builder')
  const names = params === false ? [] : params === undefined ? undefined : [params].flat()

  const bindValue = ([name, value]: [string, unknown]): [string, unknown] => [
    name,
    context && name.startsWith('@') ? context.collectionName(value as string) : value,
  ]

  return function (this: unknown, ...args) {
    const passed = names
      ? names.map((name): [string, unknown] => [name, args.shift()])
      : Object.entries(args.shift() ?? {})
    const values = [...Object.entries(defaults ?? {}), ...passed.filter(([, value]) => value !== undefined)]
    const rows = queryAll(query, Object.fromEntries(values.map(bindValue)))
    const results = model ? rows.map((row) => new model(row as Attributes)) : rows
    return transform ? transform.call(this, results, ...args) : results
  }
}
