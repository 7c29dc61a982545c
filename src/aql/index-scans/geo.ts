// A geo index has one entry for a document: the size class of its shape, then the cell key of its centroid.
import { Heap } from '../../values/heap.js'
import { type Document, getAttribute, type Value, type ValueObject } from '../../values/value.js'
import type { IndexShape } from '../data-source.js'
import { InvalidGeometry, readShape } from '../geo/geojson.js'
import type { Shape } from '../geo/shape.js'
import { distanceBetween, EARTH_RADIUS, type Position } from '../geo/sphere.js'
import { documentAt } from '../runtime/columns.js'
import { type Cell, endKey, isSmallest, keyOf, quarters, radiusOf, WHOLE_EARTH } from './geo-cells.js'
import { fieldsReader, type IndexReader, readFields } from './reader.js'

/** For each size class, the angle by which its shapes may reach beyond their centroids. Part of the storage format. */
const SIZE_CLASSES = [0, 1e-5, 1e-4, 1e-3, 1e-2, 0.1, 1, Math.PI]
/** In metres. It covers the rounding of a distance, which is worst between opposite points. */
const SLACK = 1
const SMALLEST_PAGE = 12
const LARGEST_PAGE = 512
const MAX_CROWDED_CELLS = 100_000
const UNINTERRUPTED = { checkpoint(): void {} }

type Settings = ValueObject & { fields: string[] }
type Extent = Pick<Shape, 'centroid' | 'reach'>

/** The positions from `min` to `max` metres away from `centre`. */
export interface Zone {
  readonly centre: Position
  readonly min?: number
  readonly max?: number
  /** Whether it is enough that any part of a shape is in the zone, instead of its centroid. */
  readonly anyPart?: boolean
}

export interface GeoQuery {
  readonly origin: Position
  readonly furthestFirst?: boolean
  readonly zones: readonly Zone[]
}

export interface Located {
  readonly document: Document
  readonly position: Position
  /** From the origin, in metres. */
  readonly distance: number
}

/** A document that waits for its turn, and is read only then. */
type Found = Omit<Located, 'document'> & { readonly at: number | Document }

/** The entries of one size class in a cell, of which those below `fromKey` have been read. */
interface Unread {
  readonly sizeClass: number
  readonly cell: Cell
  readonly fromKey: number
}

export const holdsGeoJson = (settings: ValueObject): boolean => getAttribute(settings, 'geoJson') === true

/** The function takes the values of the index's fields. */
function extentReader(settings: Settings): (values: Value[]) => Extent | undefined {
  const extentOf = holdsGeoJson(settings) ? extentOfGeoJson : extentOfPair
  return (values) => {
    const extent = extentOf(values.length === 1 ? (values[0] ?? null) : values)
    return extent && Math.abs(extent.centroid.latitude) <= 90 && Math.abs(extent.centroid.longitude) <= 180
      ? extent
      : undefined
  }
}

function extentOfGeoJson(value: Value): Extent | undefined {
  const shape = value === null ? undefined : readShape(value, UNINTERRUPTED)
  return shape instanceof InvalidGeometry ? undefined : shape
}

function extentOfPair(value: Value): Extent | undefined {
  const [latitude, longitude] = Array.isArray(value) ? value : []
  if (typeof latitude !== 'number' || typeof longitude !== 'number') return undefined
  return { centroid: { latitude, longitude }, reach: 0 }
}

export function geoEntries(settings: Settings): (document: ValueObject) => Value[][] {
  const [read, extentOf] = [fieldsReader(settings.fields), extentReader(settings)]
  return (document) => {
    const extent = extentOf(read(document))
    return extent ? [[SIZE_CLASSES.findIndex((reach) => extent.reach <= reach), keyOf(extent.centroid)]] : []
  }
}

export function geoCarried(settings: Settings): (document: ValueObject) => Value {
  const [read, extentOf] = [fieldsReader(settings.fields), extentReader(settings)]
  return (document) => {
    const extent = extentOf(read(document))
    return extent ? [extent.centroid.latitude, extent.centroid.longitude, extent.reach] : null
  }
}

