import { type Edge, edgesAlong, liesOn } from './edges.js'
import { angleBetween, cross, dot, normalize, scale, subtract, sum, toVector, TOLERANCE } from './sphere.js'
import type { Position, Vector } from './sphere.js'

export type Location = 'inside' | 'boundary' | 'outside'

/** A closed line and the region on its left. */
export class Ring {
  readonly edges: readonly Edge[]
  /** On the unit sphere. */
  readonly area: number
  readonly #middle: Vector
  /** The angle around `#middle` that holds the whole line. */
  readonly #reach: number

  /** The last position repeats the first. */
  constructor(readonly positions: readonly Position[]) {
    this.edges = edgesAlong(positions.map(toVector))
    const vertices = this.edges.map(({ from }) => from)
    const total = sum(vertices)
    const isBalanced = dot(total, total) < TOLERANCE
    this.#middle = normalize(isBalanced ? sum(this.edges.map(({ normal }) => normal)) : total)
    this.#reach = reachOf(this.#middle, vertices)
    const signed = this.#fanArea(this.#middle)
    this.area = signed < 0 ? signed + 4 * Math.PI : signed
  }

  /** The integral of the position over the region. It points at the centroid. */
  get moment(): Vector {
    return sum(this.edges.map(({ from, to, normal }) => scale(normal, angleBetween(from, to) / 2)))
  }

  reversed(): Ring {
    return new Ring(this.positions.toReversed())
  }

  locate(point: Vector): Location {
    if (angleBetween(this.#middle, point) > this.#reach) return this.area > 2 * Math.PI ? 'inside' : 'outside'
    if (this.edges.some((edge) => liesOn(edge, point))) return 'boundary'
    return this.#fanArea(scale(point, -1)) < this.area - 2 * Math.PI ? 'inside' : 'outside'
  }

  /**
   * The signed areas of the triangles from `apex` to each edge, added up. That is the region's area, less
   * a whole sphere if the point opposite `apex` is in the region.
   */
  #fanArea(apex: Vector): number {
    const opposite = scale(apex, -1)
    let area = 0
    for (const { from, to } of this.edges) {
      // Differences keep their precision for a small ring, whether it is near the apex or opposite it.
      const near = dot(apex, from) > 0 ? apex : opposite
      const volume = dot(apex, cross(subtract(from, near), subtract(to, near)))
      area += 2 * Math.atan2(volume, dot(subtract(from, opposite), subtract(to, opposite)))
    }
    return area
  }
}

/** An angle around `centre` that holds the vertices and all arcs between them. */
export function reachOf(centre: Vector, vertices: readonly Vector[]): number {
  const furthest =
    vertices.reduce((angle, vertex) => Math.max(angle, angleBetween(centre, vertex)), 0) + TOLERANCE
  return furthest < Math.PI / 2 ? furthest : Math.PI
}
