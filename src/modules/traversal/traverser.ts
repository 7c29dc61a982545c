import { arangoError } from '../../values/errors.js'
import type { Document } from '../../values/value.js'
import { badParameter } from '../arguments.js'
import { EXPANDERS, FILTERS, VISITORS } from './callbacks.js'
import type { Config, Connection, Path, Result, Uniqueness } from './config.js'

const DEFAULT_MAX_ITERATIONS = 10_000_000
const UNIQUENESS = ['none', 'path', 'global'] as const

interface Stop {
  vertex: Document
  path: Path
  /** The vertex has been expanded, and in postorder waits for its visit. */
  isExpanded?: boolean
}

/** Neither case nor hyphens count, so `depth-first` is `depthfirst`. */
function choice<const Name extends string>(option: string, given: unknown, names: readonly Name[]): Name {
  const plain = (name: unknown): string => String(name).replaceAll('-', '').toLowerCase()
  const found = names.find((name) => plain(name) === plain(given ?? names[0]))
  if (found) return found
  throw badParameter(`the ${option} of a traversal must be one of ${names.join(', ')}`)
}

function complete(given: Partial<Config>): Config {
  const { datasource, uniqueness } = given
  if (!datasource) throw badParameter('a traversal needs a datasource')
  return {
    ...given,
    datasource,
    expander: given.expander ?? EXPANDERS.outboundExpander,
    visitor: given.visitor ?? VISITORS.trackingVisitor,
    filter: given.filter ?? [],
    strategy: choice('strategy', given.strategy, ['depthfirst', 'breadthfirst']),
    order: choice('order', given.order, ['preorder', 'postorder', 'preorder-expander']),
    itemOrder: choice('itemOrder', given.itemOrder, ['forward', 'backward']),
    uniqueness: {
      vertices: choice('uniqueness', uniqueness?.vertices, UNIQUENESS),
      edges: choice('uniqueness', uniqueness?.edges ?? 'path', UNIQUENESS),
    },
    minDepth: given.minDepth ?? 0,
    maxDepth: given.maxDepth ?? 0,
    maxIterations: given.maxIterations || DEFAULT_MAX_ITERATIONS,
  }
}

/** Gives a test of whether the last of a path's vertices or edges may be entered. */
function uniquenessTest(kind: Uniqueness): (items: Document[]) => boolean {
  const seen = new Set<string>()
  return (items) => {
    const id = items.at(-1)?._id
    if (kind === 'none' || id === undefined) return true
    if (kind === 'path') return items.findIndex(({ _id }) => _id === id) === items.length - 1
    return !seen.has(id) && Boolean(seen.add(id))
  }
}

function verdictsOn(config: Config, { vertex, path }: Stop): unknown[] {
  const verdicts = [FILTERS.minDepthFilter, FILTERS.maxDepthFilter, config.filter]
    .flat()
    .flatMap((filter) => filter(config, vertex, path))
    .filter(Boolean)
  if (verdicts.every((verdict) => verdict === 'exclude' || verdict === 'prune')) return verdicts
  throw arangoError('GRAPH_INVALID_FILTER_RESULT')
}

const stopAfter = ({ path }: Stop, { edge, vertex }: Connection): Stop => ({
  vertex,
  path: { edges: [...path.edges, edge], vertices: [...path.vertices, vertex] },
})

export class Traverser {
  readonly config: Config

  constructor(config: Partial<Config> = {}) {
    this.config = complete(config)
  }

  /** Has the visitor write what it finds from `start` on into `result`. */
  traverse(result: Result | undefined, start: Document): void {
    if (typeof start?._id !== 'string') throw badParameter('a traversal must start at a document')
    const { config } = this
    const isNewVertex = uniquenessTest(config.uniqueness.vertices)
    const isNewEdge = uniquenessTest(config.uniqueness.edges)
    const isDepthFirst = config.strategy === 'depthfirst'
    const visit = ({ vertex, path }: Stop, connected?: Connection[]): void =>
      config.visitor(config, result, vertex, path, connected)

    const stops: Stop[] = [{ vertex: start, path: { edges: [], vertices: [start] } }]
    // Breadth-first, the stops are a queue that is only read. Its visits in postorder come last, deepest first.
    const postponed: Stop[] = []
    let [front, iterations] = [0, 0]
    for (let stop; (stop = isDepthFirst ? stops.pop() : stops[front++]);) {
      if (stop.isExpanded) {
        visit(stop)
        continue
      }
      if (++iterations > config.maxIterations) throw arangoError('GRAPH_TOO_MANY_ITERATIONS')
      if (!isNewEdge(stop.path.edges) || !isNewVertex(stop.path.vertices)) continue
      const verdicts = verdictsOn(config, stop)
      const order = verdicts.includes('exclude') ? undefined : config.order
      if (order === 'preorder') visit(stop)
      const connected = verdicts.includes('prune') ? [] : config.expander(config, stop.vertex, stop.path)
      if (order === 'preorder-expander') visit(stop, connected)
      if (order === 'postorder') (isDepthFirst ? stops : postponed).push({ ...stop, isExpanded: true })
      const isReversed = isDepthFirst === (config.itemOrder === 'forward')
      for (const connection of isReversed ? connected.toReversed() : connected)
        stops.push(stopAfter(stop, connection))
    }
    for (const stop of postponed.toReversed()) visit(stop)
  }
}
