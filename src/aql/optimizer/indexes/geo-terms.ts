import type { Value } from '../../../values/value.js'
import type { IndexShape } from '../../data-source.js'
import { EARTH_RADIUS } from '../../geo/sphere.js'
import type { Shape } from '../../geo/shape.js'
import { holdsGeoJson } from '../../index-scans/geo-entries.js'
import type { Zone } from '../../index-scans/geo.js'
import { argumentsOf, constant, type Expr, type Variable } from '../../plan/expression.js'
import type { IsKnown } from '../conditions.js'
import { fieldOf } from './terms.js'

/** A geo index, and the loop that might read through it. */
export interface GeoLoop {
  readonly index: IndexShape
  readonly document: Variable
  readonly isKnown: IsKnown
  /** Gives the value of a variable that a LET in the loop sets, and any other expression as it is. */
  readonly resolve: (expr: Expr) => Expr
}

/** Ties the indexed position to a geometry. Both expressions are known before the loop. */
export interface GeoTerm {
  readonly relation: 'nearer' | 'further' | 'contained' | 'intersecting'
  readonly geometry: Expr
  readonly distance: Expr
}

const pair = (longitude: Expr, latitude: Expr): Expr => ({ kind: 'array', items: [longitude, latitude] })

/** Whether the expression is the indexed position, as a geometry. */
function isPosition({ index, document, resolve }: GeoLoop, given: Expr): boolean {
  const isField = (expr: Expr | undefined, position: number): boolean =>
    expr !== undefined && fieldOf(document, resolve(expr)) === index.fields[position]
  function isElement(given: Expr | undefined, position: number): boolean {
    const expr = given && resolve(given)
    return (
      expr?.kind === 'element' &&
      isField(expr.object, 0) &&
      expr.index.kind === 'constant' &&
      expr.index.value === position
    )
  }

  const expr = resolve(given)
  const [longitude, latitude] = (expr.kind === 'array' ? expr.items : argumentsOf('GEO_POINT', expr)) ?? []
  if (index.fields.length === 2) return isField(latitude, 0) && isField(longitude, 1)
  if (!holdsGeoJson(index.settings)) return isElement(latitude, 0) && isElement(longitude, 1)
  return isField(expr, 0) || (isElement(longitude, 0) && isElement(latitude, 1))
}

/** Of the indexed position and a known geometry, in either order, the latter. */
function counterpart(loop: GeoLoop, a: Expr | undefined, b: Expr | undefined): Expr | undefined {
  if (!a || !b) return undefined
  const other = isPosition(loop, b) ? a : isPosition(loop, a) ? b : undefined
  return other && loop.isKnown(other) ? other : undefined
}

const isSphere = (ellipsoid: Expr | undefined): boolean =>
  !ellipsoid || (ellipsoid.kind === 'constant' && ellipsoid.value === 'sphere')

/** The geometry from which the expression measures the distance to the indexed position. */
export function originOf(loop: GeoLoop, given: Expr): Expr | undefined {
  const expr = loop.resolve(given)
  const [lat1, lon1, lat2, lon2] = argumentsOf('DISTANCE', expr) ?? []
  if (lat1 && lon1 && lat2 && lon2) return counterpart(loop, pair(lon1, lat1), pair(lon2, lat2))
  const [a, b, ellipsoid] = argumentsOf('GEO_DISTANCE', expr) ?? []
  return isSphere(ellipsoid) ? counterpart(loop, a, b) : undefined
}

/** Terms that hold for every document that meets the condition. */
export function geoTermsOf(loop: GeoLoop, given: Expr): GeoTerm[] {
  const term = (
    relation: GeoTerm['relation'],
    geometry: Expr | undefined,
    distance = constant(null),
  ): GeoTerm[] => (geometry && loop.isKnown(distance) ? [{ relation, geometry, distance }] : [])

  const condition = loop.resolve(given)
  if (condition.kind === 'binary' && /^[<>]/.test(condition.operator)) {
    const { operator, left, right } = condition
    const [smaller, larger] = operator.startsWith('<') ? [left, right] : [right, left]
    return [
      ...term('nearer', originOf(loop, smaller), larger),
      ...term('further', originOf(loop, larger), smaller),
    ]
  }
  if (condition.kind !== 'call') return []

  const [a, b, low, high, , , ellipsoid] = condition.args
  const geometry = counterpart(loop, a, b)
  switch (condition.callee.name) {
    case 'GEO_CONTAINS':
      return geometry === a ? term('contained', geometry) : []
    case 'GEO_INTERSECTS':
      return term('intersecting', geometry)
    case 'GEO_IN_RANGE':
      return isSphere(ellipsoid) ? [...term('further', geometry, low), ...term('nearer', geometry, high)] : []
    default:
      return []
  }
}

/** Where the documents that meet a term lie. */
export function zoneOf(
  relation: GeoTerm['relation'],
  { centroid: centre, reach }: Shape,
  distance: Value,
): Zone {
  // A reach is less than a hemisphere or is the whole Earth, so what lies within it has its centroid there too.
  if (relation === 'contained' || relation === 'intersecting') {
    return { centre, max: reach * EARTH_RADIUS, anyPart: relation === 'intersecting' }
  }
  if (typeof distance !== 'number') return { centre }
  return relation === 'nearer' ? { centre, max: distance } : { centre, min: distance }
}
