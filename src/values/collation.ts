// The order of strings: ICU's root collation with upper case first, from a frozen table, so that it does not
// change with Node's ICU version. Letters decide first, then accents, then case. Among strings that still
// tie, printable ASCII comes first and the rest go by code point.
//
// A sort key has one part for each of those steps. Accents and case are listed only where they differ from
// the plain letter, so the key of lower-case ASCII is one byte for each character and four more.
import { ByteWriter } from './byte-writer.js'
import { ASCII_PRIMARIES, singlePrimaryOf, UNLISTED_LEAD_BYTE, weightsOf } from './collation-weights.js'

/** Stored with the data. A new table or key layout needs a new version, which rebuilds the indexes. */
export const COLLATION_VERSION = 1

const END = 0
const END_OF_CASES = 128
const UPPER_CASE = -8
const PRINTABLE_ASCII = /^[ -~]*$/

const isUpperAscii = (unit: number): boolean => unit >= 0x41 && unit <= 0x5a

/** An accent on an earlier letter sorts later, so a longer gap gets a lower byte. */
function writeAccent(gap: number, secondary: number, out: ByteWriter): void {
  let rest = gap
  for (; rest >= 254; rest -= 254) out.byte(1)
  out.byte(255 - rest)
  out.byte(secondary >> 8)
  out.byte(secondary & 0xff)
}

/** Upper case sorts below the end marker and other variants above it, both the further the earlier they come. */
function writeCase(gap: number, tertiary: number, out: ByteWriter): void {
  const distance = (steps: number): number => (tertiary < 0 ? 1 + steps : 255 - steps)
  let rest = gap
  for (; rest >= 126; rest -= 126) out.byte(distance(126))
  out.byte(distance(rest))
  out.byte(tertiary + 128)
}

function writeCodePoint(codePoint: number, out: ByteWriter): void {
  out.byte(1 + (codePoint >> 16))
  out.byte((codePoint >> 8) & 0xff)
  out.byte(codePoint & 0xff)
}

function writeAsciiKey(text: string, out: ByteWriter): void {
  for (let i = 0; i < text.length; i++) out.byte(ASCII_PRIMARIES[text.charCodeAt(i)]! >> 16)
  out.byte(END)
  out.byte(END)
  for (let i = 0, gap = 0; i < text.length; i++, gap++) {
    if (!isUpperAscii(text.charCodeAt(i))) continue
    writeCase(gap, UPPER_CASE, out)
    gap = -1
  }
  out.byte(END_OF_CASES)
  out.byte(END)
}

function writeUnicodeKey(text: string, out: ByteWriter): void {
  const codePoints = Array.from(text, (character) => character.codePointAt(0)!)
  const accents: [gap: number, secondary: number][] = []
  const cases: [gap: number, tertiary: number][] = []
  let accentGap = 0
  let caseGap = 0
  for (const codePoint of codePoints) {
    const weights = weightsOf(codePoint)
    if (!weights) {
      out.byte(UNLISTED_LEAD_BYTE)
      writeCodePoint(codePoint, out)
      accentGap++
      caseGap++
      continue
    }
    for (const { primary, secondary, tertiary } of weights) {
      for (let rest = primary; rest !== 0; rest = (rest << 8) & 0xffffff) out.byte(rest >> 16)
      if (secondary !== 0) accents.push([accentGap, secondary])
      accentGap = secondary === 0 ? accentGap + 1 : 0
      if (tertiary !== 0) cases.push([caseGap, tertiary])
      caseGap = tertiary === 0 ? caseGap + 1 : 0
    }
  }
  out.byte(END)
  for (const [gap, secondary] of accents) writeAccent(gap, secondary, out)
  out.byte(END)
  for (const [gap, tertiary] of cases) writeCase(gap, tertiary, out)
  out.byte(END_OF_CASES)
  for (const codePoint of codePoints) writeCodePoint(codePoint, out)
  out.byte(END)
}

/** Writes bytes that sort as `compareStrings` does. No key is a prefix of another. */
export function writeSortKey(text: string, out: ByteWriter): void {
  if (PRINTABLE_ASCII.test(text)) writeAsciiKey(text, out)
  else writeUnicodeKey(text, out)
}

const scratch = new ByteWriter()

function sortKey(text: string): Buffer {
  writeSortKey(text, scratch)
  return scratch.take()
}

/** Negative, zero or positive. Zero only for identical strings. */
export function compareStrings(a: string, b: string): number {
  if (a === b) return 0
  // Most pairs are settled by the first letter that differs, without building keys.
  const shared = Math.min(a.length, b.length)
  let i = 0
  for (; i < shared; i++) {
    const unitA = a.charCodeAt(i)
    const unitB = b.charCodeAt(i)
    if (unitA === unitB) continue
    const primaryA = singlePrimaryOf(unitA)
    const primaryB = singlePrimaryOf(unitB)
    if (primaryA === 0 || primaryB === 0) break
    if (primaryA !== primaryB) return primaryA - primaryB
  }
  if (i === shared && a.length !== b.length) {
    const longer = a.length > b.length ? a : b
    if (singlePrimaryOf(longer.charCodeAt(i)) !== 0) return a.length - b.length
  }
  return Buffer.compare(sortKey(a), sortKey(b))
}
