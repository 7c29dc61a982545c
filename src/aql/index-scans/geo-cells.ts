import { EARTH_RADIUS, type Position, toRadians } from '../geo/sphere.js'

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

export const endKey = ({ level, firstKey }: Cell): number => firstKey + 4 ** (LEVELS - level)
export const isSmallest = ({ level }: Cell): boolean => level === LEVELS

function quarter({ level, firstKey, centre }: Cell, north: boolean, east: boolean): Cell {
  const step = 45 / 2 ** level
  return {
    level: level + 1,
    firstKey: firstKey + (2 * Number(north) + Number(east)) * 4 ** (LEVELS - level - 1),
    centre: {
      latitude: centre.latitude + (north ? step : -step),
      longitude: centre.longitude + 2 * (east ? step : -step),
    },
  }
}

export const quarters = (cell: Cell): Cell[] =>
  [false, true].flatMap((north) => [false, true].map((east) => quarter(cell, north, east)))

/** The first key of the smallest cell around a position. It is part of the storage format. */
export function keyOf({ latitude, longitude }: Position): number {
  const stepsTo = (fraction: number): number => Math.min(Math.floor(fraction * 2 ** LEVELS), 2 ** LEVELS - 1)
  const [row, column] = [stepsTo((latitude + 90) / 180), stepsTo((longitude + 180) / 360)]
  let key = 0
  for (let bit = LEVELS - 1; bit >= 0; bit--) key = key * 4 + 2 * ((row >> bit) & 1) + ((column >> bit) & 1)
  return key
}

/** In metres, no less than the way from the centre along a meridian and then a parallel to any point of the cell. */
export function radiusOf({ level, centre }: Cell): number {
  const halfHeight = 90 / 2 ** level
  const widest = Math.cos(toRadians(Math.max(0, Math.abs(centre.latitude) - halfHeight)))
  return toRadians(halfHeight * (1 + 2 * widest)) * EARTH_RADIUS
}
