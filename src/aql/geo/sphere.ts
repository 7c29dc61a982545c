/** In metres. */
export const EARTH_RADIUS = 6_371_000

/** Points less than this angle apart, about 6 µm, count as one. */
export const TOLERANCE = 1e-12

/** In degrees. */
export interface Position {
  readonly latitude: number
  readonly longitude: number
}

/** A point on Earth is a vector of length 1. */
export type Vector = readonly [x: number, y: number, z: number]

export const toRadians = (degrees: number): number => degrees * (Math.PI / 180)
const toDegrees = (radians: number): number => radians * (180 / Math.PI)

export const add = (a: Vector, b: Vector): Vector => [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
export const subtract = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
export const scale = (a: Vector, factor: number): Vector => [a[0] * factor, a[1] * factor, a[2] * factor]
export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
export const norm = (a: Vector): number => Math.sqrt(dot(a, a))
export const sum = (vectors: readonly Vector[]): Vector => vectors.reduce(add, [0, 0, 0])

export const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
]

/** A vector without a direction gives the North Pole. */
export const normalize = (a: Vector): Vector => (norm(a) > 0 ? scale(a, 1 / norm(a)) : [0, 0, 1])

export const midpoint = (a: Vector, b: Vector): Vector => normalize(add(a, b))
export const coincide = (a: Vector, b: Vector): boolean => norm(subtract(a, b)) < TOLERANCE
export const angleBetween = (a: Vector, b: Vector): number =>
  Math.atan2(norm(cross(a, subtract(b, a))), dot(a, b))

export function toVector({ latitude, longitude }: Position): Vector {
  const [phi, lambda] = [toRadians(latitude), toRadians(longitude)]
  return [Math.cos(phi) * Math.cos(lambda), Math.cos(phi) * Math.sin(lambda), Math.sin(phi)]
}

export const toPosition = ([x, y, z]: Vector): Position => ({
  latitude: toDegrees(Math.atan2(z, Math.hypot(x, y))),
  longitude: toDegrees(Math.atan2(y, x)),
})

export const haversine = (degrees: number): number => Math.sin(toRadians(degrees) / 2) ** 2

/** In metres. */
export function distanceOfHaversine(value: number): number {
  const clamped = Math.min(1, Math.max(0, value))
  return 2 * Math.atan2(Math.sqrt(clamped), Math.sqrt(1 - clamped)) * EARTH_RADIUS
}

/** In metres. Swapping the arguments changes no digit. */
export function distanceBetween(a: Position, b: Position): number {
  const narrowing = Math.cos(toRadians(a.latitude)) * Math.cos(toRadians(b.latitude))
  return distanceOfHaversine(
    haversine(a.latitude - b.latitude) + narrowing * haversine(a.longitude - b.longitude),
  )
}
