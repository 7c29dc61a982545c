import type { Value } from '../../values/value.js'
import { defineFunctions, fn, type FunctionEntry, invalidArgument, type Param, Warning } from './define.js'
import { any, array, arrayOf, labelled, number, readAll } from './params.js'

type Measure = (x: number[], y: number[]) => number

const vector = arrayOf(number)
const vectorOrMatrix = labelled('vector', array)

const sumOver = (x: number[], y: number[], term: (a: number, b: number) => number): number =>
  x.reduce((total, a, index) => total + term(a, y[index] ?? 0), 0)
const dot: Measure = (x, y) => sumOver(x, y, (a, b) => a * b)

/** Applies `compute` to one value, or to each of an array of them. */
function oneOrEach<T>(
  input: Value,
  isMany: boolean,
  param: Param<T>,
  compute: (value: T) => number,
): Value | Warning {
  const values = readAll(param, isMany && Array.isArray(input) ? input : [input])
  if (values instanceof Warning) return values
  const results = values.map(compute)
  if (!results.every(Number.isFinite)) return new Warning('QUERY_INVALID_ARITHMETIC_VALUE')
  return isMany ? results : (results[0] ?? null)
}

const measuring = (measure: Measure): FunctionEntry =>
  fn([vectorOrMatrix, vectorOrMatrix], (first, second) => {
    const [rows, other] = Array.isArray(second[0]) ? [second, first] : [first, second]
    const y = vector.read(other)
    if (y instanceof Warning) return y
    const row: Param<number[]> = {
      ...vector,
      read: (value) =>
        Array.isArray(value) && value.length !== y.length
          ? invalidArgument('the vectors differ in length')
          : vector.read(value),
    }
    return oneOrEach(rows, Array.isArray(rows[0]), row, (x) => measure(x, y))
  })

/** `score` gets the distance beyond the offset, in units of the scale. */
const decaying = (score: (distance: number, decay: number) => number): FunctionEntry =>
  fn(
    [
      any,
      labelled('origin', number),
      labelled('scale', number),
      labelled('offset', number),
      labelled('decay', number),
    ],
    (input, origin, scale, offset, decay) => {
      if (scale <= 0 || offset < 0 || decay <= 0 || decay >= 1) {
        return new Warning(
          'QUERY_NUMBER_OUT_OF_RANGE',
          null,
          'expected scale > 0, offset >= 0 and 0 < decay < 1',
        )
      }
      return oneOrEach(input, Array.isArray(input), number, (value) =>
        score(Math.max(0, Math.abs(value - origin) - offset) / scale, decay),
      )
    },
  )

export const vectorFunctions = defineFunctions({
  COSINE_SIMILARITY: measuring((x, y) => dot(x, y) / (Math.sqrt(dot(x, x)) * Math.sqrt(dot(y, y)))),
  DECAY_EXP: decaying((distance, decay) => decay ** distance),
  DECAY_GAUSS: decaying((distance, decay) => decay ** (distance ** 2)),
  DECAY_LINEAR: decaying((distance, decay) => Math.max(0, 1 - distance * (1 - decay))),
  L1_DISTANCE: measuring((x, y) => sumOver(x, y, (a, b) => Math.abs(a - b))),
  L2_DISTANCE: measuring((x, y) => Math.sqrt(sumOver(x, y, (a, b) => (a - b) ** 2))),
})
