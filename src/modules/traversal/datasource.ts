import type { EdgeDirection } from '../../backend/collection.js'
import { edgeCollectionsOf } from '../../backend/graphs.js'
import type { Document } from '../../values/value.js'
import { findById, readEdges } from '../arangodb/document-reads.js'
import { vertexIdOf } from '../arangodb/selectors.js'
import { currentDatabase } from '../scope.js'

/** Where a traversal reads its edges and vertices. Custom expanders call these methods. */
export class Datasource {
  constructor(private readonly edgeCollections: readonly string[]) {}

  getVertexId(vertex: Document): string {
    return vertex._id
  }

  getEdgeId(edge: Document): string {
    return edge._id
  }

  getLabel(edge: Document): unknown {
    return edge.$label
  }

  getOutEdges(vertex: unknown): Document[] {
    return this.#edges(vertex, 'out')
  }

  getInEdges(vertex: unknown): Document[] {
    return this.#edges(vertex, 'in')
  }

  getAllEdges(vertex: unknown): Document[] {
    return this.#edges(vertex, 'any')
  }

  /** The vertex that the edge leads into. Null, here and below, if it does not exist. */
  getInVertex(edge: Document): Document | null {
    return findById(currentDatabase(), edge._to as string)
  }

  getOutVertex(edge: Document): Document | null {
    return findById(currentDatabase(), edge._from as string)
  }

  getPeerVertex(edge: Document, vertex: unknown): Document | null {
    return edge._from === vertexIdOf(vertex) ? this.getInVertex(edge) : this.getOutVertex(edge)
  }

  #edges(vertex: unknown, direction: EdgeDirection): Document[] {
    const database = currentDatabase()
    return this.edgeCollections.flatMap((name) => readEdges(database.collection(name), vertex, direction))
  }
}

export const collectionDatasourceFactory = (collection: string | { name(): string }): Datasource =>
  new Datasource([typeof collection === 'string' ? collection : collection.name()])

export const generalGraphDatasourceFactory = (graph: string | { __name: string }): Datasource =>
  new Datasource(
    edgeCollectionsOf(currentDatabase().graphs.get(typeof graph === 'string' ? graph : graph.__name)),
  )
