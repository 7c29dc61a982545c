import type { EdgeDefinition, GraphInfo } from '../../backend/graphs.js'
import { arangoError } from '../../values/errors.js'
import { expectArray, expectObject, expectText, optionalFlag, optionsOf } from '../arguments.js'
import { GeneralGraph, graphs } from './graph.js'

const isName = (name: unknown): name is string => typeof name === 'string' && name !== ''

function collectionNames(given: unknown, side: string): string[] {
  const names: unknown[] = [given].flat()
  if (names.length > 0 && names.every(isName)) return names
  throw arangoError(
    'GRAPH_INVALID_PARAMETER',
    `the ${side} collections of a relation must be a name or a non-empty array of names`,
  )
}

function relation(...args: unknown[]): EdgeDefinition {
  const [collection, from, to] = args
  if (args.length < 3) {
    throw arangoError(
      'GRAPH_INVALID_NUMBER_OF_ARGUMENTS',
      'a relation takes an edge collection, its source collections and its target collections',
    )
  }
  if (!isName(collection))
    throw arangoError('GRAPH_INVALID_PARAMETER', 'the name of a relation must be a non-empty string')
  return { collection, from: collectionNames(from, 'source'), to: collectionNames(to, 'target') }
}

const nameOf = (name: unknown): string => expectText(name, 'the graph name')

/** The exports of `@arangodb/general-graph`. */
export const createGeneralGraph = (): object => ({
  _relation: relation,
  _directedRelation: relation,
  _undirectedRelation: (name: unknown, vertices: unknown) => relation(name, vertices, vertices),
  _edgeDefinitions: (...relations: unknown[]) => relations,
  _extendEdgeDefinitions(definitions: unknown, ...relations: unknown[]): void {
    for (const added of relations) expectArray(definitions, 'the edge definitions').push(added)
  },
  _create(
    name: unknown,
    edgeDefinitions?: unknown,
    orphanCollections?: unknown,
    options?: unknown,
  ): GeneralGraph {
    const definition = expectObject({ name, edgeDefinitions, orphanCollections, options }, 'the graph')
    return new GeneralGraph(
      graphs().create(definition, { waitForSync: optionalFlag(optionsOf(options).waitForSync) }),
    )
  },
  _graph: (name: unknown) => new GeneralGraph(graphs().get(nameOf(name))),
  _exists: (name: unknown) => typeof name === 'string' && graphs().find(name) !== undefined,
  _list: () =>
    graphs()
      .list()
      .map(({ name }) => name),
  _listObjects: (): GraphInfo[] => structuredClone(graphs().list()),
  _drop(name: unknown, dropCollections?: unknown): true {
    graphs().drop(nameOf(name), { dropCollections: Boolean(dropCollections) })
    return true
  },
})
