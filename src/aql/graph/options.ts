import { arangoError } from '../../values/errors.js'
import { getAttribute, type Value, type ValueObject } from '../../values/value.js'
import type { GraphContext, SearchKind, SearchOptions } from './search.js'

const WEIGHT_OPTIONS = ['weightAttribute', 'defaultWeight']
const HINT_OPTIONS = ['useCache', 'indexHint']

const KNOWN_OPTIONS: Record<SearchKind, readonly string[]> = {
  TRAVERSAL: [
    'order',
    'bfs',
    'uniqueVertices',
    'uniqueEdges',
    'edgeCollections',
    'vertexCollections',
    'parallelism',
    'maxProjections',
    ...WEIGHT_OPTIONS,
    ...HINT_OPTIONS,
  ],
  SHORTEST_PATH: [...WEIGHT_OPTIONS, ...HINT_OPTIONS],
  K_SHORTEST_PATHS: [...WEIGHT_OPTIONS, ...HINT_OPTIONS],
  K_PATHS: HINT_OPTIONS,
  ALL_SHORTEST_PATHS: HINT_OPTIONS,
}

/** Checks the value of `OPTIONS`. An unknown name is a warning; an impossible value is an error. */
export function readSearchOptions(
  kind: SearchKind,
  given: ValueObject,
  warn: GraphContext['warn'],
): SearchOptions {
  const known = KNOWN_OPTIONS[kind]
  for (const name of Object.keys(given)) {
    if (!known.includes(name)) {
      warn('QUERY_INVALID_OPTIONS_ATTRIBUTE', `unknown OPTIONS attribute '${name}' in ${kind}`)
    }
  }
  const option = (name: string): Value => (known.includes(name) ? getAttribute(given, name) : null)

  const order =
    oneOf('order', option('order'), ['dfs', 'bfs', 'weighted']) ?? (option('bfs') === true ? 'bfs' : 'dfs')
  const uniqueVertices =
    oneOf('uniqueVertices', option('uniqueVertices'), ['none', 'path', 'global']) ?? 'none'
  if (uniqueVertices === 'global' && order === 'dfs') {
    throw arangoError('BAD_PARAMETER', "uniqueVertices: 'global' needs order: 'bfs' or order: 'weighted'")
  }
  const weightAttribute = option('weightAttribute')
  return {
    order,
    uniqueVertices,
    uniqueEdges: oneOf('uniqueEdges', option('uniqueEdges'), ['none', 'path']) ?? 'path',
    edgeCollections: collectionNames('edgeCollections', option('edgeCollections')),
    vertexCollections: collectionNames('vertexCollections', option('vertexCollections')),
    weightAttribute:
      typeof weightAttribute === 'string' && weightAttribute !== '' ? weightAttribute : undefined,
    defaultWeight: defaultWeight(option('defaultWeight')),
  }
}

function oneOf<const T extends string>(name: string, value: Value, allowed: readonly T[]): T | undefined {
  if (typeof value !== 'string') return undefined
  const found = allowed.find((word) => word === value)
  if (found) return found
  throw arangoError('BAD_PARAMETER', `${name}: '${value}' is not supported; use one of ${allowed.join(', ')}`)
}

function collectionNames(name: string, value: Value): string[] {
  if (value === null) return []
  const names = Array.isArray(value) ? value : [value]
  if (names.every((entry) => typeof entry === 'string')) return names
  throw arangoError('BAD_PARAMETER', `${name} must be a collection name or an array of collection names`)
}

function defaultWeight(value: Value): number {
  if (typeof value !== 'number') return 1
  if (value < 0) throw arangoError('GRAPH_NEGATIVE_EDGE_WEIGHT', 'defaultWeight must not be negative')
  return value
}
