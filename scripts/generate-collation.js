// Derives the weights of src/values/collation.ts by asking Intl.Collator, which gives an order but no weights.
// The committed table is frozen. Running this under another ICU version may change the order of stored
// indexes, so it goes together with a new COLLATION_VERSION.
import { writeFileSync } from 'node:fs'
import { brotliCompressSync } from 'node:zlib'

const LISTED_BELOW = 0x20000
const AFTER_ALL_LETTERS = '\uffff'
const UPPER_CASE = -8
const VARIANTS_PER_ACCENT = 8

const comparer = (sensitivity) => new Intl.Collator('en', { caseFirst: 'upper', sensitivity }).compare
const byLetter = comparer('base')
const byAccent = comparer('accent')
const byCase = comparer('variant')

/** Sorts the characters and puts those that `compare` holds equal into one class. */
function classesOf(characters, compare) {
  const classes = []
  for (const character of characters.toSorted(byCase)) {
    if (classes.length > 0 && compare(classes.at(-1)[0], character) === 0) classes.at(-1).push(character)
    else classes.push([character])
  }
  return classes
}

/** The last index for which `holds` is true, or -1. It must be true up to some index and false after. */
function lastWhere(list, holds) {
  let [low, high] = [-1, list.length - 1]
  while (low < high) {
    const middle = Math.ceil((low + high) / 2)
    if (holds(list[middle])) low = middle
    else high = middle - 1
  }
  return low
}

const characters = Array.from({ length: LISTED_BELOW }, (_, code) => String.fromCodePoint(code)).filter(
  (character) => !/[\p{Cn}\p{Co}\p{Cs}]/u.test(character),
)
const isAccent = (character) => byLetter(character, '') === 0
const isIgnored = (character) => byAccent(character, '') === 0

