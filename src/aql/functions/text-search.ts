import { toNumber, toText } from '../../values/casts.js'
import { isObject, type Value } from '../../values/value.js'
import { widthAt } from './code-points.js'
import { type CallContext, invalidArgument, type Warning } from './define.js'
import { BYTES_PER_ELEMENT, joinTexts } from './sizes.js'

interface Occurrence {
  readonly start: number
  readonly end: number
  /** Which of the searched texts it is. */
  readonly index: number
}

const NEGATIVE_LIMIT = invalidArgument('the limit must not be negative')

const textsOf = (value: Value): string[] =>
  (Array.isArray(value) ? value : [value]).map((item) => toText(item))

/** Occurrences from left to right that do not overlap. At one place, the earlier of `wanted` wins. */
function* occurrences(text: string, wanted: readonly string[], context: CallContext): Generator<Occurrence> {
  const upcoming = wanted.map(() => -1)
  for (let from = 0, count = 1; from <= text.length; count++) {
    if (count % 1024 === 0) context.checkpoint()
    let first: Occurrence | undefined
    for (const [index, search] of wanted.entries()) {
      let start = upcoming[index] ?? -1
      if (start < from) start = text.indexOf(search, from)
      upcoming[index] = start = start < 0 ? Infinity : start
      if (start < (first?.start ?? Infinity)) first = { start, end: start + search.length, index }
    }
    if (!first) return
    yield first
    from = first.end > first.start ? first.end : first.end + widthAt(text, first.end)
  }
}

export function split(
  text: string,
  separator: Value | undefined,
  limit = Infinity,
  context: CallContext,
): Value | Warning {
  if (separator === undefined) return [text]
  if (limit < 0) return NEGATIVE_LIMIT
  const separators = textsOf(separator)
  const pieces: string[] = []
  let offset = 0
  for (const { start, end } of occurrences(text, separators.length > 0 ? separators : [''], context)) {
    if (pieces.length >= limit) break
    if (end === offset || start === text.length) continue
    pieces.push(text.slice(offset, start))
    if (pieces.length % 1024 === 0) context.reserve(pieces.length * BYTES_PER_ELEMENT)
    offset = end
  }
  if (text !== '' || !separators.includes('')) pieces.push(text.slice(offset))
  return pieces.slice(0, limit)
}

export function substitute(
  text: string,
  search: Value,
  replacement: Value = null,
  limit: number | undefined,
  context: CallContext,
): Value | Warning {
  if (isObject(search)) {
    const mappingLimit = replacement === null ? undefined : Math.trunc(toNumber(replacement))
    return substitute(text, Object.keys(search), Object.values(search), mappingLimit, context)
  }
  let remaining = limit ?? Infinity
  if (remaining < 0) return NEGATIVE_LIMIT
  const replacements = textsOf(replacement)
  const pieces: string[] = []
  let offset = 0
  for (const { start, end, index } of occurrences(text, textsOf(search), context)) {
    if (start === end) continue
    if (remaining-- <= 0) break
    pieces.push(text.slice(offset, start), replacements[Array.isArray(replacement) ? index : 0] ?? '')
    offset = end
  }
  pieces.push(text.slice(offset))
  return joinTexts(pieces, '', context)
}

/** Splits at one occurrence, counted from 1, or from the end if it is negative. */
export function partition(
  text: string,
  separator: string,
  occurrence = 1,
  context: CallContext,
): Value | Warning {
  if (separator === '' || occurrence === 0)
    return invalidArgument('expected a separator and an occurrence other than 0')
  const found = [...occurrences(text, [separator], context)].at(occurrence > 0 ? occurrence - 1 : occurrence)
  if (!found) return occurrence > 0 ? [text, '', ''] : ['', '', text]
  return [text.slice(0, found.start), separator, text.slice(found.end)]
}
