import type { QueryOptions, QueryRequest } from '../../../backend/queries.js'
import type { HttpResponse } from '../../../http/message.js'
import { success } from '../../../http/responses.js'
import { arangoError } from '../../../values/errors.js'
import { isObject, type Value, type ValueObject } from '../../../values/value.js'
import { OpenCursor, type Paging } from '../../open-cursors.js'
import type { ApiRequest } from '../../request.js'
import { route, type Route } from '../../route.js'
import { inStreamTransaction } from '../../stream-transaction.js'

const DEFAULT_BATCH_SIZE = 1000
const DEFAULT_TTL_SECONDS = 30

export function queryTextOf({ query }: ValueObject): string {
  if (typeof query !== 'string') throw arangoError('QUERY_EMPTY', "the attribute 'query' must be a string")
  return query
}

/** Clients send some options beside `options` and some inside it, so each is taken from either place. */
function optionsOf({ options, count, batchSize, ttl, cache, memoryLimit }: ValueObject): QueryOptions {
  const outer = Object.entries({ count, batchSize, ttl, cache, memoryLimit }).filter(
    ([, value]) => value != null,
  )
  return { ...(isObject(options) && options), ...Object.fromEntries(outer) }
}

function queryOf(body: ValueObject): QueryRequest {
  const bindVars: Value | undefined = body.bindVars ?? undefined
  if (bindVars !== undefined && !isObject(bindVars))
    throw arangoError('TYPE_ERROR', "'bindVars' must be an object")
  return { query: queryTextOf(body), bindVars, options: optionsOf(body) }
}

function pagingOf({ batchSize = DEFAULT_BATCH_SIZE, ttl, count, allowRetry }: QueryOptions): Paging {
  if (typeof batchSize !== 'number' || batchSize < 1) {
    throw arangoError('TYPE_ERROR', "'batchSize' must be a number of 1 or more")
  }
  return {
    batchSize: Math.floor(batchSize),
    ttl: typeof ttl === 'number' && ttl > 0 ? ttl : DEFAULT_TTL_SECONDS,
    withCount: count === true,
    allowRetry: allowRetry === true,
  }
}

/** Runs the query and answers with its first batch. Its options say how it is paged. */
export const respondWithCursor = (request: ApiRequest, query: QueryRequest): HttpResponse =>
  OpenCursor.respond(request, pagingOf(query.options ?? {}), () => request.db.queries.run(query))

const run = (request: ApiRequest): HttpResponse => respondWithCursor(request, queryOf(request.object()))

const cursorOf = (request: ApiRequest): OpenCursor => OpenCursor.find(request, request.param('id'))

const nextBatch = (request: ApiRequest): HttpResponse => cursorOf(request).batch(request)

const numberedBatch = (request: ApiRequest): HttpResponse =>
  cursorOf(request).batch(request, Number(request.param('batch')))

function close(request: ApiRequest): HttpResponse {
  const cursor = cursorOf(request)
  cursor.close()
  return success({ id: cursor.id }, 202)
}

function missingId(): never {
  throw arangoError('HTTP_BAD_PARAMETER', 'the path must name a cursor: /_api/cursor/<id>')
}

export const cursorRoutes: Route[] = [
  route('POST', '/_api/cursor', inStreamTransaction(run)),
  route('PUT', '/_api/cursor', missingId),
  route('DELETE', '/_api/cursor', missingId),
  route('POST', '/_api/cursor/:id', nextBatch),
  route('PUT', '/_api/cursor/:id', nextBatch),
  route('POST', '/_api/cursor/:id/:batch', numberedBatch),
  route('DELETE', '/_api/cursor/:id', close),
  route('POST', '/_api/explain', (request) => success(request.db.queries.explain(queryOf(request.object())))),
  route('POST', '/_api/query', (request) => success(request.db.queries.parse(queryTextOf(request.object())))),
]
