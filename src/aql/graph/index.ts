import type { Value } from '../../values/value.js'
import { vertexIdOf } from './reader.js'
import type { GraphContext, GraphRow, GraphSearch, TraversalConditions } from './search.js'
import { Traversal } from './traversal.js'

export { resolveEdgeCollections, resolveNamedGraph, type SearchedCollections } from './collections.js'
export { readSearchOptions } from './options.js'
export { searchPaths } from './path-search.js'
export type * from './search.js'

/** The rows of a traversal, computed as they are taken. */
export function traverse(
  context: GraphContext,
  search: GraphSearch,
  start: Value,
  conditions?: TraversalConditions,
): IterableIterator<GraphRow> {
  const id = vertexIdOf(context, start)
  return id === undefined ? [].values() : new Traversal(context, search, conditions).from(id)
}
