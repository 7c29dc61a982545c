import type { Value, ValueObject } from '../../values/value.js'
import { kPaths } from './k-paths.js'
import { kShortestPaths } from './k-shortest-paths.js'
import { PathFinder, type Way } from './path-finder.js'
import { edgeReadOptions, vertexIdOf, VertexReader, weigher } from './reader.js'
import type { GraphContext, GraphRow, GraphSearch, PathSearchKind } from './search.js'
import { Step } from './step.js'

/** SHORTEST_PATH gives a row for each vertex of its path. The others give a row for each path. */
export function* searchPaths(
  context: GraphContext,
  kind: PathSearchKind,
  search: GraphSearch,
  startValue: Value,
  targetValue: Value,
): Generator<GraphRow, void> {
  const start = vertexIdOf(context, startValue)
  const target = vertexIdOf(context, targetValue)
  if (start === undefined || target === undefined) return
  const vertices = new VertexReader(context, search.needs.attributes?.vertex)
  if (vertices.findAll([start, target]).includes(null)) return

  const { options, needs } = search
  const finder = new PathFinder(
    context,
    search.edgeCollections,
    edgeReadOptions(needs, options.weightAttribute),
    options.weightAttribute === undefined ? undefined : weigher(options),
  )
  const walk = (way: Way): Step =>
    way.reduce((step, link) => step.follow(link, finder.weightOf(link)), new Step(vertices, start))

  switch (kind) {
    case 'SHORTEST_PATH': {
      const way = finder.shortest(start, target)
      if (!way) return
      const end = walk(way)
      const steps = end.steps()
      if (needs.vertex) end.loadAll(steps)
      return yield* steps
    }
    case 'K_SHORTEST_PATHS':
      for (const way of kShortestPaths(context, finder, start, target)) {
        const end = walk(way)
        yield pathRow(() => ({ ...withoutWeights(end.path), weight: end.weight }))
      }
      return
    case 'ALL_SHORTEST_PATHS':
      for (const way of finder.allShortest(start, target)) yield pathRow(() => withoutWeights(walk(way).path))
      return
    case 'K_PATHS':
      for (const end of kPaths(context, search, start, target)) yield pathRow(() => withoutWeights(end.path))
  }
}

const withoutWeights = ({ weights, ...path }: ValueObject): ValueObject => path

const pathRow = (build: () => ValueObject): GraphRow => ({
  vertex: null,
  edge: null,
  get path(): ValueObject {
    return build()
  },
})
