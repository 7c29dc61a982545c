import { arangoError } from '../../values/errors.js'
import { Heap } from '../../values/heap.js'
import { getAttribute, type Document, type Value, type ValueObject } from '../../values/value.js'
import { matcher, selectIds } from './examples.js'
import { linksFor, numberOr, type GraphView, type Link, type LinksOf } from './view.js'

/** How far it is along a link from a vertex. Infinity closes the link. */
export type Length = (link: Link, from: string) => number

export interface Reached {
  readonly distance: number
  /** The last link of each shortest path, pointing backwards. */
  readonly back: Link[]
}

export interface ShortestPath extends ValueObject {
  vertices: string[]
  edges: Document[]
  distance: number
}

export function lengthFor(options: ValueObject): Length {
  const attribute = options.weight ?? options.weightAttribute
  const follows = matcher(options.edgeExamples)
  const fallback = numberOr(options.defaultWeight, Infinity)
  return ({ edge }) => {
    if (!follows(edge)) return Infinity
    return typeof attribute === 'string' ? numberOr(getAttribute(edge, attribute), fallback) : 1
  }
}

/** Dijkstra's search. It gives the vertices nearest first, and stops when it has all the `targets`. */
export function reach(
  view: GraphView,
  linksOf: LinksOf,
  length: Length,
  start: string,
  targets?: readonly string[],
): Map<string, Reached> {
  const settled = new Map<string, Reached>()
  const known = new Map<string, Reached>([[start, { distance: 0, back: [] }]])
  const missing = targets && new Set(targets)
  const open = new Heap<string>()
  for (let id: string | undefined = start; id !== undefined; id = open.pop()) {
    const here = known.get(id)
    if (!here || settled.has(id)) continue
    settled.set(id, here)
    missing?.delete(id)
    if (missing?.size === 0) break
    view.checkpoint(known.size)
    for (const link of linksOf(id)) {
      const step = length(link, id)
      if (step < 0)
        throw arangoError('GRAPH_NEGATIVE_EDGE_WEIGHT', `edge '${link.edge._id}' has a negative weight`)
      if (step === Infinity || settled.has(link.neighbor)) continue
      const distance = here.distance + step
      const back = { edge: link.edge, neighbor: id }
      const rival = known.get(link.neighbor)
      if (rival?.distance === distance) rival.back.push(back)
      if (rival && rival.distance <= distance) continue
      known.set(link.neighbor, { distance, back: [back] })
      open.push(link.neighbor, distance)
    }
  }
  return settled
}

export function pathTo(reached: ReadonlyMap<string, Reached>, target: string): ShortestPath | undefined {
  const end = reached.get(target)
  if (!end) return undefined
  const vertices = [target]
  const edges: Document[] = []
  for (let link = end.back[0]; link; link = reached.get(link.neighbor)?.back[0]) {
    vertices.push(link.neighbor)
    edges.push(link.edge)
  }
  return { vertices: vertices.reverse(), edges: edges.reverse(), distance: end.distance }
}

/** One shortest path for each pair of different vertices that has any. */
export function shortestPaths(
  view: GraphView,
  [from, to]: [Value, Value],
  options: ValueObject,
): ShortestPath[] {
  const linksOf = linksFor(view, options)
  const length = lengthFor(options)
  const targets = selectIds(view, to, options.endVertexCollectionRestriction)
  let count = 0
  return selectIds(view, from, options.startVertexCollectionRestriction).flatMap((start) => {
    const others = targets.filter((id) => id !== start)
    const reached = reach(view, linksOf, length, start, others)
    const found = others.flatMap((target) => pathTo(reached, target) ?? [])
    view.checkpoint((count += found.length))
    return options.stopAtFirstMatch ? found.sort((a, b) => a.distance - b.distance).slice(0, 1) : found
  })
}

export const distances = (view: GraphView, ends: [Value, Value], options: ValueObject): ValueObject[] =>
  shortestPaths(view, ends, options).map(({ vertices, distance }) => ({
    startVertex: vertices[0] ?? null,
    vertex: vertices.at(-1) ?? null,
    distance,
  }))
