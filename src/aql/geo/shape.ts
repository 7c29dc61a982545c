import { type Edge, edgesAlong, type Interruptible, liesOn } from './edges.js'
import { type Location, reachOf, type Ring } from './ring.js'
import {
  coincide,
  midpoint,
  norm,
  normalize,
  type Position,
  scale,
  subtract,
  sum,
  toPosition,
  toVector,
} from './sphere.js'
import type { Vector } from './sphere.js'

/** A geometry on the sphere. It has points, or lines, or rings whose lines are its `paths`. */
export interface Shape {
  readonly points: readonly Vector[]
  readonly paths: readonly (readonly Edge[])[]
  /** A point is in the shape when it is in an odd number of them. */
  readonly rings: readonly NestedRing[]
  readonly centroid: Position
  /** An angle around the centroid that holds the whole shape. */
  readonly reach: number
}

interface NestedRing {
  readonly ring: Ring
  /** -1 for a hole. */
  readonly sign: 1 | -1
}

export function pointsShape(positions: readonly Position[]): Shape {
  const points = positions.map(toVector)
  const parts = { points, paths: [], rings: [] }
  const [only] = positions
  return only && positions.length === 1 ? { ...parts, centroid: only, reach: 0 } : centred(parts, sum(points))
}

export function linesShape(lines: readonly (readonly Position[])[]): Shape {
  const paths = lines.map((line) => edgesAlong(line.map(toVector)))
  const moments = paths.flat().map(({ from, to }) => scale(midpoint(from, to), norm(subtract(to, from))))
  return centred({ points: [], paths, rings: [] }, sum(moments))
}

/** The rings must not cross. */
export function areaShape(all: readonly Ring[], work: Interruptible): Shape {
  const rings = all.map((ring): NestedRing => {
    work.checkpoint()
    const depth = all.filter((other) => other !== ring && encloses(other, ring)).length
    return { ring, sign: depth % 2 === 0 ? 1 : -1 }
  })
  const moment = sum(rings.map(({ ring, sign }) => scale(ring.moment, sign)))
  const shape = centred({ points: [], paths: all.map(({ edges }) => edges), rings }, moment)
  return locate(shape, scale(toVector(shape.centroid), -1)) === 'outside'
    ? shape
    : { ...shape, reach: Math.PI }
}

function centred(parts: Pick<Shape, 'points' | 'paths' | 'rings'>, moment: Vector): Shape {
  const centre = normalize(moment)
  return { ...parts, centroid: toPosition(centre), reach: reachOf(centre, verticesOf(parts)) }
}

export const verticesOf = ({ points, paths }: Pick<Shape, 'points' | 'paths'>): Vector[] => [
  ...points,
  ...paths.flat().flatMap(({ from, to }) => [from, to]),
]

/** Whether the line of `inner` runs within `outer`, given that the two do not cross. */
export function encloses(outer: Ring, inner: Ring): boolean {
  for (const { from, to } of inner.edges) {
    const location = outer.locate(midpoint(from, to))
    if (location !== 'boundary') return location === 'inside'
  }
  return false
}

/** Points and lines are all boundary. */
export function locate({ points, paths, rings }: Shape, point: Vector): Location {
  if (rings.length === 0) {
    const isMet =
      points.some((own) => coincide(own, point)) ||
      paths.some((path) => path.some((edge) => liesOn(edge, point)))
    return isMet ? 'boundary' : 'outside'
  }
  let isInside = false
  for (const { ring } of rings) {
    const location = ring.locate(point)
    if (location === 'boundary') return location
    if (location === 'inside') isInside = !isInside
  }
  return isInside ? 'inside' : 'outside'
}
