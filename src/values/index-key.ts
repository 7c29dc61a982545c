// The bytes written here are part of the storage format: a change needs a new format version.
import { ByteWriter } from './byte-writer.js'
import { compareStrings, writeSortKey } from './collation.js'
import { significantElements, significantNames } from './compare.js'
import type { Value, ValueObject } from './value.js'

const TAG = {
  end: 0,
  null: 1,
  false: 2,
  true: 3,
  negative: 4,
  zero: 5,
  positive: 6,
  string: 7,
  array: 8,
  object: 9,
}
const ATTRIBUTE = 1

const out = new ByteWriter()

function writeNumber(number: number): void {
  if (number === 0) return out.byte(TAG.zero)
  out.byte(number < 0 ? TAG.negative : TAG.positive)
  const start = out.length
  out.double(Math.abs(number))
  if (number < 0) out.invertFrom(start)
}

// Of two objects, the greater has a value for the first name that the other lacks. So names sort in reverse.
function writeObject(object: ValueObject): void {
  out.byte(TAG.object)
  for (const name of significantNames(object).sort(compareStrings)) {
    out.byte(ATTRIBUTE)
    const start = out.length
    writeSortKey(name, out)
    out.invertFrom(start)
    writeValue(object[name])
  }
  out.byte(TAG.end)
}

function writeValue(value: Value | bigint | undefined): void {
  if (typeof value === 'string') {
    out.byte(TAG.string)
    writeSortKey(value, out)
  } else if (typeof value === 'number' || typeof value === 'bigint') {
    writeNumber(Number(value))
  } else if (typeof value === 'boolean') {
    out.byte(value ? TAG.true : TAG.false)
  } else if (value === null || value === undefined) {
    out.byte(TAG.null)
  } else if (Array.isArray(value)) {
    out.byte(TAG.array)
    for (const element of significantElements(value)) writeValue(element)
    out.byte(TAG.end)
  } else {
    writeObject(value)
  }
}

/**
 * Bytes that sort as the values do in AQL, and are equal exactly when the values are. The key of the first
 * few values is a prefix of the key of all, and no value's bytes start with 0xff.
 */
export function encodeKey(values: readonly Value[]): Buffer {
  out.length = 0
  for (const value of values) writeValue(value)
  return out.take()
}

/** A key above all that start with the same values, and below all greater ones. */
export const keyAfterPrefix = (key: Uint8Array): Buffer => Buffer.concat([key, Buffer.of(0xff)])
