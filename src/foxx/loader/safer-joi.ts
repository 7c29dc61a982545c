// Requests reach joi through every route that validates them, and its old releases get no more fixes.
import { isObject } from '../../values/value.js'

interface Outcome {
  value: unknown
  errors: unknown
}

type Check = (this: Schema, value: unknown, state: object, options: object) => Outcome

/** The insides that joi 6 and joi 14 share. Both versions are fixed. */
interface Schema {
  _base: Check
  _validate: Check
}

interface Joi {
  forbidden(): Schema
  number(): Schema
  object(): Schema
}

/** Longer than any double needs, even without an exponent. */
const MAX_NUMBER_LENGTH = 1100

const hasOwnProto = (value: unknown): boolean => isObject(value) && Object.hasOwn(value, '__proto__')

export function makeJoiSafer<T>(exports: T): T {
  const joi = exports as Joi
  refuseProto(Object.getPrototypeOf(joi.object()) as Schema, joi.forbidden())
  refuseLongNumbers(Object.getPrototypeOf(joi.number()) as Schema)
  return exports
}

/**
 * joi copies an object by assignment, which makes its `__proto__` the prototype of the copy. What that holds
 * then passes unchecked, and reads as if it were an attribute.
 */
function refuseProto(objects: Schema, forbidden: Schema): void {
  const base = objects._base
  objects._base = function (value, state, options) {
    const outcome = base.call(this, value, state, options)
    if (outcome.value === value || !(hasOwnProto(value) || hasOwnProto(outcome.value))) return outcome
    return { value, errors: forbidden._validate(true, { ...state, key: '__proto__' }, options).errors }
  }
}

/** The time that joi 14 takes for a run of zeros grows with its square. */
function refuseLongNumbers(numbers: Schema): void {
  const base = numbers._base
  numbers._base = function (value, state, options) {
    if (typeof value !== 'string' || value.length <= MAX_NUMBER_LENGTH)
      return base.call(this, value, state, options)
    return { value, errors: base.call(this, NaN, state, options).errors }
  }
}
