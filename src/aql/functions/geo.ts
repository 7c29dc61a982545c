import { isObject, type Value } from '../../values/value.js'
import { type Ellipsoid, SPHERE, WGS84 } from '../geo/ellipsoids.js'
import { InvalidGeometry, readShape } from '../geo/geojson.js'
import { contains, equals, intersects } from '../geo/relations.js'
import type { Shape } from '../geo/shape.js'
import { distanceBetween } from '../geo/sphere.js'
import {
  type CallContext,
  defineFunctions,
  fn,
  type FunctionEntry,
  invalidArgument,
  type Param,
  Warning,
} from './define.js'
import { any, arrayOf, bool, expectedArray, labelled, number, optional } from './params.js'

export const latitude = labelled('latitude', number)
export const longitude = labelled('longitude', number)

const geoJson = labelled('geoJson', any)
const coordinates = labelled('coordinates', expectedArray)
const ellipsoid: Param<Ellipsoid | undefined> = optional({
  label: 'ellipsoid',
  read: (name) => (name === 'wgs84' ? WGS84 : SPHERE),
})

/** A query tends to hold one polygon against many documents, and checking a polygon is costly. */
const shapesByQuery = new WeakMap<CallContext, WeakMap<object, Shape>>()

export function shapeOf(value: Value, context: CallContext): Shape | Warning {
  const known = isObject(value) && shapesByQuery.get(context)?.get(value)
  if (known) return known
  const shape = readShape(value, context)
  if (shape instanceof InvalidGeometry) return invalidArgument(shape.message)
  if (isObject(value) && shape.reach > 0) {
    shapesByQuery.set(context, (shapesByQuery.get(context) ?? new WeakMap<object, Shape>()).set(value, shape))
  }
  return shape
}

type Relation = (a: Shape, b: Shape, context: CallContext) => Value | Warning

function withShapes(first: Value, second: Value, context: CallContext, relate: Relation): Value | Warning {
  const [a, b] = [shapeOf(first, context), shapeOf(second, context)]
  if (a instanceof Warning) return a
  return b instanceof Warning ? b : relate(a, b, context)
}

const relating = (relate: Relation): FunctionEntry =>
  fn([geoJson, geoJson], (first, second, context) => withShapes(first, second, context, relate))

function geometry(type: string, positions: Value[], context: CallContext): Value | Warning {
  const value = { type, coordinates: positions }
  const shape = shapeOf(value, context)
  return shape instanceof Warning ? shape : value
}

const constructing = (type: string, atLeast: number): FunctionEntry =>
  fn([coordinates], (parts, context) =>
    parts.length < atLeast
      ? invalidArgument(`a ${type} needs ${atLeast} or more parts`)
      : geometry(type, parts, context),
  )

/** Casts a ray in the plane of latitude and longitude, and counts the edges that it crosses. */
function isInPolygon(polygon: Value[], first: Value, second: Value = false): boolean | Warning {
  const corners = arrayOf(arrayOf(number)).read(polygon)
  // The polygon's pairs are in the order of the point's, so that order makes no difference.
  const [x, y] = Array.isArray(first) ? first : [first, second]
  if (corners instanceof Warning || typeof x !== 'number' || typeof y !== 'number') {
    return invalidArgument('expected pairs of numbers')
  }
  const crossed = corners.filter(([x1 = NaN, y1 = NaN], index) => {
    const [x2 = NaN, y2 = NaN] = corners.at(index - 1) ?? []
    return y1 < y !== y2 < y && x1 + ((y - y1) / (y2 - y1)) * (x2 - x1) < x
  })
  return crossed.length % 2 === 1
}

export const geoFunctions = defineFunctions({
  DISTANCE: fn([latitude, longitude, latitude, longitude], (latitude1, longitude1, latitude2, longitude2) =>
    distanceBetween(
      { latitude: latitude1, longitude: longitude1 },
      { latitude: latitude2, longitude: longitude2 },
    ),
  ),
  GEO_AREA: fn([geoJson, ellipsoid], (value, earth = SPHERE, context) => {
    const shape = shapeOf(value, context)
    return shape instanceof Warning
      ? shape
      : shape.rings.reduce((area, { ring, sign }) => area + sign * earth.area(ring), 0)
  }),
  GEO_CONTAINS: relating((outer, inner, context) =>
    outer.rings.length > 0
      ? contains(outer, inner, context)
      : invalidArgument('the first argument must be a Polygon or a MultiPolygon'),
  ),
  GEO_DISTANCE: fn([geoJson, geoJson, ellipsoid], (first, second, earth = SPHERE, context) =>
    withShapes(first, second, context, (a, b) => earth.distance(a.centroid, b.centroid)),
  ),
  GEO_EQUALS: relating(equals),
  GEO_IN_RANGE: fn(
    [
      geoJson,
      geoJson,
      labelled('low', number),
      labelled('high', number),
      optional(labelled('includeLow', bool)),
      optional(labelled('includeHigh', bool)),
      ellipsoid,
    ],
    (first, second, low, high, includeLow = true, includeHigh = true, earth = SPHERE, context) =>
      withShapes(first, second, context, (a, b) => {
        const distance = earth.distance(a.centroid, b.centroid)
        return (
          (includeLow ? distance >= low : distance > low) &&
          (includeHigh ? distance <= high : distance < high)
        )
      }),
  ),
  GEO_INTERSECTS: relating(intersects),
  GEO_LINESTRING: constructing('LineString', 2),
  GEO_MULTILINESTRING: constructing('MultiLineString', 1),
  GEO_MULTIPOINT: constructing('MultiPoint', 2),
  GEO_MULTIPOLYGON: constructing('MultiPolygon', 1),
  GEO_POINT: fn([longitude, latitude, optional(labelled('elevation', number))], (x, y, elevation) => ({
    type: 'Point',
    coordinates: elevation === undefined ? [x, y] : [x, y, elevation],
  })),
  GEO_POLYGON: fn([coordinates], (parts, context) => {
    const isOneRing = Array.isArray(parts[0]) && typeof parts[0][0] === 'number'
    return geometry('Polygon', isOneRing ? [parts] : parts, context)
  }),
  IS_IN_POLYGON: fn(
    [
      labelled('polygon', expectedArray),
      labelled('latitudeOrPoint', any),
      optional(labelled('longitudeOrIsLongitudeFirst', any)),
    ],
    isInPolygon,
  ),
})
