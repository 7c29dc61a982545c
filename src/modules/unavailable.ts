import { notImplemented } from '../values/errors.js'
import type { ModuleFactory, ModuleTable } from './registry.js'

const GRAPH_MANAGEMENT = ['_create', '_drop', '_exists', '_graph', '_list', '_relation', '_edgeDefinitions']

/** ArangoDB's modules for features that are not built. */
export const UNAVAILABLE: ReadonlyMap<string, { feature: string; functions: readonly string[] }> = new Map([
  ['@arangodb/activities', { feature: 'activities', functions: ['get_snapshot'] }],
  [
    '@arangodb/analyzers',
    { feature: 'ArangoSearch analyzers', functions: ['analyzer', 'remove', 'save', 'toArray'] },
  ],
  ['@arangodb/enterprise-graph', { feature: 'EnterpriseGraphs', functions: GRAPH_MANAGEMENT }],
  [
    '@arangodb/graph-examples/example-graph',
    { feature: 'example graphs', functions: ['dropGraph', 'loadGraph'] },
  ],
  [
    '@arangodb/pregel',
    { feature: 'Pregel', functions: ['cancel', 'history', 'removeHistory', 'start', 'status'] },
  ],
  ['@arangodb/satellite-graph', { feature: 'SatelliteGraphs', functions: GRAPH_MANAGEMENT }],
  ['@arangodb/smart-graph', { feature: 'SmartGraphs', functions: GRAPH_MANAGEMENT }],
])

/** A module that can be required, so that the rest of a service works, but whose functions all throw. */
export const unavailableModule =
  (feature: string, functionNames: readonly string[]): ModuleFactory =>
  () => {
    const refuse = (): never => {
      throw notImplemented(feature)
    }
    return Object.fromEntries(functionNames.map((name) => [name, refuse]))
  }

export const unavailableModules: ModuleTable = Object.fromEntries(
  Array.from(UNAVAILABLE, ([name, { feature, functions }]) => [name, unavailableModule(feature, functions)]),
)
