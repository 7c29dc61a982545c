import { notImplemented } from '../../values/errors.js'
import type { Value } from '../../values/value.js'
import type { GraphContext, GraphRow, GraphSearch, PathSearchKind, TraversalConditions } from './search.js'

export { resolveEdgeCollections, resolveNamedGraph, type SearchedCollections } from './collections.js'
export { readSearchOptions } from './options.js'
export type * from './search.js'

export function traverse(
  _context: GraphContext,
  _search: GraphSearch,
  _start: Value,
  _conditions?: TraversalConditions,
): IterableIterator<GraphRow> {
  throw notImplemented('traversals')
}

export function searchPaths(
  _context: GraphContext,
  kind: PathSearchKind,
  _search: GraphSearch,
  _start: Value,
  _target: Value,
): IterableIterator<GraphRow> {
  throw notImplemented(kind)
}