// A class that sorts between a letter and that letter's longest continuation stands for several letters.
const letters = []
for (const members of classesOf(
  characters.filter((character) => !isAccent(character)),
  byLetter,
)) {
  if (letters.length > 0 && byLetter(members[0], letters.at(-1).plain + AFTER_ALL_LETTERS) < 0) continue
  const forms = members.filter((member) => byAccent(member, members[0]) === 0)
  const plain =
    forms.find((form) => /[\0-@[-~]/.test(form)) ??
    forms.find((form) => form === form.toLowerCase() && form === form.normalize('NFKD')) ??
    forms[0]
  letters.push({ plain, forms: classesOf(forms, byCase).map(([form]) => form) })
}
const accents = classesOf(
  characters.filter((character) => isAccent(character) && !isIgnored(character)),
  byAccent,
).map((members) => members.reduce((least, member) => (member < least ? member : least)))

// Each ASCII letter gets a byte of its own. The letters between two of them share a lead byte.
let leadByte = 0
for (let start = 0; start < letters.length;) {
  const isAscii = (letter) => letter.plain < '\x80'
  let end = start + 1
  while (
    !isAscii(letters[start]) &&
    end < letters.length &&
    !isAscii(letters[end]) &&
    end - start < 255 * 255
  )
    end++
  leadByte++
  letters.slice(start, end).forEach((letter, i) => {
    const trail = end - start <= 255 ? (i + 1) << 8 : ((Math.floor(i / 255) + 1) << 8) | ((i % 255) + 1)
    letter.primary = (leadByte << 16) | (isAscii(letter) ? 0 : trail)
  })
  start = end
}

function lettersOf(character) {
  const found = []
  for (
    let spelled = '';
    byLetter(spelled, character) < 0 && found.length < 20;
    spelled += found.at(-1).plain
  ) {
    found.push(
      letters[
        Math.max(
          0,
          lastWhere(letters, ({ plain }) => byLetter(spelled + plain, character) <= 0),
        )
      ],
    )
  }
  return found
}

/** The rank of the character's case among the forms of its first letter; odd when it lies between two. */
function tertiaryOf(character, { plain, forms }, rest) {
  const below = lastWhere(forms, (form) => byCase(form + rest, character) <= 0)
  const exact = below >= 0 && byCase(forms[below] + rest, character) === 0
  const rank = 2 * below + (exact ? 0 : 1)
  const plainRank = 2 * lastWhere(forms, (form) => byCase(form, plain) <= 0)
  const capital = forms.findIndex((form) => byCase(form, plain.toUpperCase()) === 0)
  return rank >= plainRank || capital < 0 ? rank - plainRank : Math.min(-1, UPPER_CASE + rank - 2 * capital)
}

/** Characters whose accent is none of the combining marks, by the nearest spelling below them. */
const inexact = new Map()

/** Spells the character as plain letters and combining marks, each as close as the order allows. */
function weightsOf(character) {
  const own = lettersOf(character)
  const weights = []
  let spelled = ''
  for (let i = 0; i <= own.length; i++) {
    const rest = own
      .slice(i)
      .map(({ plain }) => plain)
      .join('')
    for (
      let marks = 0;
      marks < 4 && (i > 0 || own.length === 0) && byAccent(spelled + rest, character) < 0;
      marks++
    ) {
      const rank = lastWhere(accents, (accent) => byAccent(spelled + accent + rest, character) <= 0)
      const isBeyond = rank >= 0 && byAccent(spelled + accents[rank] + accents.at(-1) + rest, character) < 0
      if (rank < 0) break
      weights.push({ primary: 0, secondary: (rank + 1) * VARIANTS_PER_ACCENT, tertiary: 0 })
      spelled += accents[rank]
      if (isBeyond) {
        inexact.set(spelled + rest, [...(inexact.get(spelled + rest) ?? []), [character, weights.at(-1)]])
        break
      }
    }
    if (i < own.length) weights.push({ primary: own[i].primary, secondary: 0, tertiary: 0 })
    spelled += own[i]?.plain ?? ''
  }
  if (own.length > 0) {
    const isExact = byAccent(spelled, character) === 0
    const isCapital = character !== character.toLowerCase()
    weights[0].tertiary = isExact
      ? tertiaryOf(character, own[0], spelled.slice(own[0].plain.length))
      : isCapital
        ? UPPER_CASE
        : 0
  }
  return weights
}

const table = new Map(characters.map((character) => [character.codePointAt(0), weightsOf(character)]))
for (const peers of inexact.values()) {
  const classes = classesOf(
    peers.map(([character]) => character),
    byAccent,
  )
  for (const [character, weight] of peers) {
    weight.secondary += Math.min(
      VARIANTS_PER_ACCENT - 1,
      1 + classes.findIndex((members) => members.includes(character)),
    )
  }
}

const rows = Array.from({ length: LISTED_BELOW }, (_, code) => table.get(code))
const weights = rows.flatMap((row) => row ?? [])
const columns = [
  [0, ...rows.map((row) => row?.length ?? 0)],
  rows.map((row) => (row ? 1 : 0)),
  weights.map(({ primary }, i) => primary - (weights[i - 1]?.primary ?? 0)),
  weights.map(({ secondary }) => secondary),
  weights.map(({ tertiary }) => tertiary),
]
if (leadByte > 253 || weights.some(({ tertiary }) => Math.abs(tertiary) > 127))
  throw new Error('a weight does not fit its byte')

const packed = brotliCompressSync(Int32Array.from(columns.flatMap((column) => [column.length, ...column])))
writeFileSync(
  new URL('../src/values/collation-table.generated.ts', import.meta.url),
  `// Generated by scripts/generate-collation.js from ICU ${process.versions.icu} (Unicode ${process.versions.unicode}). Do not edit.
export const UNLISTED_LEAD_BYTE: number = ${leadByte + 1}
export const ASCII_PRIMARIES: Int32Array = Int32Array.of(${rows
    .slice(0, 0x80)
    .map((row) => row[0]?.primary ?? 0)
    .join()})
export const PACKED_WEIGHTS: string = '${packed.toString('base64')}'
`,
)
