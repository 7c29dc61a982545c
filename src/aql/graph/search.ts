import type { Direction } from '../../backend/graph-analysis/view.js'
import type { Value, ValueObject } from '../../values/value.js'
import type { CallContext } from '../functions/define.js'

export type { Direction }

export interface DirectedCollection {
  readonly name: string
  readonly direction: Direction
}

export type PathSearchKind = 'SHORTEST_PATH' | 'K_SHORTEST_PATHS' | 'K_PATHS' | 'ALL_SHORTEST_PATHS'
export type SearchKind = 'TRAVERSAL' | PathSearchKind

/** What a graph search asks of the query that runs it. */
export interface GraphContext extends Pick<
  CallContext,
  'source' | 'warn' | 'checkpoint' | 'reserve' | 'countScanned'
> {
  /** Adds to the `filtered` statistic. */
  countFiltered?(paths: number): void
}

/** The `OPTIONS` of a search, checked and with their defaults. */
export interface SearchOptions {
  readonly order: 'dfs' | 'bfs' | 'weighted'
  readonly uniqueVertices: 'none' | 'path' | 'global'
  readonly uniqueEdges: 'none' | 'path'
  /** Empty means no restriction. */
  readonly edgeCollections: readonly string[]
  readonly vertexCollections: readonly string[]
  readonly weightAttribute: string | undefined
  readonly defaultWeight: number
}

/** One result. Its parts are loaded when first read, and must not be changed. */
export interface GraphRow {
  readonly vertex: Value
  readonly edge: Value
  readonly path: ValueObject
}

/** What the query reads, also in its conditions. A part that is not needed may be incomplete. */
export interface Needs {
  readonly vertex: boolean
  readonly edge: boolean
  readonly path: boolean
  /** If given, no other attributes of the vertices or edges are read, and no path. */
  readonly attributes?:
    | { readonly vertex: readonly string[] | undefined; readonly edge: readonly string[] | undefined }
    | undefined
}

export interface GraphSearch {
  /** In the order of the query, or by name for a named graph; each collection once. */
  readonly edgeCollections: readonly DirectedCollection[]
  readonly options: SearchOptions
  /** Only traversals and K_PATHS have depths. */
  readonly minDepth: number
  readonly maxDepth: number
  readonly needs: Needs
}

export interface TraversalConditions {
  /** Asked at every depth from 0. With true, the path is a result but is not continued. */
  readonly prune?: ((row: GraphRow) => boolean) | undefined
  /** With false, no path has this edge as `path.edges[position]`. */
  readonly edgeFilter?: ((edge: Value, position: number) => boolean) | undefined
  /** With false, no path has this vertex as `path.vertices[position]`. */
  readonly vertexFilter?: ((vertex: Value, position: number) => boolean) | undefined
}
