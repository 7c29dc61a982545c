import { getAttribute, isObject, type Value } from '../../values/value.js'
import { closePairs, crosses, type Edge, type Interruptible, isEndOf } from './edges.js'
import { Ring } from './ring.js'
import { areaShape, encloses, linesShape, pointsShape, type Shape } from './shape.js'
import { coincide, type Position, scale, toVector } from './sphere.js'

export class InvalidGeometry extends Error {}

const READERS = new Map<string, (coordinates: Value, work: Interruptible) => Shape>([
  ['point', (coordinates) => pointsShape([readPosition(coordinates)])],
  ['multipoint', (coordinates) => pointsShape(listOf(coordinates, 1, 'positions').map(readPosition))],
  ['linestring', (coordinates) => linesShape([readLine(coordinates)])],
  ['multilinestring', (coordinates) => linesShape(listOf(coordinates, 1, 'lines').map(readLine))],
  ['polygon', (coordinates, work) => readPolygons([coordinates], work)],
  ['multipolygon', (coordinates, work) => readPolygons(listOf(coordinates, 1, 'polygons'), work)],
])

/** Reads a GeoJSON geometry or a `[longitude, latitude]` pair. */
export function readShape(value: Value, work: Interruptible): Shape | InvalidGeometry {
  const type = isObject(value) ? getAttribute(value, 'type') : Array.isArray(value) && 'point'
  const read = typeof type === 'string' && READERS.get(type.toLowerCase())
  if (!read) return new InvalidGeometry('expected a GeoJSON geometry or a [longitude, latitude] pair')
  try {
    return read(isObject(value) ? getAttribute(value, 'coordinates') : value, work)
  } catch (error) {
    if (error instanceof InvalidGeometry) return error
    throw error
  }
}

function listOf(value: Value, atLeast: number, what: string): Value[] {
  if (Array.isArray(value) && value.length >= atLeast) return value
  throw new InvalidGeometry(`expected an array of ${atLeast} or more ${what}`)
}

function readPosition(value: Value): Position {
  const [longitude, latitude] = Array.isArray(value) ? value : []
  if (typeof longitude === 'number' && typeof latitude === 'number') return { latitude, longitude }
  throw new InvalidGeometry('a position must be an array of a longitude and a latitude')
}

function readLine(value: Value): Position[] {
  const positions = listOf(value, 2, 'positions').map(readPosition)
  const vertices = positions.map(toVector)
  const steps = vertices.slice(1).map((to, index) => [vertices[index] ?? to, to] as const)
  if (steps.every(([from, to]) => coincide(from, to)))
    throw new InvalidGeometry('a line needs two distinct positions')
  if (steps.some(([from, to]) => coincide(from, scale(to, -1)))) {
    throw new InvalidGeometry('neighbouring positions must not be opposite each other on Earth')
  }
  return positions
}

function readRing(value: Value): Ring {
  const ring = new Ring(readLine(listOf(value, 4, 'positions')))
  const [first, , third] = ring.edges
  if (!first || !third) throw new InvalidGeometry('a ring needs three distinct positions')
  if (!coincide(first.from, (ring.edges.at(-1) ?? third).to))
    throw new InvalidGeometry('a ring must end where it starts')
  return ring
}

function readPolygons(polygons: Value[], work: Interruptible): Shape {
  const rings = polygons.flatMap((polygon) => {
    const [outer = null, ...holes] = listOf(polygon, 1, 'rings')
    const shell = readRing(outer)
    return [shell, ...holes.map((hole) => holeIn(shell, readRing(hole)))]
  })
  checkEdges(rings, work)
  return areaShape(rings, work)
}

/** A hole may run either way round. It is the side that the shell's line is not on. */
function holeIn(shell: Ring, hole: Ring): Ring {
  if (!encloses(shell, hole))
    throw new InvalidGeometry('a hole must lie within the first ring of its polygon')
  return encloses(hole, shell) ? hole.reversed() : hole
}

function checkEdges(rings: readonly Ring[], work: Interruptible): void {
  const ringOf = new Map(rings.flatMap((ring) => ring.edges.map((edge) => [edge, ring] as const)))
  const following = new Map(
    rings.flatMap(({ edges }) => edges.map((edge, at) => [edge, edges[at + 1] ?? edges[0]])),
  )
  for (const [a, b] of closePairs(work, [...ringOf.keys()])) {
    if (crosses(a, b)) throw new InvalidGeometry('the edges of a polygon must not cross')
    if (isSameEdge(a, b)) throw new InvalidGeometry('the rings of a polygon must not share an edge')
    const areNeighbours = following.get(a) === b || following.get(b) === a
    if (!areNeighbours && ringOf.get(a) === ringOf.get(b) && (isEndOf(a, b.from) || isEndOf(a, b.to))) {
      throw new InvalidGeometry('a ring must not visit a position twice')
    }
  }
}

const isSameEdge = (a: Edge, b: Edge): boolean => isEndOf(a, b.from) && isEndOf(a, b.to)
