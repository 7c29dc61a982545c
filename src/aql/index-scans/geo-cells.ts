import {
  distanceOfHaversine,
  haversine,
  type Position,
  toPosition,
  toRadians,
  toVector,
} from '../geo/sphere.js'

/** Two bits a level fill a double. The smallest cells are 60 cm wide. */
const LEVELS = 26

/**
 * A rectangle of latitudes and longitudes, got by quartering the map `level` times. The keys of the
 * positions in it are those from `firstKey` up to `endKey`.
 */
export interface Cell {
  readonly level: number
  readonly firstKey: number
  readonly centre: Position
}

export const WHOLE_EARTH: Cell = { level: 0, firstKey: 0, centre: { latitude: 0, longitude: 0 } }

const KEYS_AT_LEVEL = Array.from({ length: LEVELS + 1 }, (_, level) => 4 ** (LEVELS - level))

export const keyCount = ({ level }: Cell): number => KEYS_AT_LEVEL[level]!
export const endKey = (cell: Cell): number => cell.firstKey + keyCount(cell)
export const isSmallest = ({ level }: Cell): boolean => level === LEVELS

function quarter({ level, firstKey, centre }: Cell, north: boolean, east: boolean): Cell {
  const step = 45 / (1 << level)
  return {
    level: level + 1,
    firstKey: firstKey + (2 * Number(north) + Number(east)) * KEYS_AT_LEVEL[level + 1]!,
    centre: {
      latitude: centre.latitude + (north ? step : -step),
      longitude: centre.longitude + 2 * (east ? step : -step),
    },
  }
}

export const quarters = (cell: Cell): Cell[] => [
  quarter(cell, false, false),
  quarter(cell, false, true),
  quarter(cell, true, false),
  quarter(cell, true, true),
]

/** The first key of the smallest cell around a position. It is part of the storage format. */
export function keyOf({ latitude, longitude }: Position): number {
  const stepsTo = (fraction: number): number => Math.min(Math.floor(fraction * 2 ** LEVELS), 2 ** LEVELS - 1)
  const [row, column] = [stepsTo((latitude + 90) / 180), stepsTo((longitude + 180) / 360)]
  let key = 0
  for (let bit = LEVELS - 1; bit >= 0; bit--) key = key * 4 + 2 * ((row >> bit) & 1) + ((column >> bit) & 1)
  return key
}

/** In metres, no more than the distance to any point of the cell, and close to the least for a small cell. */
export function leastDistance(position: Position, { level, centre }: Cell): number {
  const { latitude, longitude } =
    Math.abs(position.latitude) <= 90 ? position : toPosition(toVector(position))
  const halfHeight = 90 / (1 << level)
  const turn = Math.abs(longitude - centre.longitude) % 360
  const latitudeGap = Math.max(0, Math.abs(latitude - centre.latitude) - halfHeight)
  const longitudeGap = Math.max(0, Math.min(turn, 360 - turn) - 2 * halfHeight)
  const narrowing =
    Math.cos(toRadians(latitude)) * Math.cos(toRadians(Math.abs(centre.latitude) + halfHeight))
  return distanceOfHaversine(haversine(latitudeGap) + narrowing * haversine(longitudeGap))
}

/** The counterpart of `leastDistance`: what is furthest from a position is nearest to the opposite one. */
export const greatestDistance = ({ latitude, longitude }: Position, cell: Cell): number =>
  distanceOfHaversine(1) - leastDistance({ latitude: -latitude, longitude: longitude + 180 }, cell)
