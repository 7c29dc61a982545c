import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from 'd3-force'
import type { Elements } from './elements.js'

export interface Point {
  x: number
  y: number
}

export type Layout = Map<string, Point>

const TICKS = 150
const RING_STEP = 20
const MARGIN = 60
const MIN_SIZE = { width: 760, height: 440 }

function neighboursOf({ vertices, edges }: Elements): Map<string, string[]> {
  const neighbours = new Map([...vertices.keys()].map((id) => [id, [] as string[]]))
  for (const { _from, _to } of edges.values()) {
    neighbours.get(_from)?.push(_to)
    neighbours.get(_to)?.push(_from)
  }
  return neighbours
}

/** On a ring in depth-first order few edges cross, and the forces seldom undo a crossing. */
function ringOf(neighbours: Map<string, string[]>): Layout {
  const ring: Layout = new Map()
  const radius = RING_STEP * neighbours.size
  function visit(id: string): void {
    if (ring.has(id)) return
    const angle = (2 * Math.PI * ring.size) / neighbours.size
    ring.set(id, { x: radius * Math.cos(angle), y: radius * Math.sin(angle) })
    neighbours.get(id)?.forEach(visit)
  }
  for (const id of neighbours.keys()) visit(id)
  return ring
}

/** Vertices of `previous` start from where they were, so that a growing graph stays recognisable. */
export function layOut(elements: Elements, previous?: Layout): Layout {
  const neighbours = neighboursOf(elements)
  const known = previous ?? ringOf(neighbours)
  const nodes = [...neighbours].map(([id, near]) => {
    const start = [id, ...near].map((each) => known.get(each)).find(Boolean)
    return { id, x: 0, y: 0, ...start }
  })
  const links = [...elements.edges.values()].map(({ _from, _to }) => ({ source: _from, target: _to }))
  type Node = (typeof nodes)[number]
  forceSimulation(nodes)
    .force(
      'link',
      forceLink<Node, (typeof links)[number]>(links)
        .id(({ id }) => id)
        .distance(70),
    )
    .force('charge', forceManyBody().strength(-520))
    .force('collide', forceCollide(30))
    .force('x', forceX().strength(0.03))
    .force('y', forceY().strength(0.14))
    .alphaDecay(1 - 0.001 ** (1 / TICKS))
    .stop()
    .tick(TICKS)
  return new Map(nodes.map(({ id, x, y }) => [id, { x, y }]))
}

/** The centre and the size of a box around all vertices. */
export function boundsOf(layout: Layout): Point & { width: number; height: number } {
  const extent = (axis: keyof Point, least: number): [centre: number, size: number] => {
    const values = [0, ...[...layout.values()].map((point) => point[axis])]
    const [low, high] = [Math.min(...values), Math.max(...values)]
    return [(low + high) / 2, Math.max(high - low + 2 * MARGIN, least)]
  }
  const [x, width] = extent('x', MIN_SIZE.width)
  const [y, height] = extent('y', MIN_SIZE.height)
  return { x, y, width, height }
}
