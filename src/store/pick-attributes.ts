// Finds attributes in stored documents without parsing the rest. It relies on what `JSON.stringify` guarantees:
// valid JSON without blanks or line breaks, in which a name has one spelling and appears once.
import type { Value } from '../values/value.js'

const [NEWLINE, QUOTE, COMMA, BACKSLASH] = [10, 34, 44, 92]
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [91, 93, 123, 125]
const NULL = Buffer.from('null')

/** Takes the place of the opening quote and returns that after the closing one. */
function skipString(bytes: Buffer, start: number): number {
  let at = start + 1
  for (let byte = bytes[at]; byte !== QUOTE && byte !== undefined; byte = bytes[at])
    at += byte === BACKSLASH ? 2 : 1
  return at + 1
}

/** Returns the place of the comma or brace after the value. */
function skipValue(bytes: Buffer, start: number): number {
  let at = start
  for (let depth = 0; at < bytes.length;) {
    const byte = bytes[at]
    if (byte === QUOTE) {
      at = skipString(bytes, at)
      continue
    }
    if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) depth++
    else if (byte === CLOSE_ARRAY || byte === CLOSE_OBJECT ? depth-- === 0 : byte === COMMA && depth === 0)
      break
    at++
  }
  return at
}

function indexOfName(names: readonly Buffer[], bytes: Buffer, start: number, length: number): number {
  for (let number = 0; number < names.length; number++) {
    const name = names[number]!
    if (name.length !== length) continue
    let same = 1
    while (same < length && name[same] === bytes[start + same]) same++
    if (same === length) return number
  }
  return -1
}

/** For each name and then each line, where the value starts and ends. Both are zero where it is missing. */
function findSpans(lines: Buffer, count: number, names: readonly Buffer[]): Int32Array {
  const spans = new Int32Array(2 * count * names.length)
  for (let line = 0, at = 0; line < count; line++) {
    for (
      let left = names.length;
      left > 0 && (lines[at] === OPEN_OBJECT || lines[at] === COMMA) && lines[at + 1] === QUOTE;
    ) {
      const colon = skipString(lines, at + 1)
      const number = indexOfName(names, lines, at + 1, colon - at - 1)
      at = skipValue(lines, colon + 1)
      if (number < 0) continue
      spans[2 * (number * count + line)] = colon + 1
      spans[2 * (number * count + line) + 1] = at
      left--
    }
    at = lines.indexOf(NEWLINE, at) + 1
  }
  return spans
}

/** One call of the native parser for all values of a column is faster than any way to read them one by one. */
function parseSpans(lines: Buffer, spans: Int32Array): Value[] {
  let size = 1
  for (let span = 0; span < spans.length; span += 2)
    size += 1 + (spans[span + 1]! - spans[span]! || NULL.length)
  const text = Buffer.allocUnsafe(size)
  let length = 0
  for (let span = 0; span < spans.length; span += 2) {
    text[length++] = span === 0 ? OPEN_ARRAY : COMMA
    const source = spans[span] === 0 ? NULL : lines
    for (let at = spans[span]!, end = spans[span + 1] || NULL.length; at < end; at++)
      text[length++] = source[at]!
  }
  text[length] = CLOSE_ARRAY
  return JSON.parse(text.toString()) as Value[]
}

/** For each of the distinct names, its value in each of `count` lines, which must be at least one. A missing one is null. */
export function pickAttributes(lines: Buffer, count: number, names: readonly string[]): Value[][] {
  const spans = findSpans(
    lines,
    count,
    names.map((name) => Buffer.from(JSON.stringify(name))),
  )
  return names.map((_name, number) =>
    parseSpans(lines, spans.subarray(2 * number * count, 2 * (number + 1) * count)),
  )
}
