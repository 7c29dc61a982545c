import { editDistance } from '../../values/edit-distance.js'
import { type CallContext, defineFunctions, fn, type FunctionEntry } from './define.js'
import { castToText, integerBetween, string } from './params.js'

const SOUNDEX_DIGITS = '01230120022455012623010202'

const codePoints = (text: string): number[] => Array.from(text, (character) => character.codePointAt(0) ?? 0)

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
    editDistance(codePoints(a), codePoints(b), () => context.checkpoint()),
  ),
  NGRAM_POSITIONAL_SIMILARITY: comparingNgrams(true),
  NGRAM_SIMILARITY: comparingNgrams(false),
  SOUNDEX: fn([castToText], soundex),
})
