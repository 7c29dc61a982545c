import { DOCUMENT_COLLECTION, EDGE_COLLECTION, type Collection } from '../../backend/collection.js'
import { findOrCreateCollection, type Database } from '../../backend/database.js'
import {
  connectedCollectionsOf,
  edgeCollectionsOf,
  vertexCollectionsOf,
  type GraphChangeOptions,
  type GraphElementKind,
  type GraphElements,
  type GraphInfo,
  type Graphs,
} from '../../backend/graphs.js'
import { GRAPHS } from '../../backend/system-collections.js'
import { resultOf } from '../../backend/write-outcome.js'
import { arangoError, errorText } from '../../values/errors.js'
import { isCollectionName } from '../../values/names.js'
import type { ValueObject } from '../../values/value.js'
import { cacheOfCollection } from '../collection-cache.js'
import {
  assertAgreement,
  definitionOf,
  graphOfDocument,
  readEdgeDefinition,
  readGraph,
  usesCollection,
  withEdgeDefinitions,
  withRenamedCollection,
  type GraphShape,
} from './definitions.js'
import { StoredElements } from './elements.js'

/** The named graphs of a database. Those it returns are shared and must not be changed. */
export class NamedGraphs implements Graphs {
  readonly #byName: () => ReadonlyMap<string, GraphInfo>

