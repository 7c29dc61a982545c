import type { Value } from '../../../values/value.js'

const POINTER = 8
const HEADER = 32
/** V8 keeps one copy of each parsed string up to this length, so such strings are often shared. */
const SHARED_STRING_LENGTH = 10

/** About how many bytes the values take, with the array that holds them. */
export function heapSizeOf(values: readonly Value[]): number {
  let bytes = HEADER + values.length * POINTER
  for (const value of values) {
    if (typeof value === 'string')
      bytes += value.length <= SHARED_STRING_LENGTH ? 2 * POINTER : HEADER + value.length
    else if (typeof value === 'object' && value !== null)
      bytes += heapSizeOf(Array.isArray(value) ? value : Object.values(value))
  }
  return bytes
}
