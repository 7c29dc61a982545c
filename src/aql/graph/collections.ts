import { edgeCollectionsOf, vertexCollectionsOf } from '../../backend/graphs.js'
import { collectionNotFound } from '../../backend/refusals.js'
import { arangoError } from '../../values/errors.js'
import type { Catalog } from '../data-source.js'
import type { DirectedCollection, Direction, SearchOptions } from './search.js'

export interface SearchedCollections {
  readonly edgeCollections: DirectedCollection[]
  /** Those known before the search runs. Edges may lead to others. */
  readonly vertexCollections: string[]
}

/** The collections of `GRAPH name`, narrowed by the options. */
export function resolveNamedGraph(
  catalog: Catalog,
  name: string,
  direction: Direction,
  options: SearchOptions,
): SearchedCollections {
  const graph = catalog.graph(name)
  if (!graph) throw arangoError('GRAPH_NOT_FOUND', `graph '${name}' not found`)
  if (graph.edgeDefinitions.length === 0)
    throw arangoError('GRAPH_EMPTY', `graph '${name}' has no edge collection`)

  const { edgeCollections, vertexCollections } = resolveEdgeCollections(
    catalog,
    edgeCollectionsOf(graph).map((edgeName) => ({ name: edgeName, direction })),
    options,
  )
  return {
    edgeCollections,
    vertexCollections: vertexCollections.length > 0 ? vertexCollections : vertexCollectionsOf(graph),
  }
}

/** The collections that a query lists, each once and narrowed by the options. */
export function resolveEdgeCollections(
  catalog: Catalog,
  listed: readonly DirectedCollection[],
  options: Pick<SearchOptions, 'edgeCollections' | 'vertexCollections'>,
): SearchedCollections {
  const byName = new Map<string, DirectedCollection>()
  for (const entry of listed) {
    if (!isEdgeCollection(catalog, entry.name)) {
      throw arangoError('ARANGO_COLLECTION_TYPE_INVALID', `'${entry.name}' is not an edge collection`)
    }
    if ((byName.get(entry.name) ?? entry).direction !== entry.direction) {
      throw arangoError(
        'ARANGO_COLLECTION_TYPE_INVALID',
        `conflicting directions for edge collection '${entry.name}'`,
      )
    }
    byName.set(entry.name, entry)
  }
  for (const name of [...options.edgeCollections, ...options.vertexCollections])
    isEdgeCollection(catalog, name)

  const isAllowed = ({ name }: DirectedCollection): boolean =>
    options.edgeCollections.length === 0 || options.edgeCollections.includes(name)
  return {
    edgeCollections: [...byName.values()].filter(isAllowed),
    vertexCollections: [...options.vertexCollections],
  }
}

/** Throws when there is no such collection. */
function isEdgeCollection(catalog: Catalog, name: string): boolean {
  const shape = catalog.collection(name)
  if (!shape) throw collectionNotFound(name)
  return shape.isEdge
}
