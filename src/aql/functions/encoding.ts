import { randomInt, randomUUID } from 'node:crypto'
import { isIPv4 } from 'node:net'
import { isError } from '../../values/errors.js'
import { parseJson } from '../../values/json.js'
import type { Value } from '../../values/value.js'
import { defineFunctions, fn, type FunctionEntry, invalidArgument, type Warning } from './define.js'
import { any, castToInteger, castToText, integerBetween, labelled, string } from './params.js'

const TOKEN_CHARACTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789'
const MAX_TOKEN_LENGTH = 65536

const encodingAs = (encoding: BufferEncoding): FunctionEntry =>
  fn([castToText], (text, context) => {
    context.reserve(text.length * 2)
    return Buffer.from(text).toString(encoding)
  })

function jsonValue(text: string): Value | Warning {
  try {
    return parseJson(text)
  } catch (error) {
    if (isError(error, 'HTTP_CORRUPTED_JSON')) return invalidArgument(error.message)
    throw error
  }
}

function randomToken(length: number): string | Warning {
  if (length < 0 || length > MAX_TOKEN_LENGTH)
    return invalidArgument(`the length must be from 0 to ${MAX_TOKEN_LENGTH}`)
  return Array.from({ length }, () => TOKEN_CHARACTERS.charAt(randomInt(TOKEN_CHARACTERS.length))).join('')
}

export const encodingFunctions = defineFunctions({
  // The round trip through UTF-8 replaces lone surrogates, which encodeURIComponent refuses.
  ENCODE_URI_COMPONENT: fn([castToText], (text) => encodeURIComponent(Buffer.from(text).toString())),
  IPV4_FROM_NUMBER: fn([integerBetween('address', 0, 2 ** 32 - 1)], (address) =>
    [24, 16, 8, 0].map((shift) => (address >>> shift) & 0xff).join('.'),
  ),
  IPV4_TO_NUMBER: fn([labelled('address', string)], (address) =>
    isIPv4(address)
      ? address.split('.').reduce((value, octet) => value * 256 + Number(octet), 0)
      : invalidArgument('expected an IPv4 address'),
  ),
  IS_IPV4: fn([any], (value) => typeof value === 'string' && isIPv4(value)),
  JSON_PARSE: fn([string], jsonValue),
  JSON_STRINGIFY: fn([any], (value) => JSON.stringify(value)),
  RANDOM_TOKEN: fn([labelled('length', castToInteger)], randomToken, { deterministic: false }),
  TO_BASE64: encodingAs('base64'),
  TO_CHAR: fn([integerBetween('codePoint', 0, 0x10ffff)], (codePoint) => String.fromCodePoint(codePoint)),
  TO_HEX: encodingAs('hex'),
  UUID: fn([], () => randomUUID(), { deterministic: false }),
})
