const SURROGATE = /[\ud800-\udfff]/

/** The number of UTF-16 units of the character that starts at `offset`. */
export const widthAt = (text: string, offset: number): number =>
  (text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1

export function countCharacters(text: string): number {
  if (!SURROGATE.test(text)) return text.length
  let count = 0
  for (let offset = 0; offset < text.length; offset += widthAt(text, offset)) count++
  return count
}

/** The UTF-16 offset of the character at `position`, or the end of the text. */
export function offsetOf(text: string, position: number): number {
  if (!SURROGATE.test(text)) return Math.max(0, Math.min(position, text.length))
  let offset = 0
  for (let count = 0; count < position && offset < text.length; count++) offset += widthAt(text, offset)
  return offset
}

/** The characters from position `start` up to but not including `end`. */
export const sliceCharacters = (text: string, start: number, end = Infinity): string =>
  text.slice(offsetOf(text, start), offsetOf(text, end))

/** Turns the result of `indexOf` into a position in characters. */
export const positionOf = (text: string, offset: number): number =>
  offset < 0 ? -1 : countCharacters(text.slice(0, offset))
