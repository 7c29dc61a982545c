import type { HttpResponse } from '../../../http/message.js'
import { success } from '../../../http/responses.js'
import { arangoError } from '../../../values/errors.js'
import type { ApiRequest } from '../../request.js'
import { route, type Route } from '../../route.js'
import { collectionOf } from './collection-of.js'

function list(request: ApiRequest): HttpResponse {
  const indexes = collectionOf(request).indexes({ withStats: request.flag('withStats') })
  return success({ indexes, identifiers: Object.fromEntries(indexes.map((index) => [index.id, index])) })
}

function read(request: ApiRequest): HttpResponse {
  const wanted = request.param('index')
  const index = collectionOf(request)
    .indexes()
    .find(({ id, name }) => name === wanted || id.endsWith(`/${wanted}`))
  if (!index) throw arangoError('ARANGO_INDEX_NOT_FOUND')
  return success(index)
}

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
