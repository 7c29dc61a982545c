import type { HttpResponse } from '../../../http/message.js'
import { success } from '../../../http/responses.js'
import { findIndex } from '../../../modules/arangodb/indexes.js'
import type { ApiRequest } from '../../request.js'
import { route, type Route } from '../../route.js'
import { collectionOf } from './collection-of.js'

function list(request: ApiRequest): HttpResponse {
  const indexes = collectionOf(request).indexes({ withStats: request.flag('withStats') })
  return success({ indexes, identifiers: Object.fromEntries(indexes.map((index) => [index.id, index])) })
}

const read = (request: ApiRequest): HttpResponse =>
  success(findIndex(collectionOf(request), request.param('index')))

function ensure(request: ApiRequest): HttpResponse {
  const { index, isNewlyCreated } = collectionOf(request).ensureIndex(request.object())
  return success({ ...index, isNewlyCreated }, isNewlyCreated ? 201 : 200)
}

const drop = (request: ApiRequest): HttpResponse =>
  success({ id: collectionOf(request).dropIndex(request.param('index')) })

export const indexRoutes: Route[] = [
  route('GET', '/_api/index', list),
  route('POST', '/_api/index', ensure, 'administer'),
  route('GET', '/_api/index/:collection/:index', read),
  route('DELETE', '/_api/index/:collection/:index', drop, 'administer'),
]
