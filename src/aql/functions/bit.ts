import type { Value } from '../../values/value.js'
import { defineFunctions, fn, type FunctionEntry, invalidArgument, Warning } from './define.js'
import {
  any,
  ARRAY_EXPECTED,
  arrayOf,
  integerBetween,
  labelled,
  optional,
  readAll,
  string,
} from './params.js'

const unsigned = integerBetween('number', 0, 2 ** 32 - 1)
const bitCount = integerBetween('bits', 0, 32)
const shift = integerBetween('shift', 0, 32)
const bitPosition = integerBetween('position', 0, 31)

const POSITIONS = Array.from({ length: 32 }, (_, position) => position)

const isSet = (value: number, position: number): boolean => ((value >>> position) & 1) === 1
const setPositions = (value: number): number[] => POSITIONS.filter((position) => isSet(value, position))

function operandsOf(first: Value, second: Value | undefined): number[] | Warning {
  if (second !== undefined) return readAll(unsigned, [first, second])
  if (!Array.isArray(first)) return ARRAY_EXPECTED
  return readAll(
    unsigned,
    first.filter((value) => value !== null),
  )
}

const combining = (combine: (left: number, right: number) => number): FunctionEntry =>
  fn([labelled('numbers', any), optional(labelled('number', any))], (first, second) => {
    const operands = operandsOf(first, second)
    if (operands instanceof Warning) return operands
    return operands.length === 0 ? null : operands.reduce(combine) >>> 0
  })

export const bitFunctions = defineFunctions({
  BIT_AND: combining((left, right) => left & right),
  BIT_CONSTRUCT: fn(
    [arrayOf(bitPosition)],
    (positions) => positions.reduce((value, position) => value | (1 << position), 0) >>> 0,
  ),
  BIT_DECONSTRUCT: fn([unsigned], setPositions),
  BIT_FROM_STRING: fn([string], (digits) =>
    /^[01]{0,32}$/.test(digits)
      ? parseInt(`0${digits}`, 2)
      : invalidArgument('expected up to 32 binary digits'),
  ),
  BIT_NEGATE: fn([unsigned, bitCount], (value, bits) => (~value >>> 0) % 2 ** bits),
  BIT_OR: combining((left, right) => left | right),
  BIT_POPCOUNT: fn([unsigned], (value) => setPositions(value).length),
  BIT_SHIFT_LEFT: fn([unsigned, shift, bitCount], (value, by, bits) => (value * 2 ** by) % 2 ** bits),
  BIT_SHIFT_RIGHT: fn(
    [unsigned, shift, bitCount],
    (value, by, bits) => Math.floor(value / 2 ** by) % 2 ** bits,
  ),
  BIT_TEST: fn([unsigned, bitPosition], isSet),
  BIT_TO_STRING: fn([unsigned, optional(bitCount)], (value, bits) =>
    bits === undefined
      ? value.toString(2)
      : value
          .toString(2)
          .padStart(32, '0')
          .slice(32 - bits),
  ),
  BIT_XOR: combining((left, right) => left ^ right),
})
