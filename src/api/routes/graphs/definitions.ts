import {
  edgeCollectionsOf,
  vertexCollectionsOf,
  type GraphChangeOptions,
  type GraphInfo,
  type Graphs,
} from '../../../backend/graphs.js'
import { success } from '../../../http/responses.js'
import { arangoError } from '../../../values/errors.js'
import type { ValueObject } from '../../../values/value.js'
import type { ApiRequest } from '../../request.js'
import { route, type Method, type Route } from '../../route.js'

type Change = (graphs: Graphs, name: string, options: GraphChangeOptions, request: ApiRequest) => GraphInfo

const optionsOf = (request: ApiRequest): GraphChangeOptions => ({
  waitForSync: request.flag('waitForSync'),
  dropCollections: request.flag('dropCollections') ?? request.flag('dropCollection'),
})

const changeRoute = (method: Method, suffix: string, change: Change, statusWhenSynced = 201): Route =>
  route(
    method,
    `/_api/gharial${suffix}`,
    (request) => {
      const options = optionsOf(request)
      const graph = change(request.db.graphs, request.param('graph'), options, request)
      return success({ graph }, options.waitForSync ? statusWhenSynced : 202, { etag: graph._rev })
    },
    'administer',
  )

const readRoute = (suffix: string, show: (graph: GraphInfo) => object): Route =>
  route('GET', `/_api/gharial/:graph${suffix}`, (request) =>
    success(show(request.db.graphs.get(request.param('graph')))),
  )

function collectionIn({ collection }: ValueObject): string {
  if (typeof collection === 'string') return collection
  throw arangoError('BAD_PARAMETER', "'collection' must be a collection name")
}

function replacementIn(request: ApiRequest): ValueObject {
  const definition = request.object()
  const name = request.param('collection')
  if (typeof definition.collection !== 'string' || definition.collection === name) return definition
  throw arangoError(
    'GRAPH_EDGE_COLLECTION_NOT_USED',
    `the path names '${name}', but the definition is for '${definition.collection}'`,
  )
}

export const definitionRoutes: Route[] = [
  route('GET', '/_api/gharial', ({ db }) => success({ graphs: db.graphs.list() })),
  readRoute('', (graph) => ({ graph })),
  readRoute('/vertex', (graph) => ({ collections: vertexCollectionsOf(graph) })),
  readRoute('/edge', (graph) => ({ collections: edgeCollectionsOf(graph) })),
  changeRoute('POST', '', (graphs, _, options, request) => graphs.create(request.object(), options)),
  changeRoute('POST', '/:graph/vertex', (graphs, name, options, request) =>
    graphs.addVertexCollection(name, collectionIn(request.object()), options),
  ),
  changeRoute(
    'DELETE',
    '/:graph/vertex/:collection',
    (graphs, name, options, request) =>
      graphs.removeVertexCollection(name, request.param('collection'), options),
    200,
  ),
  changeRoute('POST', '/:graph/edge', (graphs, name, options, request) =>
    graphs.addEdgeDefinition(name, request.object(), options),
  ),
  changeRoute('PUT', '/:graph/edge/:collection', (graphs, name, options, request) =>
    graphs.replaceEdgeDefinition(name, replacementIn(request), options),
  ),
  changeRoute('DELETE', '/:graph/edge/:collection', (graphs, name, options, request) =>
    graphs.removeEdgeDefinition(name, request.param('collection'), options),
  ),
  route(
    'DELETE',
    '/_api/gharial/:graph',
    (request) => {
      request.db.graphs.drop(request.param('graph'), optionsOf(request))
      return success({ removed: true }, 202)
    },
    'administer',
  ),
]
