import { toArray, toBool, toNumber, toText } from '../../values/casts.js'
import { isDocumentKey } from '../../values/names.js'
import { type TypeName, typeName } from '../../values/value.js'
import { defineFunctions, fn, type FunctionEntry } from './define.js'
import { any } from './params.js'

const isOfType = (name: TypeName, ...aliases: string[]): FunctionEntry =>
  fn([any], (value) => typeName(value) === name, { aliases })

export const typeFunctions = defineFunctions({
  IS_ARRAY: isOfType('array', 'IS_LIST'),
  IS_BOOL: isOfType('bool'),
  IS_KEY: fn([any], (value) => typeof value === 'string' && isDocumentKey(value)),
  IS_NULL: isOfType('null'),
  IS_NUMBER: isOfType('number'),
  IS_OBJECT: isOfType('object', 'IS_DOCUMENT'),
  IS_STRING: isOfType('string'),
  TO_ARRAY: fn([any], (value) => toArray(value), { aliases: ['TO_LIST'] }),
  TO_BOOL: fn([any], (value) => toBool(value)),
  TO_NUMBER: fn([any], (value) => toNumber(value)),
  TO_STRING: fn([any], (value) => toText(value)),
  TYPENAME: fn([any], typeName),
})
