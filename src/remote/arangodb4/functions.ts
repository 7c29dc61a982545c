import { legacyGraphFunctions } from '../../aql/graph/legacy/functions.js'
import type { IndexInfo } from '../../backend/collection.js'
import { DEFAULT_NEAR_LIMIT } from '../../backend/queries.js'
import { quoteName } from './edits.js'

export interface CallSite {
  /** The text of each argument, in parentheses. */
  readonly args: readonly string[]
  /** A variable name that the query uses nowhere else. */
  fresh(this: void, hint: string): string
  /** The collection that the first argument names, as it is written after `IN`, and its geo index. */
  located(): { collection: string; index: Pick<IndexInfo, 'fields'> & { geoJson?: unknown } }
}

interface Places {
  /** A `FOR` over the documents that have a position. */
  readonly loop: string
  readonly doc: string
  readonly latitude: string
  readonly longitude: string
  /** In a form that the optimizer serves from the index. */
  distanceFrom(this: void, latitude: string, longitude: string): string
}

function placesOf(site: CallSite): Places {
  const { collection, index } = site.located()
  const doc = site.fresh('doc')
  const [first = '', second] = index.fields.map((field) =>
    [doc, ...field.split('.').map(quoteName)].join('.'),
  )
  const isGeoJson = !second && index.geoJson === true
  const pair = isGeoJson ? `(IS_ARRAY(${first}) ? ${first} : ${first}.coordinates)` : first
  const [latitude, longitude] = second
    ? [first, second]
    : [`${pair}[${isGeoJson ? 1 : 0}]`, `${pair}[${isGeoJson ? 0 : 1}]`]
  return {
    loop: `FOR ${doc} IN ${collection} FILTER ${isGeoJson ? `${first} != null` : `IS_NUMBER(${latitude}) AND IS_NUMBER(${longitude})`}`,
    doc,
    latitude,
    longitude,
    distanceFrom: (lat, lon) =>
      isGeoJson
        ? `GEO_DISTANCE(${first}, [${lon}, ${lat}])`
        : `DISTANCE(${latitude}, ${longitude}, ${lat}, ${lon})`,
  }
}

function nearest(site: CallSite, narrow: (distance: string) => string): string {
  const [, latitude = '', longitude = '', , name] = site.args
  const { loop, doc, distanceFrom } = placesOf(site)
  const distance = distanceFrom(latitude, longitude)
  const row = name ? `${name} == null ? ${doc} : MERGE(${doc}, { [${name}]: ${distance} })` : doc
  return `(${loop} ${narrow(distance)} RETURN ${row})`
}

function near(site: CallSite): string {
  const limit = site.args[3]
  // LIMIT takes only what is known before the query runs.
  const count = limit ? `(${limit} == null ? ${DEFAULT_NEAR_LIMIT} : ${limit})` : DEFAULT_NEAR_LIMIT
  return nearest(site, (distance) => `SORT ${distance} LIMIT ${count}`)
}

const within = (site: CallSite): string =>
  nearest(site, (distance) => `FILTER ${distance} <= ${site.args[3]} SORT ${distance}`)

function withinRectangle(site: CallSite): string {
  const [, lat1, lon1, lat2, lon2] = site.args
  const { loop, doc, latitude, longitude } = placesOf(site)
  const between = (value: string, a?: string, b?: string): string =>
    `FILTER ${value} >= MIN([${a}, ${b}]) AND ${value} <= MAX([${a}, ${b}])`
  return `(${loop} ${between(latitude, lat1, lat2)} ${between(longitude, lon1, lon2)} RETURN ${doc})`
}

/** Counts the sides that a ray from the point crosses. `GEO_CONTAINS` would bend them along the globe. */
function isInPolygon({ args: [polygon, first, second = 'null'], fresh }: CallSite): string {
  const [corners, point, i, a, b] = ['corners', 'point', 'i', 'a', 'b'].map(fresh)
  return (
    `(LENGTH(LET ${corners} = ${polygon} LET ${point} = IS_ARRAY(${first}) ? ${first} : [${first}, ${second}] ` +
    `FOR ${i} IN 0..LENGTH(${corners}) FILTER ${i} < LENGTH(${corners}) LET ${a} = ${corners}[${i}] LET ${b} = ${corners}[${i} - 1] ` +
    `FILTER (${a}[1] < ${point}[1]) != (${b}[1] < ${point}[1]) ` +
    `AND (${point}[1] - ${a}[1]) / (${b}[1] - ${a}[1] || 1) * (${b}[0] - ${a}[0]) < ${point}[0] - ${a}[0] RETURN 1) % 2 == 1)`
  )
}

/** The removed functions that other AQL can stand in for. All but V8 become subqueries. */
export const REPLACEMENTS: ReadonlyMap<string, (site: CallSite) => string> = new Map([
  ['V8', ({ args }: CallSite): string => args[0] ?? ''],
  ['NEAR', near],
  ['WITHIN', within],
  ['WITHIN_RECTANGLE', withinRectangle],
  ['IS_IN_POLYGON', isInPolygon],
])

/** Why ArangoDB 4 cannot run the function in any form. The name is in upper case. */
export function obstacleTo(name: string): string | undefined {
  if (name.includes('::')) return `ArangoDB 4 has no user-defined functions, such as ${name}()`
  if (name === 'FULLTEXT') return 'ArangoDB 4 has no FULLTEXT(); use an inverted index or a view'
  if (!legacyGraphFunctions.some((entry) => entry.name === name)) return undefined
  return `ArangoDB has had no ${name}() since version 3.0; use a graph traversal`
}
