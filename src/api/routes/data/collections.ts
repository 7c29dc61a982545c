import { STATUS_LOADED, type Collection } from '../../../backend/collection.js'
import type { HttpResponse } from '../../../http/message.js'
import { json, success } from '../../../http/responses.js'
import { arangoError } from '../../../values/errors.js'
import type { Value } from '../../../values/value.js'
import type { ApiRequest } from '../../request.js'
import { route, type Access, type Handler, type Method, type Route } from '../../route.js'
import { inStreamTransaction } from '../../stream-transaction.js'
import { collectionOf } from './collection-of.js'

const summaryOf = (collection: Collection): object => ({ ...collection.info(), status: STATUS_LOADED })

const propertiesOf = (collection: Collection): object => ({
  ...summaryOf(collection),
  statusString: 'loaded',
  ...collection.properties(),
})

function nameOf(name: Value | undefined): string {
  if (typeof name !== 'string') throw arangoError('ARANGO_ILLEGAL_NAME', "'name' must be a string")
  return name
}

function list(request: ApiRequest): HttpResponse {
  const withSystem = !request.flag('excludeSystem')
  const collections = request.db
    .collections()
    .filter((collection) => withSystem || !collection.info().isSystem)
  return success({ result: collections.map(summaryOf) })
}

function create(request: ApiRequest): HttpResponse {
  const { name, ...properties } = request.object()
  return success(propertiesOf(request.db.createCollection(nameOf(name), properties)))
}

type Action = (collection: Collection, request: ApiRequest) => object

const answering =
  (action: Action): Handler =>
  (request) =>
    success(action(collectionOf(request), request), 200, {
      location: `/_db/${encodeURIComponent(request.http.database)}${request.http.rawPath}`,
    })

const collectionRoute = (method: Method, suffix: string, action: Action, access?: Access): Route =>
  route(method, `/_api/collection/:collection${suffix}`, answering(action), access)

const count: Action = (collection) => ({ ...propertiesOf(collection), count: collection.count() })

const truncate: Action = (collection, request) => {
  collection.truncate({ waitForSync: request.flag('waitForSync') })
  return summaryOf(collection)
}

const figures: Action = (collection, request) => ({
  ...count(collection, request),
  figures: collection.figures(request.flag('details')),
})

const checksum: Action = (collection, request) => ({
  ...summaryOf(collection),
  checksum: collection.checksum({
    withRevisions: request.flag('withRevisions'),
    withData: request.flag('withData'),
  }),
  revision: collection.revision(),
})

const changeProperties: Action = (collection, request) => {
  collection.changeProperties(request.object())
  return propertiesOf(collection)
}

const rename: Action = (collection, request) => {
  const name = nameOf(request.object().name)
  collection.rename(name)
  return summaryOf(request.db.collection(name))
}

const drop: Action = (collection, request) => {
  const { id } = collection.info()
  collection.drop({ isSystem: request.flag('isSystem') })
  return { id }
}

const load: Action = (collection, request) => ({
  ...summaryOf(collection),
  ...(request.object().count !== false && { count: collection.count() }),
})

export const collectionRoutes: Route[] = [
  route('GET', '/_api/key-generators', () =>
    json({ keyGenerators: ['traditional', 'autoincrement', 'uuid', 'padded'] }),
  ),
  route('GET', '/_api/collection', list),
  route('POST', '/_api/collection', create, 'administer'),
  route('GET', '/_api/collection/:collection/count', inStreamTransaction(answering(count))),
  route('PUT', '/_api/collection/:collection/truncate', inStreamTransaction(answering(truncate))),
  collectionRoute('GET', '', summaryOf),
  collectionRoute('DELETE', '', drop, 'administer'),
  collectionRoute('GET', '/properties', propertiesOf),
  collectionRoute('PUT', '/properties', changeProperties, 'administer'),
  collectionRoute('PUT', '/rename', rename, 'administer'),
  collectionRoute('GET', '/figures', figures),
  collectionRoute('GET', '/checksum', checksum),
  collectionRoute('GET', '/revision', (collection) => ({
    ...propertiesOf(collection),
    revision: collection.revision(),
  })),
  // These ask for upkeep that the stores never need, so they only report.
  collectionRoute('PUT', '/load', load),
  collectionRoute('PUT', '/unload', summaryOf),
  collectionRoute('PUT', '/compact', summaryOf),
  collectionRoute('PUT', '/loadIndexesIntoMemory', () => ({ result: true })),
  collectionRoute('PUT', '/recalculateCount', (collection) => ({ result: true, count: collection.count() })),
]
