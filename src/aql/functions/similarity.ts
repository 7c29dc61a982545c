import { type CallContext, defineFunctions, fn, type FunctionEntry } from './define.js'
import { castToText, integerBetween, string } from './params.js'

const CELLS_PER_CHECKPOINT = 100_000
const SOUNDEX_DIGITS = '01230120022455012623010202'

const codePoints = (text: string): number[] => Array.from(text, (character) => character.codePointAt(0) ?? 0)

/** Edits are insertions, deletions, substitutions and swaps of two neighbours. */
function editDistance(a: number[], b: number[], context: CallContext): number {
  const rowsPerCheckpoint = Math.ceil(CELLS_PER_CHECKPOINT / (b.length + 1))
  let twoAbove: number[] = []
  let above = Array.from({ length: b.length + 1 }, (_, column) => column)
  for (let i = 0; i < a.length; i++) {
    if (i % rowsPerCheckpoint === 0) context.checkpoint()
    const row = [i + 1]
    for (let j = 0; j < b.length; j++) {
      const substituted = (above[j] ?? 0) + (a[i] === b[j] ? 0 : 1)
      const swapped =
        i > 0 && j > 0 && a[i] === b[j - 1] && a[i - 1] === b[j] ? (twoAbove[j - 1] ?? 0) + 1 : Infinity
      row.push(Math.min(substituted, swapped, (above[j + 1] ?? 0) + 1, (row[j] ?? 0) + 1))
    }
    twoAbove = above
    above = row
  }
  return above[b.length] ?? 0
}

/** The weight of the longest common subsequence of n-grams, relative to their number. */
function ngramSimilarity(
  a: number[],
  b: number[],
  size: number,
  positional: boolean,
  context: CallContext,
): number {
  const weigh = (i: number, j: number, length: number): number => {
    let equal = 0
    for (let k = 0; k < length; k++) if (a[i + k] === b[j + k]) equal++
    return positional ? equal / length : Number(equal === length)
  }
  const longer = Math.max(a.length, b.length)
  if (longer === 0) return 1
  if (Math.min(a.length, b.length) < size) return weigh(0, 0, longer)

  let above: number[] = []
  for (let i = 0; i + size <= a.length; i++) {
    context.checkpoint()
    const row = [0]
    for (let j = 0; j + size <= b.length; j++) {
      row.push(Math.max(row[j] ?? 0, above[j + 1] ?? 0, (above[j] ?? 0) + weigh(i, j, size)))
    }
    above = row
  }
  return (above.at(-1) ?? 0) / ((positional ? longer : b.length) - size + 1)
}

// ArangoDB gives these in single precision.
const comparingNgrams = (positional: boolean): FunctionEntry =>
  fn([string, string, integerBetween('ngramSize', 1, 2 ** 31)], (input, target, size, context) =>
    Math.fround(ngramSimilarity(codePoints(input), codePoints(target), size, positional, context)),
  )

function soundex(text: string): string {
  const letters = text.replace(/[^A-Za-z]/g, '').toUpperCase()
  if (letters === '') return ''
  const sounded = letters.charAt(0) + letters.slice(1).replace(/[HW]/g, '')
  const digits = Array.from(sounded, (letter) => SOUNDEX_DIGITS.charAt(letter.charCodeAt(0) - 65))
  const coded = digits.filter((digit, index) => index > 0 && digit !== '0' && digit !== digits[index - 1])
  return (letters.charAt(0) + coded.slice(0, 3).join('')).padEnd(4, '0')
}

export const similarityFunctions = defineFunctions({
  LEVENSHTEIN_DISTANCE: fn([castToText, castToText], (a, b, context) =>
    editDistance(codePoints(a), codePoints(b), context),
  ),
  NGRAM_POSITIONAL_SIMILARITY: comparingNgrams(true),
  NGRAM_SIMILARITY: comparingNgrams(false),
  SOUNDEX: fn([castToText], soundex),
})
