import { types } from 'node:util'

type Test = (value: unknown) => boolean

const ofType =
  (type: string): Test =>
  (value) =>
    typeof value === type

/** ArangoDB's `util` has these, and Node's lost them in version 23. */
export const REMOVED_TYPE_TESTS: Readonly<Record<string, Test>> = {
  isBoolean: ofType('boolean'),
  isBuffer: (value) => Buffer.isBuffer(value),
  isDate: types.isDate,
  isError: (value) => value instanceof Error,
  isFunction: ofType('function'),
  isNull: (value) => value === null,
  isNullOrUndefined: (value) => value == null,
  isNumber: ofType('number'),
  isObject: (value) => typeof value === 'object' && value !== null,
  isPrimitive: (value) => Object(value) !== value,
  isRegExp: types.isRegExp,
  isString: ofType('string'),
  isSymbol: ofType('symbol'),
  isUndefined: ofType('undefined'),
}
