import geographiclib from 'geographiclib-geodesic'
import type { Ring } from './ring.js'
import { distanceBetween, EARTH_RADIUS, type Position } from './sphere.js'

/** A model of Earth. It measures in metres and square metres. */
export interface Ellipsoid {
  distance(a: Position, b: Position): number
  area(ring: Ring): number
}

export const SPHERE: Ellipsoid = {
  distance: distanceBetween,
  area: (ring) => ring.area * EARTH_RADIUS ** 2,
}

const geodesic = geographiclib.Geodesic.WGS84

export const WGS84: Ellipsoid = {
  distance: (a, b) => geodesic.Inverse(a.latitude, a.longitude, b.latitude, b.longitude).s12 ?? NaN,
  area(ring) {
    const polygon = geodesic.Polygon(false)
    for (const { latitude, longitude } of ring.positions) polygon.AddPoint(latitude, longitude)
    return polygon.Compute(false, false).area ?? NaN
  },
}
