import {
  connectedCollectionsOf,
  vertexCollectionsOf,
  type EdgeDefinition,
  type GraphInfo,
} from '../../backend/graphs.js'
import { arangoError, notImplemented } from '../../values/errors.js'
import { isDocumentKey } from '../../values/names.js'
import { isObject, type Document, type Value, type ValueObject } from '../../values/value.js'

/** A graph without what the database adds when it stores one. */
export type GraphShape = Pick<GraphInfo, 'name' | 'edgeDefinitions' | 'orphanCollections'>

const isNameList = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((name) => typeof name === 'string')

const sortedSet = (names: readonly string[]): string[] => [...new Set(names)].sort()

const isEdgeDefinition = (value: unknown): value is EdgeDefinition =>
  isObject(value) && typeof value.collection === 'string' && isNameList(value.from) && isNameList(value.to)

export function readEdgeDefinition(given: unknown): EdgeDefinition {
  if (!isEdgeDefinition(given) || given.from.length === 0 || given.to.length === 0) {
    throw arangoError(
      'GRAPH_CREATE_MALFORMED_EDGE_DEFINITION',
      'an edge definition needs a collection name, and from and to as non-empty arrays of collection names',
    )
  }
  return { collection: given.collection, from: sortedSet(given.from), to: sortedSet(given.to) }
}

/** Reads the body of `POST /_api/gharial`. */
export function readGraph({ name, edgeDefinitions, orphanCollections, isSmart }: ValueObject): GraphShape {
  if (typeof name !== 'string' || name === '') throw arangoError('GRAPH_CREATE_MISSING_NAME')
  if (!isDocumentKey(name))
    throw arangoError('ARANGO_DOCUMENT_KEY_BAD', `${JSON.stringify(name)} is not a valid graph name`)
  if (isSmart === true) throw notImplemented('SmartGraphs and EnterpriseGraphs')
  const definitions = edgeDefinitions ?? []
  if (!Array.isArray(definitions)) {
    throw arangoError('GRAPH_CREATE_MALFORMED_EDGE_DEFINITION', 'edgeDefinitions must be an array')
  }
  const orphans = orphanCollections ?? []
  if (!isNameList(orphans)) throw arangoError('GRAPH_CREATE_MALFORMED_ORPHAN_LIST')
  return withEdgeDefinitions(
    { name, edgeDefinitions: [], orphanCollections: orphans },
    definitions.map(readEdgeDefinition),
  )
}

/** The graph with other edge definitions. It keeps its vertex collections, as orphans if need be. */
export function withEdgeDefinitions(graph: GraphShape, definitions: readonly EdgeDefinition[]): GraphShape {
  const names = definitions.map(({ collection }) => collection)
  const repeated = names.find((name, position) => names.indexOf(name) !== position)
  if (repeated !== undefined) {
    throw arangoError(
      'GRAPH_COLLECTION_MULTI_USE',
      `graph '${graph.name}' has two edge definitions for '${repeated}'`,
    )
  }
  const connected = connectedCollectionsOf(definitions)
  return {
    name: graph.name,
    edgeDefinitions: definitions.toSorted((a, b) => (a.collection < b.collection ? -1 : 1)),
    orphanCollections: vertexCollectionsOf(graph).filter((name) => !connected.includes(name)),
  }
}

export const definitionOf = (graph: GraphShape, edgeCollection: string): EdgeDefinition | undefined =>
  graph.edgeDefinitions.find(({ collection }) => collection === edgeCollection)

export const usesCollection = (graph: GraphShape, name: string): boolean =>
  definitionOf(graph, name) !== undefined || vertexCollectionsOf(graph).includes(name)

/** All graphs that share an edge collection must define it alike. */
export function assertAgreement(graph: GraphShape, others: readonly GraphShape[]): void {
  const ends = ({ from, to }: EdgeDefinition): string => JSON.stringify([sortedSet(from), sortedSet(to)])
  for (const definition of graph.edgeDefinitions) {
    const rival = others.find(
      (other) => ends(definitionOf(other, definition.collection) ?? definition) !== ends(definition),
    )
    if (rival) {
      throw arangoError(
        'GRAPH_COLLECTION_USE_IN_MULTI_GRAPHS',
        `graph '${rival.name}' already defines the edge collection '${definition.collection}' differently`,
      )
    }
  }
}

export function withRenamedCollection(graph: GraphShape, oldName: string, newName: string): GraphShape {
  const rename = (name: string): string => (name === oldName ? newName : name)
  return {
    name: graph.name,
    edgeDefinitions: graph.edgeDefinitions.map(({ collection, from, to }) => ({
      collection: rename(collection),
      from: sortedSet(from.map(rename)),
      to: sortedSet(to.map(rename)),
    })),
    orphanCollections: sortedSet(graph.orphanCollections.map(rename)),
  }
}

/** Anyone with the right can write to `_graphs`, and one odd document must not break the other graphs. */
export function graphOfDocument({
  _key,
  _id,
  _rev,
  edgeDefinitions,
  orphanCollections,
}: Document): GraphInfo {
  const entries = (list: Value | undefined): Value[] => (Array.isArray(list) ? list : [])
  return {
    _key,
    _id,
    _rev,
    name: _key,
    edgeDefinitions: entries(edgeDefinitions).filter(isEdgeDefinition),
    orphanCollections: entries(orphanCollections).filter((name) => typeof name === 'string'),
  }
}
