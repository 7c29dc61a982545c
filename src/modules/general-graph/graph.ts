import {
  connectedCollectionsOf,
  edgeCollectionsOf,
  vertexCollectionsOf,
  type EdgeDefinition,
  type GraphElementKind,
  type GraphInfo,
  type Graphs,
} from '../../backend/graphs.js'
import { arangoError } from '../../values/errors.js'
import { setAttribute } from '../../values/value.js'
import { expectText } from '../arguments.js'
import { currentDatabase } from '../scope.js'
import { GraphAnalyses } from './analyses.js'
import { GraphCollection } from './collections.js'

export const graphs = (): Graphs => currentDatabase().graphs

/** The graph object of `@arangodb/general-graph`. Each of its collections is a property. */
export class GeneralGraph extends GraphAnalyses {
  constructor(info: GraphInfo) {
    super(info.name)
    this.#bind(info)
  }

  get __edgeDefinitions(): EdgeDefinition[] {
    return structuredClone(this.#info().edgeDefinitions)
  }

  get __orphanCollections(): string[] {
    return this._orphanCollections()
  }

  _orphanCollections(): string[] {
    return [...this.#info().orphanCollections]
  }

  _edgeCollections(): GraphCollection[] {
    return this.#open(edgeCollectionsOf(this.#info()), 'edge')
  }

  _vertexCollections(excludeOrphans?: unknown): GraphCollection[] {
    const info = this.#info()
    return this.#open(
      excludeOrphans ? connectedCollectionsOf(info.edgeDefinitions) : vertexCollectionsOf(info),
      'vertex',
    )
  }

  _getEdgeCollectionByName(name: unknown): GraphCollection {
    const found = this._edgeCollections().find((collection) => collection.name() === name)
    if (found) return found
    throw arangoError('GRAPH_EDGE_COL_DOES_NOT_EXIST', `the graph has no edge collection '${String(name)}'`)
  }

  _getVertexCollectionByName(name: unknown): GraphCollection {
    const found = this._vertexCollections().find((collection) => collection.name() === name)
    if (found) return found
    throw arangoError(
      'GRAPH_VERTEX_COL_DOES_NOT_EXIST',
      `the graph has no vertex collection '${String(name)}'`,
    )
  }

  _extendEdgeDefinitions(definition: unknown): void {
    this.#bind(graphs().addEdgeDefinition(this.__name, definition))
  }

  _editEdgeDefinitions(definition: unknown): void {
    this.#bind(graphs().replaceEdgeDefinition(this.__name, definition))
  }

  _deleteEdgeDefinition(collection: unknown, dropCollection?: unknown): void {
    const name = expectText(collection, 'the collection name')
    this.#bind(graphs().removeEdgeDefinition(this.__name, name, { dropCollections: Boolean(dropCollection) }))
  }

  _addVertexCollection(collection: unknown, createCollection: unknown = true): void {
    const name = expectText(collection, 'the collection name')
    if (createCollection === false && !currentDatabase().findCollection(name)) {
      throw arangoError('GRAPH_VERTEX_COL_DOES_NOT_EXIST', `there is no collection '${name}'`)
    }
    this.#bind(graphs().addVertexCollection(this.__name, name))
  }

  _removeVertexCollection(collection: unknown, dropCollection?: unknown): void {
    const name = expectText(collection, 'the collection name')
    this.#bind(
      graphs().removeVertexCollection(this.__name, name, { dropCollections: Boolean(dropCollection) }),
    )
  }

  override toString(): string {
    return `[GeneralGraph "${this.__name}"]`
  }

  #info(): GraphInfo {
    return graphs().get(this.__name)
  }

  #open(names: string[], kind: GraphElementKind): GraphCollection[] {
    const database = currentDatabase()
    return names
      .flatMap((name) => database.findCollection(name) ?? [])
      .map((collection) => new GraphCollection(collection, this.__name, kind))
  }

  #bind(info: GraphInfo): void {
    const properties = this as unknown as Record<string, GraphCollection>
    for (const name of Object.keys(properties)) delete properties[name]
    const edgeNames = edgeCollectionsOf(info)
    const vertexNames = vertexCollectionsOf(info).filter((name) => !edgeNames.includes(name))
    for (const collection of [...this.#open(edgeNames, 'edge'), ...this.#open(vertexNames, 'vertex')]) {
      setAttribute(properties, collection.name(), collection)
    }
  }
}
