import type { Document, ValueObject } from '../../values/value.js'
import { selectVertices } from './examples.js'
import { linksFor, numberOr, type GraphView } from './view.js'

export interface Path extends ValueObject {
  vertices: Document[]
  edges: Document[]
  source: Document
  destination: Document
}

/** Every path from every vertex. None repeats an edge, and only with `followCycles` does one repeat a vertex. */
export function paths(view: GraphView, options: ValueObject): Path[] {
  const linksOf = linksFor(view, options, 'outbound')
  const minLength = numberOr(options.minLength, 0)
  const maxLength = numberOr(options.maxLength, 10)
  const followsCycles = Boolean(options.followCycles ?? options.followcycles)
  const has = (documents: Document[], id: string): boolean => documents.some(({ _id }) => _id === id)

  const found: Path[] = []
  const pending = selectVertices(view, null)
    .map((source): Path => ({ vertices: [source], edges: [], source, destination: source }))
    .reverse()
  for (let path = pending.pop(); path; path = pending.pop()) {
    const { vertices, edges, source } = path
    view.checkpoint(found.length + pending.length)
    if (edges.length >= minLength) found.push(path)
    if (edges.length >= maxLength) continue
    for (const { edge, neighbor } of linksOf(path.destination._id).toReversed()) {
      if (followsCycles ? has(edges, edge._id) : has(vertices, neighbor)) continue
      const destination = view.find(neighbor)
      if (destination)
        pending.push({ vertices: [...vertices, destination], edges: [...edges, edge], source, destination })
    }
  }
  return found
}
