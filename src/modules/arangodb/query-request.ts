import { channel } from 'node:diagnostics_channel'
import type { Database } from '../../backend/database.js'
import type { QueryCursor, QueryOptions, QueryRequest } from '../../backend/queries.js'
import { isObject } from '../../values/value.js'
import { badParameter, optionsOf, type Options } from '../arguments.js'
import { isLiteral } from './aql.js'
import { ArangoQueryCursor } from './cursor.js'

export function queryTextOf(query: unknown): string {
  if (typeof query === 'string') return query
  if (isLiteral(query)) return query.toAQL()
  throw badParameter('a query must be a string, a result of the aql tag, or an object with a `query`')
}

function mergeOptions(...sources: unknown[]): QueryOptions | undefined {
  let merged: Options | undefined
  for (const source of sources) {
    if (isObject(source)) merged = { ...merged, ...source, ...optionsOf(source.options) }
  }
  return merged
}

/**
 * Reads the arguments of `db._query`: a text with bind values and options, or a query object with
 * options. The main options and the sub-options have different names, so they are taken together.
 */
export function queryRequestOf(
  query: unknown,
  second?: unknown,
  third?: unknown,
  fourth?: unknown,
): QueryRequest {
  if (!isObject(query) || isLiteral(query)) {
    return { query: queryTextOf(query), bindVars: second ?? undefined, options: mergeOptions(third, fourth) }
  }
  const { query: text, bindVars, _source, ...ownOptions } = query
  return {
    query: queryTextOf(text),
    bindVars: bindVars ?? undefined,
    options: mergeOptions(ownOptions, second, third, fourth),
  }
}

/** Tells its subscribers of each query that JavaScript code has run. */
export const queryChannel = channel('reynard:query')

export interface QueryEvent extends QueryRequest {
  milliseconds: number
}

function runObserved(database: Database, request: QueryRequest): QueryCursor {
  const start = performance.now()
  try {
    return database.queries.run(request)
  } finally {
    queryChannel.publish({ ...request, milliseconds: performance.now() - start } satisfies QueryEvent)
  }
}

export function runQuery(database: Database, request: QueryRequest): ArangoQueryCursor {
  const cursor = new ArangoQueryCursor(
    queryChannel.hasSubscribers ? runObserved(database, request) : database.queries.run(request),
  )
  const batchSize = request.options?.batchSize
  if (typeof batchSize === 'number') cursor.setBatchSize(batchSize)
  return cursor
}
