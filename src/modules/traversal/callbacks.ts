import type { Document } from '../../values/value.js'
import type { Config, Expander, Filter, Visitor } from './config.js'

function expander(edgesOf: 'getOutEdges' | 'getInEdges' | 'getAllEdges', byLabel = false): Expander {
  return (config, from, path) => {
    const { datasource, sort, expandFilter, labels } = config
    const isWanted = (edge: Document): boolean =>
      !byLabel || [labels].flat().includes(datasource.getLabel(edge))
    const edges = datasource[edgesOf](from).filter(isWanted)
    return (sort ? edges.sort(sort) : edges).flatMap((edge) => {
      const vertex = datasource.getPeerVertex(edge, from)
      return vertex && (!expandFilter || expandFilter(config, vertex, edge, path)) ? { edge, vertex } : []
    })
  }
}

export const EXPANDERS = {
  outboundExpander: expander('getOutEdges'),
  inboundExpander: expander('getInEdges'),
  anyExpander: expander('getAllEdges'),
  expandOutEdgesWithLabels: expander('getOutEdges', true),
  expandInEdgesWithLabels: expander('getInEdges', true),
  expandEdgesWithLabels: expander('getAllEdges', true),
}

export const VISITORS = {
  trackingVisitor: (_config, result, vertex, path) => {
    result?.visited?.vertices?.push(structuredClone(vertex))
    result?.visited?.paths?.push(structuredClone(path))
  },
  countingVisitor: (_config, result) => {
    if (result) result.count = (result.count ?? 0) + 1
  },
  doNothingVisitor: () => {},
} satisfies Record<string, Visitor>

const isAtMaxDepth = ({ maxDepth }: Config, depth: number): boolean => maxDepth > 0 && depth >= maxDepth

export const FILTERS = {
  visitAllFilter: () => undefined,
  minDepthFilter: ({ minDepth }, _vertex, { edges }) => (edges.length < minDepth ? 'exclude' : undefined),
  maxDepthFilter: (config, _vertex, { edges }) => (isAtMaxDepth(config, edges.length) ? 'prune' : undefined),
} satisfies Record<string, Filter>
