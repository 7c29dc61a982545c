// The Z-order curve visits all points of a space so that close points tend to come close together. A point's
// place on it is the bits of its coordinates, interleaved. Those places are part of the storage format.
import { packBytes } from './packed-bytes.js'

const BITS = 64
const SIGN_BIT = 1n << 63n
const scratch = new DataView(new ArrayBuffer(8))

/** Coordinates as unsigned integers that sort as the numbers do. */
export type GridPoint = readonly bigint[]

export const toGrid = (coordinates: readonly number[]): GridPoint =>
  coordinates.map((coordinate) => {
    // Adding zero turns -0 into 0.
    scratch.setFloat64(0, coordinate + 0)
    const bits = scratch.getBigUint64(0)
    return bits >= SIGN_BIT ? BigInt.asUintN(BITS, ~bits) : bits | SIGN_BIT
  })

/** The point's place on the curve, as a value that sorts by it. */
export function placeOf(point: GridPoint): number[] {
  const bytes = new Uint8Array(8 * point.length)
  for (const [dimension, coordinate] of point.entries()) {
    scratch.setBigUint64(0, coordinate)
    for (let bit = 0, target = dimension; bit < BITS; bit++, target += point.length) {
      const isSet = (scratch.getUint8(bit >> 3) << (bit & 7)) & 0x80
      bytes[target >> 3] = (bytes[target >> 3] ?? 0) | (isSet >> (target & 7))
    }
  }
  return packBytes(bytes)
}

/**
 * Where the curve next enters a box after a point outside it, by Tropf and Herzog's method: halve the
 * box along the curve, follow the half that the point's bits lead to, and remember the last half left after it.
 */
export function nextInBox(point: GridPoint, lowest: GridPoint, highest: GridPoint): GridPoint | undefined {
  const [low, high] = [[...lowest], [...highest]]
  let next: GridPoint | undefined
  for (let shift = BigInt(BITS - 1); shift >= 0n; shift--) {
    for (const [dimension, coordinate] of point.entries()) {
      const [own, from, to] = [
        coordinate >> shift,
        (low[dimension] ?? 0n) >> shift,
        (high[dimension] ?? 0n) >> shift,
      ]
      if (own < from) return low
      if (own > to) return next
      if (from === to) continue
      if (own === to) {
        low[dimension] = to << shift
      } else {
        next = low.with(dimension, to << shift)
        high[dimension] = (to << shift) - 1n
      }
    }
  }
  return next
}
