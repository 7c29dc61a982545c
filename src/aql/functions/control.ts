import { compareValues } from '../../values/compare.js'
import { arangoError, errorText } from '../../values/errors.js'
import { isObject, type Value } from '../../values/value.js'
import { toBool } from '../../values/casts.js'
import { defineFunctions, fn, type FunctionEntry, invalidArgument } from './define.js'
import { any, bool, castToBool, castToText, labelled, number, optional, rest, string } from './params.js'

const VOLATILE = { deterministic: false }

const condition = labelled('condition', castToBool)
const message = labelled('message', string)

const firstThat = (accepts: (value: Value) => boolean): FunctionEntry =>
  fn([rest(any)], (values) => values.find(accepts) ?? null)

export const controlFunctions = defineFunctions({
  ASSERT: fn(
    [condition, message],
    (holds, text) => {
      if (!holds) throw arangoError('QUERY_USER_ASSERT', text)
      return true
    },
    VOLATILE,
  ),
  FAIL: fn(
    [optional(labelled('reason', castToText))],
    (reason = '') => {
      throw arangoError('QUERY_FAIL_CALLED', errorText('QUERY_FAIL_CALLED', reason))
    },
    VOLATILE,
  ),
  FIRST_DOCUMENT: firstThat(isObject),
  FIRST_LIST: firstThat(Array.isArray),
  IN_RANGE: fn(
    [
      any,
      labelled('low', any),
      labelled('high', any),
      labelled('includeLow', bool),
      labelled('includeHigh', bool),
    ],
    (value, low, high, includeLow, includeHigh) => {
      const fromLow = compareValues(value, low)
      const toHigh = compareValues(high, value)
      return (includeLow ? fromLow >= 0 : fromLow > 0) && (includeHigh ? toHigh >= 0 : toHigh > 0)
    },
  ),
  MIN_MATCH: fn([rest(any, 2)], (args) => {
    const needed = args.at(-1)
    if (typeof needed !== 'number') return invalidArgument('the last argument must be a count')
    return args.slice(0, -1).filter((value) => toBool(value)).length >= needed
  }),
  NOEVAL: fn([any], (value) => value),
  NOOPT: fn([any], (value) => value, VOLATILE),
  NOT_NULL: firstThat((value) => value !== null),
  PASSTHRU: fn([any], (value) => value, VOLATILE),
  SLEEP: fn(
    [labelled('seconds', number)],
    (seconds, context) => {
      if (seconds < 0) return invalidArgument('the time must not be negative')
      context.sleep(seconds * 1000)
      return null
    },
    VOLATILE,
  ),
  V8: fn([any], (value) => value),
  WARN: fn(
    [condition, message],
    (holds, text, context) => {
      if (!holds) context.warn('QUERY_USER_WARN', text)
      return holds
    },
    VOLATILE,
  ),
})