/** The cells that earlier searches had to quarter. To quarter a cell unread is always right, and only a matter of speed. */
const crowdedCells = new WeakMap<IndexShape, Set<number>>()

function crowdedCellsOf(index: IndexShape): Set<number> {
  let cells = crowdedCells.get(index)
  if (!cells || cells.size > MAX_CROWDED_CELLS) crowdedCells.set(index, (cells = new Set()))
  return cells
}

/**
 * Gives the documents in order of distance: all that are in every zone, and a few that narrowly miss.
 * It reads the most promising cell next, and quarters a cell that has more than a page of documents.
 */
export function* scanGeo(
  reader: IndexReader,
  { origin, furthestFirst = false, zones }: GeoQuery,
): Generator<Located> {
  const extentOf = extentReader(reader.index.info)
  const queue = new Heap<Found | Unread>()
  const crowded = crowdedCellsOf(reader.index)
  const direction = furthestFirst ? -1 : 1

  function enqueueCell(unread: Unread): void {
    const { sizeClass, cell, fromKey } = unread
    const radius = radiusOf(cell) + SLACK
    if (fromKey >= endKey(cell) || !mayMeetAll(zones, cell.centre, radius, SIZE_CLASSES[sizeClass] ?? 0))
      return
    queue.push(unread, direction * distanceBetween(origin, cell.centre) - radius)
  }

  function readCell({ sizeClass, cell, fromKey }: Unread, pageSize: number): void {
    const split = (key: number): void =>
      quarters(cell).forEach((part) => enqueueCell({ sizeClass, cell: part, fromKey: key }))
    const middleKey = (cell.firstKey + endKey(cell)) / 2
    if (sizeClass === 0 && pageSize < 2 * SMALLEST_PAGE && crowded.has(middleKey)) return split(fromKey)

    const lower = { value: Math.max(fromKey, cell.firstKey), inclusive: true }
    const range = { prefix: [sizeClass], lower, upper: { value: endKey(cell), inclusive: false } }
    let found: { extent: Extent; at: Found['at'] }[] = []
    for (const { positions, columns } of readFields(reader, range, pageSize)) {
      positions.forEach((at, row) => {
        const extent = extentOf(columns.map((values) => values[row] ?? null))
        if (extent) found.push({ extent, at })
      })
      const last = found.at(-1)
      if (!last || found.length < pageSize || isSmallest(cell)) continue
      // More documents may share the last key, so that key is read again.
      const lastKey = keyOf(last.extent.centroid)
      found = found.slice(0, found.findLastIndex(({ extent }) => keyOf(extent.centroid) < lastKey) + 1)
      if (sizeClass === 0) crowded.add(middleKey)
      split(lastKey)
      break
    }
    for (const { extent, at } of found) {
      if (!mayMeetAll(zones, extent.centroid, SLACK, extent.reach)) continue
      const distance = distanceBetween(origin, extent.centroid)
      queue.push({ at, position: extent.centroid, distance }, direction * distance)
    }
  }

  const sizeClasses = holdsGeoJson(reader.index.info) ? SIZE_CLASSES.keys() : [0]
  for (const sizeClass of sizeClasses) enqueueCell({ sizeClass, cell: WHOLE_EARTH, fromKey: 0 })
  let given = 0
  for (let next = queue.pop(); next; next = queue.pop()) {
    if ('cell' in next) {
      readCell(next, Math.min(LARGEST_PAGE, SMALLEST_PAGE + (given >> 3)))
    } else {
      given++
      yield { document: documentAt(reader.access, next.at), position: next.position, distance: next.distance }
    }
  }
}

/** For shapes of that reach whose centroids are within `radius` metres of `position`. */
function mayMeetAll(zones: readonly Zone[], position: Position, radius: number, reach: number): boolean {
  return zones.every(({ centre, min = 0, max = Infinity, anyPart = false }) => {
    const distance = distanceBetween(centre, position)
    const margin = radius + (anyPart ? reach * EARTH_RADIUS : 0)
    return distance - margin <= max && distance + margin >= min
  })
}
