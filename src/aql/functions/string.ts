import { toText } from '../../values/casts.js'
import type { Value } from '../../values/value.js'
import { countCharacters, offsetOf, positionOf, sliceCharacters, widthAt } from './code-points.js'
import { type CallContext, defineFunctions, fn, invalidArgument, type Param, Warning } from './define.js'
import {
  any,
  castToInteger,
  castToText,
  flag,
  labelled,
  nullable,
  number,
  optional,
  rest,
  string,
} from './params.js'
import { joinTexts } from './sizes.js'
import { partition, split, substitute } from './text-search.js'

const WHITESPACE = new Set('\r\n \t')
const MAX_REPEATED_BYTES = 16 * 2 ** 20

const search = labelled('search', castToText)
const length = labelled('length', castToInteger)
const offset = labelled('offset', castToInteger)
const bound = (label: string): Param<number | undefined> => nullable(labelled(label, castToInteger))
const trimmed = optional(labelled('characters', any))

function concat(separator: string, args: Value[], context: CallContext): string {
  const values = args.length === 1 && Array.isArray(args[0]) ? args[0] : args
  const texts = values.filter((value) => value !== null).map((value) => toText(value))
  return joinTexts(texts, separator, context)
}

/** Searches the characters from `start` to `end`, both included. */
function find(
  method: 'indexOf' | 'lastIndexOf',
  text: string,
  wanted: string,
  start = 0,
  end = Infinity,
): number {
  if (start < 0 || end < start || start > countCharacters(text)) return -1
  const window = sliceCharacters(text, start, end + 1)
  const found = positionOf(window, window[method](wanted))
  return found < 0 ? -1 : start + found
}

function trim(text: string, characters: Value, side: 'start' | 'end' | 'both'): string {
  const unwanted = characters === null ? WHITESPACE : new Set(toText(characters))
  let [start, end] = [0, text.length]
  while (side !== 'end' && start < end) {
    const next = start + widthAt(text, start)
    if (!unwanted.has(text.slice(start, next))) break
    start = next
  }
  while (side !== 'start' && start < end) {
    const previous = end - widthAt(text, end - 2)
    if (!unwanted.has(text.slice(previous, end))) break
    end = previous
  }
  return text.slice(start, end)
}

function substring(text: string, from: number, count = Infinity): string {
  const start = from < 0 ? Math.max(0, countCharacters(text) + from) : from
  return sliceCharacters(text, start, start + count)
}

function substringBytes(
  text: string,
  from: number,
  count = Infinity,
  left = 0,
  right = left,
): string | Warning {
  const bytes = Buffer.from(text)
  const start = from < 0 ? Math.max(0, bytes.length + from) : from
  const end = Math.min(bytes.length, start + count)
  if (end <= start) return ''
  const isWithinCharacter = (at: number): boolean => ((bytes[at] ?? 0) & 0xc0) === 0x80
  if (isWithinCharacter(start) || isWithinCharacter(end)) {
    return new Warning('BAD_PARAMETER', null, 'the range starts or ends within a character')
  }
  const charactersBefore = (at: number): number => countCharacters(bytes.toString('utf8', 0, at))
  return sliceCharacters(
    text,
    charactersBefore(start) - Math.max(0, left),
    charactersBefore(end) + Math.max(0, right),
  )
}

function repeat(text: string, count: number, separator = '', context: CallContext): string | Warning {
  if (count < 0) return invalidArgument('the count must not be negative')
  if (count === 0) return ''
  const bytes = Buffer.byteLength(text) * count + Buffer.byteLength(separator) * (count - 1)
  if (bytes > MAX_REPEATED_BYTES) return new Warning('RESOURCE_LIMIT', null, 'the result would exceed 16 MB')
  context.reserve(bytes)
  return (text + separator).repeat(count - 1) + text
}

function startsWith(text: string, prefix: Value, minMatches = 1): boolean | Warning {
  const prefixes = Array.isArray(prefix) ? prefix : [prefix]
  if (minMatches < 0 || !prefixes.every((candidate) => typeof candidate === 'string')) {
    return invalidArgument('expected string prefixes and a count that is not negative')
  }
  return prefixes.filter((candidate) => text.startsWith(candidate)).length >= minMatches
}

export const stringFunctions = defineFunctions({
  CHAR_LENGTH: fn([castToText], countCharacters),
  CONCAT: fn([rest(any)], (values, context) => concat('', values, context)),
  CONCAT_SEPARATOR: fn([labelled('separator', castToText), rest(any)], concat),
  CONTAINS: fn([castToText, search, flag('returnIndex')], (text, wanted, returnIndex) => {
    // ArangoDB finds the empty string nowhere.
    const found = wanted === '' ? -1 : text.indexOf(wanted)
    return returnIndex ? positionOf(text, found) : found >= 0
  }),
  FIND_FIRST: fn([castToText, search, bound('start'), bound('end')], (text, wanted, start, end) =>
    find('indexOf', text, wanted, start, end),
  ),
  FIND_LAST: fn([castToText, search, bound('start'), bound('end')], (text, wanted, start, end) =>
    find('lastIndexOf', text, wanted, start, end),
  ),
  LEFT: fn([castToText, length], (text, count) => sliceCharacters(text, 0, count)),
  LOWER: fn([castToText], (text) => text.toLowerCase()),
  LTRIM: fn([castToText, trimmed], (text, characters = null) => trim(text, characters, 'start')),
  PARTITION: fn([castToText, labelled('separator', castToText), bound('occurrence')], partition),
  REPEAT: fn(
    [castToText, labelled('count', castToInteger), optional(labelled('separator', castToText))],
    repeat,
  ),
  RIGHT: fn([castToText, length], (text, count) => text.slice(offsetOf(text, countCharacters(text) - count))),
  RTRIM: fn([castToText, trimmed], (text, characters = null) => trim(text, characters, 'end')),
  SPLIT: fn([castToText, nullable(labelled('separator', any)), bound('limit')], split),
  STARTS_WITH: fn([string, labelled('prefix', any), optional(labelled('minMatchCount', number))], startsWith),
  SUBSTITUTE: fn(
    [castToText, labelled('search', any), optional(labelled('replacement', any)), bound('limit')],
    substitute,
  ),
  SUBSTRING: fn([castToText, offset, optional(length)], substring),
  SUBSTRING_BYTES: fn([string, offset, optional(length), bound('left'), bound('right')], substringBytes),
  TRIM: fn([castToText, trimmed], (text, how = null) =>
    typeof how === 'number'
      ? trim(text, null, how === 1 ? 'start' : how === 2 ? 'end' : 'both')
      : trim(text, how, 'both'),
  ),
  UPPER: fn([castToText], (text) => text.toUpperCase()),
})
