import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from 'd3-force'
import type { Elements } from './elements.js'

export interface Point {
  x: number
  y: number
}

export type Layout = Map<string, Point>

const TICKS = 150
const MARGIN = 60
const MIN_SIZE = { width: 760, height: 440 }

/** Vertices of `previous` start from where they were, so that a growing graph stays recognisable. */
export function layOut({ vertices, edges }: Elements, previous?: Layout): Layout {
  const links = [...edges.values()].map(({ _from, _to }) => ({ source: _from, target: _to }))
  const startOf = (id: string): Point | undefined => {
    const link = links.find(({ source, target }) => source === id || target === id)
    return previous?.get(id) ?? (link && (previous?.get(link.source) ?? previous?.get(link.target)))
  }
  const nodes = [...vertices.keys()].map((id) => ({ id, x: NaN, y: NaN, ...startOf(id) }))
  type Node = (typeof nodes)[number]
  forceSimulation(nodes)
    .force(
      'link',
      forceLink<Node, (typeof links)[number]>(links)
        .id(({ id }) => id)
        .distance(85),
    )
    .force('charge', forceManyBody().strength(-420))
    .force('collide', forceCollide(30))
    .force('x', forceX().strength(0.04))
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
