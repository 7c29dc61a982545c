import { equalValues } from '../../values/compare.js'
import type { Document, Value, ValueObject } from '../../values/value.js'
import { isIn, matcher, selectIds, selectVertices } from './examples.js'
import { linksFor, listOf, numberOr, type GraphView, type Link } from './view.js'

export interface CommonNeighbors extends ValueObject {
  left: string
  right: string
  neighbors: string[]
}

interface Arrival extends Link {
  /** Whether no earlier link led to the same vertex. */
  readonly isFirst: boolean
}

/** Makes the breadth-first search that the options describe. It gives the links within the depths. */
function searcher(view: GraphView, options: ValueObject): (start: string) => Arrival[] {
  const linksOf = linksFor(view, options)
  const follows = matcher(options.edgeExamples)
  const fits = matcher(options.neighborExamples)
  const isAmong = (restriction: Value | undefined, id: string): boolean =>
    listOf(restriction).length === 0 || isIn(listOf(restriction), id)
  const isWanted = (id: string): boolean =>
    isAmong(options.endVertexCollectionRestriction, id) &&
    (options.neighborExamples == null || fits(view.find(id)))
  const minDepth = numberOr(options.minDepth, 1)
  const maxDepth = numberOr(options.maxDepth, Math.max(minDepth, 1))

  return (start) => {
    const depths = new Map([[start, 0]])
    const arrivals: Arrival[] = []
    for (const [id, depth] of depths) {
      if (depth >= maxDepth) break
      view.checkpoint(depths.size + arrivals.length)
      for (const { edge, neighbor } of linksOf(id)) {
        if (!follows(edge) || !isAmong(options.vertexCollectionRestriction, neighbor)) continue
        const isFirst = !depths.has(neighbor)
        if (isFirst) depths.set(neighbor, depth + 1)
        if (depth + 1 >= minDepth && isWanted(neighbor)) arrivals.push({ edge, neighbor, isFirst })
      }
    }
    return arrivals
  }
}

const neighborsAmong = (arrivals: Arrival[]): string[] =>
  arrivals.filter(({ isFirst }) => isFirst).map(({ neighbor }) => neighbor)

const arrivalsFrom = (view: GraphView, example: Value, options: ValueObject): Arrival[] =>
  selectIds(view, example, options.startVertexCollectionRestriction).flatMap(searcher(view, options))

export function neighbors(view: GraphView, example: Value, options: ValueObject): Value[] {
  const ids = [...new Set(neighborsAmong(arrivalsFrom(view, example, options)))]
  return options.includeData ? ids.map((id) => view.find(id)) : ids
}

export function edges(view: GraphView, example: Value, options: ValueObject): Value[] {
  const byId = new Map(arrivalsFrom(view, example, options).map(({ edge }) => [edge._id, edge]))
  return [...(options.includeData ? byId.values() : byId.keys())]
}

export function commonNeighbors(
  view: GraphView,
  [leftExample, rightExample]: [Value, Value],
  [leftOptions, rightOptions]: [ValueObject, ValueObject],
): CommonNeighbors[] {
  const neighborhoods = (example: Value, options: ValueObject): [string, Set<string>][] => {
    const search = searcher(view, options)
    return selectIds(view, example).map((id) => [id, new Set(neighborsAmong(search(id)))])
  }
  const rights = neighborhoods(rightExample, rightOptions)
  const pairs: CommonNeighbors[] = []
  for (const [left, own] of neighborhoods(leftExample, leftOptions)) {
    view.checkpoint(pairs.length)
    for (const [right, other] of rights) {
      const shared = left === right ? [] : [...own].filter((id) => other.has(id))
      if (shared.length > 0) pairs.push({ left, right, neighbors: shared })
    }
  }
  return pairs
}

/** For each vertex, by its id, the other vertices with the attributes that they share with it. */
export function commonProperties(
  view: GraphView,
  [leftExample, rightExample]: [Value, Value],
  options: ValueObject,
): Record<string, ValueObject[]>[] {
  const ignored = ['_id', '_key', '_rev', ...listOf(options.ignoreProperties)]
  const shared = (left: Document, right: Document): [string, Value][] =>
    Object.entries(right).filter(
      ([name, value]) =>
        !ignored.includes(name) && Object.hasOwn(left, name) && equalValues(left[name] ?? null, value),
    )
  const rights = selectVertices(view, rightExample, options.vertex2CollectionRestriction)
  let count = 0
  return selectVertices(view, leftExample, options.vertex1CollectionRestriction).flatMap((left) => {
    const alike = rights.flatMap((right) => {
      const attributes = left._id === right._id ? [] : shared(left, right)
      return attributes.length === 0 ? [] : { _id: right._id, ...Object.fromEntries(attributes) }
    })
    view.checkpoint((count += alike.length))
    return alike.length === 0 ? [] : [{ [left._id]: alike }]
  })
}
