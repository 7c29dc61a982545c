import { notImplemented } from '../../values/errors.js'
import type { Value } from '../../values/value.js'
import {
  readSearchOptions,
  resolveEdgeCollections,
  resolveNamedGraph,
  type SearchedCollections,
  type SearchOptions,
} from '../graph/index.js'
import type * as syntax from '../syntax/tree.js'
import { reference, type Variable } from './expression.js'
import { namesCollection, planExpression } from './plan-expression.js'
import { planAssignment } from './plan-operations.js'
import { readOptions, type Planner } from './planner.js'
import { assign, type Scan, type ScanHints, type Step } from './step.js'

export const HINT_OPTIONS = ['indexHint', 'forceIndexHint', 'disableIndex', 'useCache']
const FOR_OPTIONS = [...HINT_OPTIONS, 'maxProjections', 'lookahead', 'waitForSync', 'readOwnWrites']

export function planFor(planner: Planner, { target, source, search, options }: syntax.For): Step[] {
  if (search) throw notImplemented('SEARCH, which needs ArangoSearch')
  const out = target.kind === 'name' ? target.variable : planner.newVariable()
  const option = readOptions(planner, options, 'FOR', FOR_OPTIONS)
  const loop: Step = namesCollection(source)
    ? planScan(planner, source, out, option)
    : { kind: 'enumerate', out, list: planExpression(planner, source) }
  return target.kind === 'name' ? [loop] : [loop, ...planAssignment(planner, target, reference(out))]
}

export function planScan(
  planner: Planner,
  collection: syntax.CollectionReference,
  out: Variable,
  option: (name: string) => Value = () => null,
): Scan {
  return {
    kind: 'scan',
    collection: planner.collection(collection),
    out,
    access: { kind: 'full' },
    hints: readHints(planner, option),
  }
}

function readHints(planner: Planner, option: (name: string) => Value): ScanHints {
  const hinted = [option('indexHint') ?? []].flat()
  const names = hinted.filter((name) => typeof name === 'string')
  if (names.length < hinted.length) {
    planner.warn('QUERY_INVALID_OPTIONS_ATTRIBUTE', 'indexHint must be an index name or an array of them')
  }
  const disableIndex = option('disableIndex') === true
  const maxProjections = option('maxProjections')
  return {
    indexNames: disableIndex ? [] : names,
    isForced: option('forceIndexHint') === true && names.length > 0 && !disableIndex,
    disableIndex,
    maxProjections: typeof maxProjections === 'number' ? maxProjections : undefined,
  }
}

export function planGraphSearch(planner: Planner, node: syntax.Traversal | syntax.Paths): Step[] {
  if (planner.writes.size > 0) throw planner.accessAfterWrite('traversal', node)
  const searchKind = node.kind === 'paths' ? node.search : 'TRAVERSAL'
  const options = readSearchOptions(searchKind, planner.options(node.options), planner.warn)
  const { graphName, edgeCollections, vertexCollections } = resolveSubject(planner, node, options)
  for (const { name } of edgeCollections) planner.noteRead(name)
  for (const name of vertexCollections) if (planner.catalog.collection(name)) planner.noteRead(name)

  const givesVertices = searchKind === 'TRAVERSAL' || searchKind === 'SHORTEST_PATH'
  const [vertex, edge, path] = givesVertices ? node.variables : [undefined, undefined, ...node.variables]
  const from = planExpression(planner, node.from)
  const to = node.kind === 'paths' ? planExpression(planner, node.to) : undefined
  const prune = node.kind === 'traversal' ? node.prune && planExpression(planner, node.prune) : undefined
  const search = { edgeCollections, options, ...readDepths(planner, node.depth) }
  const step: Step = {
    kind: 'graph',
    searchKind,
    search,
    graphName,
    vertexCollections,
    from,
    to,
    vertex,
    edge,
    path,
    prune,
    filters: [],
  }
  return node.kind === 'traversal' && node.pruneVariable && prune
    ? [step, assign(node.pruneVariable, prune)]
    : [step]
}

function resolveSubject(
  planner: Planner,
  { subject, direction }: syntax.Traversal | syntax.Paths,
  options: SearchOptions,
): SearchedCollections & { graphName?: string } {
  if (subject.kind === 'edge-collections') {
    const listed = subject.collections.map((entry) => ({
      name: planner.collection(entry.collection).name,
      direction: entry.direction ?? direction,
    }))
    return resolveEdgeCollections(planner.catalog, listed, options)
  }
  const graphName = planner.constant(subject.name, 'QUERY_PARSE', 'the name of the graph')
  if (typeof graphName !== 'string') {
    throw planner.error('QUERY_BIND_PARAMETER_TYPE', 'the name of the graph must be a string', subject.name)
  }
  return { graphName, ...resolveNamedGraph(planner.catalog, graphName, direction, options) }
}

function readDepths(
  planner: Planner,
  node: syntax.Expression | undefined,
): { minDepth: number; maxDepth: number } {
  if (!node) return { minDepth: 1, maxDepth: 1 }
  const read = (bound: syntax.Expression): number => {
    const depth = planner.constant(bound, 'QUERY_PARSE', 'the depth of a traversal')
    if (typeof depth === 'number' && Number.isInteger(depth) && depth >= 0) return depth
    throw planner.error('QUERY_PARSE', 'invalid traversal depth: it must be a whole number, 0 or more', bound)
  }
  const [min, max] = node.kind === 'binary' && node.operator === '..' ? [node.left, node.right] : [node, node]
  return { minDepth: read(min), maxDepth: read(max) }
}
