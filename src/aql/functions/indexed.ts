import { DEFAULT_NEAR_LIMIT } from '../../backend/queries.js'
import { arangoError, errorText } from '../../values/errors.js'
import { type Document, setAttribute, type Value } from '../../values/value.js'
import type { IndexShape } from '../data-source.js'
import { distanceBetween, type Position } from '../geo/sphere.js'
import { scanFulltext } from '../index-scans/fulltext.js'
import { type Located, scanGeo } from '../index-scans/geo.js'
import type { IndexReader } from '../index-scans/reader.js'
import { type CallContext, defineFunctions, fn, READS_DATA } from './define.js'
import { latitude, longitude } from './geo.js'
import { collection, labelled, nullable, number, string } from './params.js'
import { BYTES_PER_ELEMENT } from './sizes.js'

const limit = nullable(labelled('limit', number))
const distanceName = nullable(labelled('distanceName', string))

function readerOf(
  name: string,
  fits: (index: IndexShape) => boolean,
  missing: 'QUERY_GEO_INDEX_MISSING' | 'QUERY_FULLTEXT_INDEX_MISSING',
  context: CallContext,
): IndexReader {
  const access = context.source.open(name)
  const index = context.source.collection(name)?.indexes.find(fits)
  if (!index) throw arangoError(missing, errorText(missing, name))
  return { access, index, context }
}

function take<T>(items: Iterable<T>, count: number, context: CallContext): T[] {
  const taken: T[] = []
  if (count < 1) return taken
  for (const item of items) {
    context.reserve(taken.push(item) * BYTES_PER_ELEMENT)
    if (taken.length + 1 > count) break
  }
  return taken
}

function nearest(
  name: string,
  centre: Position,
  radius: number,
  count: number,
  context: CallContext,
): Located[] {
  const reader = readerOf(name, ({ kind }) => kind === 'geo', 'QUERY_GEO_INDEX_MISSING', context)
  const found = take(scanGeo(reader, { origin: centre, zones: [{ centre, max: radius }] }), count, context)
  return found.filter(({ distance }) => distance <= radius)
}

const withDistances = (found: Located[], name: string | undefined): Value[] =>
  found.map(({ document, distance }) => {
    if (name === undefined) return document
    const copy = { ...document }
    setAttribute(copy, name, distance)
    return copy
  })

function withinRectangle(
  name: string,
  lat1: number,
  lon1: number,
  lat2: number,
  lon2: number,
  context: CallContext,
): Document[] {
  const isBetween = (value: number, a: number, b: number): boolean =>
    Math.min(a, b) <= value && value <= Math.max(a, b)
  const centre = { latitude: (lat1 + lat2) / 2, longitude: (lon1 + lon2) / 2 }
  // No point of a rectangle is further from its centre than a corner is, unless it spans over half the globe.
  const corners = [lat1, lat2].map((corner) => distanceBetween(centre, { latitude: corner, longitude: lon1 }))
  const isCompact = Math.abs(lon1 - lon2) <= 180 && Math.max(Math.abs(lat1), Math.abs(lat2)) <= 90
  return nearest(name, centre, isCompact ? Math.max(...corners) + 1 : Infinity, Infinity, context)
    .filter(
      ({ position }) => isBetween(position.latitude, lat1, lat2) && isBetween(position.longitude, lon1, lon2),
    )
    .map(({ document }) => document)
}

/** The functions that need an index. */
export const indexedFunctions = defineFunctions({
  FULLTEXT: fn(
    [collection, labelled('attribute', string), labelled('query', string), limit],
    (name, attribute, query, count = 0, context) => {
      const fits = ({ kind, fields }: IndexShape): boolean => kind === 'fulltext' && fields[0] === attribute
      const reader = readerOf(name, fits, 'QUERY_FULLTEXT_INDEX_MISSING', context)
      return take(scanFulltext(reader, query), count > 0 ? count : Infinity, context)
    },
    READS_DATA,
  ),
  NEAR: fn(
    [collection, latitude, longitude, limit, distanceName],
    (name, lat, lon, count = DEFAULT_NEAR_LIMIT, attribute, context) =>
      withDistances(nearest(name, { latitude: lat, longitude: lon }, Infinity, count, context), attribute),
    READS_DATA,
  ),
  WITHIN: fn(
    [collection, latitude, longitude, labelled('radius', number), distanceName],
    (name, lat, lon, radius, attribute, context) =>
      withDistances(nearest(name, { latitude: lat, longitude: lon }, radius, Infinity, context), attribute),
    READS_DATA,
  ),
  WITHIN_RECTANGLE: fn([collection, latitude, longitude, latitude, longitude], withinRectangle, READS_DATA),
})