  constructor(private readonly database: Database) {
    this.#byName = cacheOfCollection(
      database,
      GRAPHS,
      (documents) => new Map(documents.map((document) => [document._key, graphOfDocument(document)])),
    )
  }

  list(): GraphInfo[] {
    return [...this.#byName().values()]
  }

  find(name: string): GraphInfo | undefined {
    return this.#byName().get(name)
  }

  get(name: string): GraphInfo {
    const graph = this.find(name)
    if (!graph) throw arangoError('GRAPH_NOT_FOUND', errorText('GRAPH_NOT_FOUND', name))
    return graph
  }

  create(definition: ValueObject, options: GraphChangeOptions = {}): GraphInfo {
    const graph = readGraph(definition)
    return this.#change(graph.name, options, () => {
      if (this.find(graph.name)) throw arangoError('GRAPH_DUPLICATE', `graph '${graph.name}' already exists`)
      assertAgreement(graph, this.list())
      return [graph]
    })
  }

  drop(name: string, { waitForSync, dropCollections }: GraphChangeOptions = {}): void {
    const graph = this.get(name)
    resultOf(this.#stored().remove([name], { waitForSync }))
    if (dropCollections) this.#dropUnused([...edgeCollectionsOf(graph), ...vertexCollectionsOf(graph)])
  }

  addVertexCollection(name: string, collection: string, options: GraphChangeOptions = {}): GraphInfo {
    return this.#change(name, options, () => {
      const graph = this.get(name)
      if (this.database.findCollection(collection)?.info().type === EDGE_COLLECTION) {
        throw arangoError('GRAPH_WRONG_COLLECTION_TYPE_VERTEX', `'${collection}' is an edge collection`)
      }
      if (connectedCollectionsOf(graph.edgeDefinitions).includes(collection)) {
        throw arangoError(
          'GRAPH_COLLECTION_USED_IN_EDGE_DEF',
          `an edge definition already uses '${collection}'`,
        )
      }
      if (graph.orphanCollections.includes(collection)) {
        throw arangoError(
          'GRAPH_COLLECTION_USED_IN_ORPHANS',
          `'${collection}' is already an orphan collection`,
        )
      }
      return [{ ...graph, orphanCollections: [...graph.orphanCollections, collection].sort() }]
    })
  }

  removeVertexCollection(name: string, collection: string, options: GraphChangeOptions = {}): GraphInfo {
    const changed = this.#change(name, options, () => {
      const graph = this.get(name)
      if (!graph.orphanCollections.includes(collection)) {
        throw this.database.findCollection(collection)
          ? arangoError(
              'GRAPH_NOT_IN_ORPHAN_COLLECTION',
              `'${collection}' is not an orphan collection of the graph`,
            )
          : arangoError(
              'GRAPH_VERTEX_COL_DOES_NOT_EXIST',
              `the graph has no vertex collection '${collection}'`,
            )
      }
      return [
        { ...graph, orphanCollections: graph.orphanCollections.filter((orphan) => orphan !== collection) },
      ]
    })
    if (options.dropCollections) this.#dropUnused([collection])
    return changed
  }

  addEdgeDefinition(name: string, given: unknown, options: GraphChangeOptions = {}): GraphInfo {
    return this.#change(name, options, () => {
      const graph = this.get(name)
      const extended = withEdgeDefinitions(graph, [...graph.edgeDefinitions, readEdgeDefinition(given)])
      assertAgreement(extended, this.list())
      return [extended]
    })
  }

  replaceEdgeDefinition(name: string, given: unknown, options: GraphChangeOptions = {}): GraphInfo {
    const definition = readEdgeDefinition(given)
    return this.#change(name, options, () => {
      this.#assertDefines(name, definition.collection)
      return this.list()
        .filter((graph) => definitionOf(graph, definition.collection))
        .map((graph) =>
          withEdgeDefinitions(graph, [...definitionsWithout(graph, definition.collection), definition]),
        )
    })
  }

  removeEdgeDefinition(name: string, collection: string, options: GraphChangeOptions = {}): GraphInfo {
    const changed = this.#change(name, options, () => {
      this.#assertDefines(name, collection)
      const graph = this.get(name)
      return [withEdgeDefinitions(graph, definitionsWithout(graph, collection))]
    })
    if (options.dropCollections) this.#dropUnused([collection])
    return changed
  }

  elements(name: string, kind: GraphElementKind, collection: string): GraphElements {
    return new StoredElements(this.database, this.get(name), this.list(), kind, collection)
  }

  /** Called after a collection was renamed. */
  renameCollection(oldName: string, newName: string): void {
    const affected = (): GraphInfo[] => this.list().filter((graph) => usesCollection(graph, oldName))
    if (affected().length === 0) return
    this.#save({}, () => affected().map((graph) => withRenamedCollection(graph, oldName, newName)))
  }

  /** Called before a collection is dropped. */
  assertDroppable(collection: string): void {
    const graph = this.list().find((candidate) => usesCollection(candidate, collection))
    if (!graph) return
    throw arangoError(
      'GRAPH_MUST_NOT_DROP_COLLECTION',
      `collection '${collection}' is part of graph '${graph.name}'; remove it from the graph or drop the graph first`,
    )
  }

  #stored(): Collection {
    return this.database.collection(GRAPHS)
  }

  #assertDefines(name: string, collection: string): void {
    if (definitionOf(this.get(name), collection)) return
    throw arangoError(
      'GRAPH_EDGE_COLLECTION_NOT_USED',
      `graph '${name}' has no edge collection '${collection}'`,
    )
  }

  /**
   * Collections cannot be created inside a transaction. So `plan` runs once to learn which are needed, and
   * again under the write lock, where no other change can come between its checks and the write.
   */
  #change(name: string, options: GraphChangeOptions, plan: () => GraphShape[]): GraphInfo {
    for (const graph of plan()) this.#createCollections(graph, options)
    this.#save(options, plan)
    return this.get(name)
  }

  #save({ waitForSync }: GraphChangeOptions, plan: () => GraphShape[]): void {
    this.database.transactions.atomically([GRAPHS], () => {
      for (const { name, edgeDefinitions, orphanCollections } of plan()) {
        const document = { _key: name, edgeDefinitions, orphanCollections }
        resultOf(this.#stored().insert([document], { overwriteMode: 'update', waitForSync }))
      }
    })
  }

  #createCollections(graph: GraphShape, { waitForSync = false }: GraphChangeOptions): void {
    const edgeNames = edgeCollectionsOf(graph)
    const misfit = edgeNames.find(
      (name) => this.database.findCollection(name)?.info().type === DOCUMENT_COLLECTION,
    )
    if (misfit !== undefined) {
      throw arangoError(
        'GRAPH_EDGE_DEFINITION_IS_DOCUMENT',
        `'${misfit}' exists and is not an edge collection`,
      )
    }
    const names = new Set([...edgeNames, ...vertexCollectionsOf(graph)])
    const missing = [...names].filter((name) => !this.database.findCollection(name))
    const illegal = missing.find((name) => !isCollectionName(name))
    if (illegal !== undefined)
      throw arangoError('ARANGO_ILLEGAL_NAME', `${JSON.stringify(illegal)} is not a valid collection name`)
    for (const name of missing) {
      const type = edgeNames.includes(name) ? EDGE_COLLECTION : DOCUMENT_COLLECTION
      findOrCreateCollection(this.database, name, { type, waitForSync })
    }
  }

  #dropUnused(names: readonly string[]): void {
    for (const name of names) {
      if (!this.list().some((graph) => usesCollection(graph, name)))
        this.database.findCollection(name)?.drop()
    }
  }
}

const definitionsWithout = (graph: GraphShape, name: string): GraphShape['edgeDefinitions'] =>
  graph.edgeDefinitions.filter(({ collection }) => collection !== name)
