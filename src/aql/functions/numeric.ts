import type { Value } from '../../values/value.js'
import {
  type CallContext,
  defineFunctions,
  fn,
  type FunctionEntry,
  invalidArgument,
  type Warning,
} from './define.js'
import { castToNumber, labelled, nullable } from './params.js'
import { BYTES_PER_ELEMENT } from './sizes.js'

// Adding zero turns -0 into 0.
const unary = (compute: (value: number) => number): FunctionEntry =>
  fn([castToNumber], (value) => compute(value) + 0)

function range(start: number, stop: number, step: number | undefined, context: CallContext): Value | Warning {
  if (step === undefined)
    return range(Math.trunc(start) + 0, Math.trunc(stop), start <= stop ? 1 : -1, context)
  if (step === 0 || (stop - start) * step < 0)
    return invalidArgument('the step does not lead from start to stop')
  const steps = Math.floor((stop - start) / step) + 1
  context.reserve(steps * BYTES_PER_ELEMENT)
  const values: number[] = []
  // The count ends the loop when the step is too small to change a large value.
  for (
    let value = start;
    (step > 0 ? value <= stop : value >= stop) && values.length <= steps;
    value += step
  ) {
    values.push(value)
  }
  return values
}

export const numericFunctions = defineFunctions({
  ABS: unary(Math.abs),
  ACOS: unary(Math.acos),
  ASIN: unary(Math.asin),
  ATAN: unary(Math.atan),
  ATAN2: fn([labelled('y', castToNumber), labelled('x', castToNumber)], (y, x) => Math.atan2(y, x)),
  CEIL: unary(Math.ceil),
  COS: unary(Math.cos),
  DEGREES: unary((radians) => radians * (180 / Math.PI)),
  EXP: unary(Math.exp),
  EXP2: unary((exponent) => 2 ** exponent),
  FLOOR: unary(Math.floor),
  LOG: unary(Math.log),
  LOG2: unary(Math.log2),
  LOG10: unary(Math.log10),
  PI: fn([], () => Math.PI),
  POW: fn(
    [labelled('base', castToNumber), labelled('exponent', castToNumber)],
    (base, exponent) => base ** exponent,
  ),
  RADIANS: unary((degrees) => degrees * (Math.PI / 180)),
  RAND: fn([], () => Math.random(), { deterministic: false, aliases: ['RANDOM'] }),
  RANGE: fn(
    [
      labelled('start', castToNumber),
      labelled('stop', castToNumber),
      nullable(labelled('step', castToNumber)),
    ],
    range,
  ),
  ROUND: unary(Math.round),
  SIN: unary(Math.sin),
  SQRT: unary(Math.sqrt),
  TAN: unary(Math.tan),
})
