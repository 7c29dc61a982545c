import { type Collection, type WriteOptions, type WriteResult } from '../../backend/collection.js'
import type { Database } from '../../backend/database.js'
import {
  assertEdgeAllowed,
  vertexCollectionsOf,
  type EdgeDefinition,
  type GraphElementKind,
  type GraphElements,
  type GraphInfo,
  type GraphWriteOptions,
} from '../../backend/graphs.js'
import { resultOf } from '../../backend/write-outcome.js'
import { arangoError } from '../../values/errors.js'
import { collectionOfId } from '../../values/names.js'
import { isObject, type Document } from '../../values/value.js'
import { definitionOf } from './definitions.js'

/** The documents of one collection, written so that the graphs stay whole. */
export class StoredElements implements GraphElements {
  readonly #collection: Collection
  /** Undefined for vertices. */
  readonly #definition: EdgeDefinition | undefined

  constructor(
    private readonly database: Database,
    private readonly graph: GraphInfo,
    private readonly allGraphs: readonly GraphInfo[],
    kind: GraphElementKind,
    private readonly name: string,
  ) {
    this.#collection = database.collection(name)
    this.#definition = kind === 'edge' ? definitionOf(graph, name) : undefined
    if (kind === 'edge' && !this.#definition) {
      throw arangoError(
        'GRAPH_EDGE_COLLECTION_NOT_USED',
        `graph '${graph.name}' has no edge collection '${name}'`,
      )
    }
    if (kind === 'vertex' && !vertexCollectionsOf(graph).includes(name)) {
      const message = `graph '${graph.name}' has no vertex collection '${name}'`
      throw arangoError('GRAPH_COLLECTION_NOT_PART_OF_THE_GRAPH', message, { status: 404 })
    }
  }

  read(key: string): string {
    const [text] = this.#collection.read([key])
    if (text === undefined) throw arangoError('ARANGO_DOCUMENT_NOT_FOUND')
    return text
  }

  insert(document: unknown, options: GraphWriteOptions = {}): WriteResult {
    return this.#write(document, (given) => resultOf(this.#collection.insert([given], writeOptions(options))))
  }

  update(key: string, patch: unknown, options: GraphWriteOptions = {}): WriteResult {
    return this.#write(
      patch,
      (given) => resultOf(this.#collection.update([addressed(given, key, options)], writeOptions(options))),
      key,
    )
  }

  replace(key: string, document: unknown, options: GraphWriteOptions = {}): WriteResult {
    return this.#write(document, (given) =>
      resultOf(this.#collection.replace([addressed(given, key, options)], writeOptions(options))),
    )
  }

  remove(key: string, options: GraphWriteOptions = {}): WriteResult {
    const dependents = this.#dependentCollections()
    const removeAll = (): WriteResult => {
      const result = resultOf(this.#collection.remove([addressed({}, key, options)], writeOptions(options)))
      // Edges may point at edges, so each removal can leave more of them dangling.
      const removed = [{ name: this.name, ids: [result._id] }]
      for (const { name, ids } of removed) {
        for (const edgeName of dependents.get(name) ?? []) {
          const edges = this.database.collection(edgeName)
          const dangling = [
            ...new Set(edges.edges(ids, 'any').map((text) => (JSON.parse(text) as Document)._id)),
          ]
          if (dangling.length === 0) continue
          for (const outcome of edges.remove(dangling, { waitForSync: options.waitForSync }))
            resultOf([outcome])
          removed.push({ name: edgeName, ids: dangling })
        }
      }
      return result
    }
    // A new edge to the document would not meet this write at any row, so its writers must be kept out.
    const isRepeatable = dependents.get(this.name)?.length === 0
    return this.database.transactions.atomically([...dependents.keys()], removeAll, { isRepeatable })
  }

  /** For each collection that a removal can reach, the edge collections that may point into it. */
  #dependentCollections(): Map<string, string[]> {
    const definitions = this.allGraphs.flatMap(({ edgeDefinitions }) => edgeDefinitions)
    const reached = new Set([this.name])
    const dependents = new Map<string, string[]>()
    for (const name of reached) {
      const pointing = definitions
        .filter(({ from, to }) => from.includes(name) || to.includes(name))
        .map(({ collection }) => collection)
        .filter((collection) => this.database.findCollection(collection))
      dependents.set(name, [...new Set(pointing)])
      for (const collection of pointing) reached.add(collection)
    }
    return dependents
  }

  /** The check shares the write's transaction, so that no vertex can vanish between them. */
  #write(document: unknown, write: (given: object) => WriteResult, patchedKey?: string): WriteResult {
    if (!isObject(document))
      throw arangoError('ARANGO_DOCUMENT_TYPE_INVALID', 'a vertex or edge must be an object')
    const definition = this.#definition
    if (!definition) return write(document)
    const checkAndWrite = (): WriteResult => {
      if (patchedKey === undefined) {
        this.#checkEnds(definition, document)
      } else if ('_from' in document || '_to' in document) {
        this.#checkEnds(definition, { ...(JSON.parse(this.read(patchedKey)) as Document), ...document })
      }
      return write(document)
    }
    return this.database.transactions.atomically([this.name], checkAndWrite, { isRepeatable: true })
  }

  #checkEnds(definition: EdgeDefinition, { _from, _to }: Record<string, unknown>): void {
    const isId = (value: unknown): value is string => typeof value === 'string' && value.indexOf('/') > 0
    if (!isId(_from) || !isId(_to)) {
      throw arangoError('ARANGO_INVALID_EDGE_ATTRIBUTE', 'an edge needs _from and _to, each a document id')
    }
    const ends = [_from, _to]
    const foreign = ends.map(collectionOfId).find((name) => !vertexCollectionsOf(this.graph).includes(name))
    if (foreign !== undefined) {
      throw arangoError(
        'GRAPH_REFERENCED_VERTEX_COLLECTION_NOT_PART_OF_THE_GRAPH',
        `the edge refers to collection '${foreign}', which is not part of graph '${this.graph.name}'`,
      )
    }
    assertEdgeAllowed(definition, _from, _to)
    for (const id of ends) {
      const name = collectionOfId(id)
      const [vertex] = this.database.collection(name).read([id.slice(name.length + 1)])
      if (vertex === undefined) throw arangoError('ARANGO_DOCUMENT_NOT_FOUND', `vertex '${id}' not found`)
    }
  }
}

function addressed(document: object, key: string, { rev }: GraphWriteOptions): object {
  return { ...document, _key: key, ...(rev === undefined ? {} : { _rev: rev }) }
}

const writeOptions = ({ rev, ...options }: GraphWriteOptions): WriteOptions => ({
  ...options,
  ignoreRevs: rev === undefined,
})
