import type { Document } from '../../values/value.js'
import type { Datasource } from './datasource.js'

export interface Path {
  edges: Document[]
  vertices: Document[]
}

export interface Connection {
  edge: Document
  vertex: Document
}

/** What a traversal's visitor writes to. Its shape is the visitor's business. */
export interface Result {
  visited?: { vertices?: Document[]; paths?: Path[] }
  count?: number
}

export type Visitor = (
  config: Config,
  result: Result | undefined,
  vertex: Document,
  path: Path,
  connected?: Connection[],
) => void

/** Gives nothing, `'exclude'`, `'prune'`, or both in an array. */
export type Filter = (config: Config, vertex: Document, path: Path) => unknown

export type Expander = (config: Config, vertex: Document, path: Path) => Connection[]

export type Uniqueness = 'none' | 'path' | 'global'

/** The argument of `new Traverser`. Each callback gets it back, with whatever else its author put in. */
export interface Config {
  datasource: Datasource
  expander: Expander
  visitor: Visitor
  filter: Filter | Filter[]
  expandFilter?: (config: Config, vertex: Document, edge: Document, path: Path) => unknown
  sort?: (left: Document, right: Document) => number
  labels?: unknown
  strategy: 'depthfirst' | 'breadthfirst'
  order: 'preorder' | 'postorder' | 'preorder-expander'
  itemOrder: 'forward' | 'backward'
  uniqueness: Record<'vertices' | 'edges', Uniqueness>
  minDepth: number
  /** 0 is no limit. */
  maxDepth: number
  maxIterations: number
}
