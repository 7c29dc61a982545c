import type { Value } from '../../values/value.js'

const POINTER = 8
const HEADER = 32
/** V8 keeps one copy of each parsed string up to this length, so such strings are often shared. */
const SHARED_STRING_LENGTH = 10

/** About how many bytes the value takes, beyond the pointer to it. */
export function heapSizeOf(value: Value | readonly Value[]): number {
  if (typeof value === 'string')
    return value.length <= SHARED_STRING_LENGTH ? 2 * POINTER : HEADER + value.length
  if (typeof value !== 'object' || value === null) return 0
  const parts: readonly Value[] = Array.isArray(value) ? value : Object.values(value)
  let bytes = HEADER + parts.length * POINTER
  for (const part of parts) if (typeof part !== 'number') bytes += heapSizeOf(part)
  return bytes
}
