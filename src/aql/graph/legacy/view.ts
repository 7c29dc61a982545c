import type { GraphView } from '../../../backend/graph-analysis/index.js'
import { edgeCollectionsOf, vertexCollectionsOf } from '../../../backend/graphs.js'
import { arangoError, errorText } from '../../../values/errors.js'
import { resolveEdgeCollections } from '../collections.js'
import { EdgeReader, VertexReader } from '../reader.js'
import type { GraphContext } from '../search.js'
import { STEP_BYTES } from '../step.js'

const UNRESTRICTED = { edgeCollections: [], vertexCollections: [] }

/** Some collections as a graph, read within the query's transaction and limits. */
export function viewOf(
  context: GraphContext,
  vertexCollections: string[],
  edgeCollections: string[],
): GraphView {
  const vertices = new VertexReader(context)
  return {
    vertexCollections,
    edgeCollections,
    *documents(collection) {
      const nextPage = context.source.open(collection).scan({})
      for (let page = nextPage(); page; page = nextPage()) {
        context.countScanned('full', page.length)
        yield* page
      }
    },
    find: (id) => vertices.find(id),
    links(names, direction) {
      const listed = names.map((name) => ({ name, direction }))
      const reader = new EdgeReader(
        context,
        resolveEdgeCollections(context.source, listed, UNRESTRICTED).edgeCollections,
      )
      return (id) => reader.linksOf([id])[0] ?? []
    },
    checkpoint(items) {
      context.checkpoint()
      context.reserve(items * STEP_BYTES)
    },
  }
}

export function viewOfGraph(context: GraphContext, name: string): GraphView {
  const graph = context.source.graph(name)
  if (!graph) throw arangoError('GRAPH_NOT_FOUND', errorText('GRAPH_NOT_FOUND', name))
  return viewOf(context, vertexCollectionsOf(graph), edgeCollectionsOf(graph))
}
