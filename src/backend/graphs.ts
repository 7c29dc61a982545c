import { arangoError } from '../values/errors.js'
import type { ValueObject } from '../values/value.js'
import type { WriteOptions, WriteResult } from './collection.js'

export interface EdgeDefinition extends ValueObject {
  collection: string
  from: string[]
  to: string[]
}

/** A graph as `GET /_api/gharial/{graph}` shows it. */
export interface GraphInfo extends ValueObject {
  _key: string
  _id: string
  _rev: string
  name: string
  edgeDefinitions: EdgeDefinition[]
  orphanCollections: string[]
}

export type GraphElementKind = 'vertex' | 'edge'

export interface GraphWriteOptions extends Pick<
  WriteOptions,
  'waitForSync' | 'returnNew' | 'returnOld' | 'keepNull' | 'mergeObjects'
> {
  /** The revision that the stored document must have, as in `If-Match`. */
  rev?: string | undefined
}

/** The vertices or edges of one collection, under the rules of a graph. Failures are thrown. */
export interface GraphElements {
  /** The document as JSON text. */
  read(key: string): string
  /** An edge must join existing vertices that its edge definition allows. */
  insert(document: unknown, options?: GraphWriteOptions): WriteResult
  update(key: string, patch: unknown, options?: GraphWriteOptions): WriteResult
  replace(key: string, document: unknown, options?: GraphWriteOptions): WriteResult
  /** Also removes the edges of all graphs that would be left dangling. */
  remove(key: string, options?: GraphWriteOptions): WriteResult
}

export interface GraphChangeOptions {
  waitForSync?: boolean | undefined
  /** Drops the collections that leave the graph, unless another graph uses them. */
  dropCollections?: boolean | undefined
}

/** Each method is one route of `/_api/gharial`. All but `find` throw GRAPH_NOT_FOUND. Missing collections are created. */
export interface Graphs {
  list(): GraphInfo[]
  find(name: string): GraphInfo | undefined
  get(name: string): GraphInfo
  /** `definition` is the body of `POST /_api/gharial`. */
  create(definition: ValueObject, options?: GraphChangeOptions): GraphInfo
  drop(name: string, options?: GraphChangeOptions): void
  addVertexCollection(name: string, collection: string, options?: GraphChangeOptions): GraphInfo
  removeVertexCollection(name: string, collection: string, options?: GraphChangeOptions): GraphInfo
  addEdgeDefinition(name: string, definition: unknown, options?: GraphChangeOptions): GraphInfo
  /** Changes the definition in every graph that has it. */
  replaceEdgeDefinition(name: string, definition: unknown, options?: GraphChangeOptions): GraphInfo
  removeEdgeDefinition(name: string, collection: string, options?: GraphChangeOptions): GraphInfo
  elements(name: string, kind: GraphElementKind, collection: string): GraphElements
}

export const edgeCollectionsOf = (graph: Pick<GraphInfo, 'edgeDefinitions'>): string[] =>
  graph.edgeDefinitions.map(({ collection }) => collection).sort()

/** The vertex collections that edge definitions name. */
export const connectedCollectionsOf = (definitions: readonly EdgeDefinition[]): string[] =>
  [...new Set(definitions.flatMap(({ from, to }) => [...from, ...to]))].sort()

export const vertexCollectionsOf = (
  graph: Pick<GraphInfo, 'edgeDefinitions' | 'orphanCollections'>,
): string[] =>
  [...new Set([...connectedCollectionsOf(graph.edgeDefinitions), ...graph.orphanCollections])].sort()

/** Throws unless the definition allows an edge between the two document ids. */
export function assertEdgeAllowed(
  { collection, from, to }: EdgeDefinition,
  fromId: string,
  toId: string,
): void {
  const isIn = (names: string[], id: string): boolean => names.some((name) => id.startsWith(`${name}/`))
  if (isIn(from, fromId) && isIn(to, toId)) return
  throw arangoError(
    'GRAPH_INVALID_EDGE',
    `invalid edge from ${fromId} to ${toId}: '${collection}' leads from ${from.join(', ')} to ${to.join(', ')}`,
  )
}
