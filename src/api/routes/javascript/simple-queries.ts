import type { QueryRequest } from '../../../backend/queries.js'
import type { HttpResponse } from '../../../http/message.js'
import { success } from '../../../http/responses.js'
import { ArangoCollection } from '../../../modules/arangodb/collection.js'
import type { SimpleQuery } from '../../../modules/arangodb/simple-query.js'
import { expectObject, expectText, optionsOf } from '../../../modules/arguments.js'
import { arangoError } from '../../../values/errors.js'
import type { ValueObject } from '../../../values/value.js'
import type { ApiRequest } from '../../request.js'
import { route, type Route } from '../../route.js'
import { inStreamTransaction } from '../../stream-transaction.js'
import { respondWithCursor } from '../data/cursors.js'
import { scopeOf } from './scope.js'

type Operation<Result> = (collection: ArangoCollection, body: ValueObject, request: ApiRequest) => Result

const simpleRoute = (name: string, operation: Operation<HttpResponse>): Route =>
  route(
    'PUT',
    `/_api/simple/${name}`,
    inStreamTransaction((request) => {
      const body = request.object()
      const name = expectText(body.collection ?? request.query('collection'), "'collection'")
      return operation(
        new ArangoCollection(() => scopeOf(request), request.db.collection(name)),
        body,
        request,
      )
    }),
  )

const resultRoute = (name: string, operation: Operation<object>): Route =>
  simpleRoute(name, (...args) => success(operation(...args)))

const cursorRoute = (name: string, queryOf: Operation<QueryRequest>): Route =>
  simpleRoute(name, (collection, body, request) => {
    const options = {
      count: true,
      batchSize: body.batchSize ?? undefined,
      ttl: body.ttl,
      stream: body.stream === true,
    }
    return respondWithCursor(request, { ...queryOf(collection, body, request), options })
  })

const selectionRoute = (name: string, select: Operation<SimpleQuery>): Route =>
  cursorRoute(name, (collection, body, request) => {
    const query = select(collection, body, request).skip(body.skip).limit(body.limit)
    return (typeof body.distance === 'string' ? query.distance(body.distance) : query).toRequest()
  })

const allKeys: Operation<QueryRequest> = (collection, { type }, { http }) => {
  const name = collection.name()
  const path = `/_db/${encodeURIComponent(http.database)}/_api/document/${encodeURIComponent(name)}/`
  return {
    query: 'FOR doc IN @@collection RETURN CONCAT(@prefix, doc._key)',
    bindVars: { '@collection': name, prefix: type === 'key' ? '' : type === 'id' ? `${name}/` : path },
  }
}

const exampleIn = (body: ValueObject): ValueObject => expectObject(body.example, "'example'")

const firstExample: Operation<object> = (collection, body) => {
  const document = collection.firstExample(exampleIn(body))
  if (!document) throw arangoError('HTTP_NOT_FOUND', 'no match')
  return { document }
}

/** Old clients send the options beside the example, newer ones in `options`. */
const writeOptionsIn = (body: ValueObject): object => ({ ...body, ...optionsOf(body.options) })

export const simpleQueryRoutes: Route[] = [
  cursorRoute('all-keys', allKeys),
  selectionRoute('all', (collection) => collection.all()),
  selectionRoute('by-example', (collection, body) => collection.byExample(exampleIn(body))),
  selectionRoute('range', (collection, { attribute, left, right, closed }) =>
    collection[closed ? 'closedRange' : 'range'](attribute, left, right),
  ),
  selectionRoute('fulltext', (collection, body) => collection.fulltext(body.attribute, body.query)),
  selectionRoute('near', (collection, body) => collection.near(body.latitude, body.longitude)),
  selectionRoute('within', (collection, body) =>
    collection.within(body.latitude, body.longitude, body.radius),
  ),
  selectionRoute('within-rectangle', (collection, body) =>
    collection.withinRectangle(body.latitude1, body.longitude1, body.latitude2, body.longitude2),
  ),
  resultRoute('any', (collection) => ({ document: collection.any() })),
  resultRoute('first-example', firstExample),
  resultRoute('lookup-by-keys', (collection, body) => collection.documents(body.keys)),
  resultRoute('remove-by-keys', (collection, body) => collection.removeByKeys(body.keys, body.options)),
  resultRoute('remove-by-example', (collection, body) => ({
    deleted: collection.removeByExample(exampleIn(body), writeOptionsIn(body)),
  })),
  resultRoute('replace-by-example', (collection, body) => ({
    replaced: collection.replaceByExample(exampleIn(body), body.newValue, writeOptionsIn(body)),
  })),
  resultRoute('update-by-example', (collection, body) => ({
    updated: collection.updateByExample(exampleIn(body), body.newValue, writeOptionsIn(body)),
  })),
]
