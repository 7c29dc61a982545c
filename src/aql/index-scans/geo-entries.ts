// A geo index has one entry for a document: the size class of its shape, then the cell key of its centroid.
// The entry carries the centroid and the reach of the shape. All of that is part of the storage format.
import { getAttribute, type Value, type ValueObject } from '../../values/value.js'
import { InvalidGeometry, readShape } from '../geo/geojson.js'
import type { Shape } from '../geo/shape.js'
import { keyOf } from './geo-cells.js'
import { fieldsReader } from './reader.js'

/** For each size class, the angle by which its shapes may reach beyond their centroids. */
export const SIZE_CLASSES = [0, 1e-5, 1e-4, 1e-3, 1e-2, 0.1, 1, Math.PI]
const UNINTERRUPTED = { checkpoint(): void {} }

type Settings = ValueObject & { fields: string[] }
export type Extent = Pick<Shape, 'centroid' | 'reach'>

export const holdsGeoJson = (settings: ValueObject): boolean => getAttribute(settings, 'geoJson') === true

export function extentReader(settings: Settings): (document: ValueObject) => Extent | undefined {
  const read = fieldsReader(settings.fields)
  const extentOf = holdsGeoJson(settings) ? extentOfGeoJson : extentOfPair
  return (document) => {
    const values = read(document)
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
  const extentOf = extentReader(settings)
  return (document) => {
    const extent = extentOf(document)
    return extent ? [[SIZE_CLASSES.findIndex((reach) => extent.reach <= reach), keyOf(extent.centroid)]] : []
  }
}

export function geoCarried(settings: Settings): (document: ValueObject) => Value {
  const extentOf = extentReader(settings)
  return (document) => {
    const extent = extentOf(document)
    return extent ? [extent.centroid.latitude, extent.centroid.longitude, extent.reach] : null
  }
}

export function extentOfCarried(carried: Value): Extent {
  const [latitude, longitude, reach] = carried as [number, number, number]
  return { centroid: { latitude, longitude }, reach }
}
