import { memoize } from '../memoize.js'
import { type MatchLimits, RegexInterpreter, type RegexMatch } from './regex-interpreter.js'
import { toNativeRegex } from './regex-native.js'
import { type ParsedRegex, parseRegex } from './regex-syntax.js'

export interface Regex extends ParsedRegex {
  /** The first match at or after the UTF-16 offset `from`. */
  find(text: string, from: number, limits: MatchLimits): RegexMatch | null
}

function compile(source: string, ignoreCase: boolean): Regex {
  const parsed = parseRegex(source, ignoreCase)
  const native = toNativeRegex(parsed.root)
  return {
    ...parsed,
    find(text, from, limits) {
      limits.checkpoint()
      if (!native || text.length > native.longestText)
        return new RegexInterpreter(parsed, text, limits).find(from)
      native.expression.lastIndex = from
      const match = native.expression.exec(text)
      return match && { start: match.index, end: match.index + match[0].length, groups: match }
    },
  }
}

const compileExact = memoize((source) => compile(source, false))
const compileIgnoringCase = memoize((source) => compile(source, true))

/** Throws RegexSyntaxError. */
export const compileRegex = (source: string, ignoreCase: boolean): Regex =>
  ignoreCase ? compileIgnoringCase(source) : compileExact(source)
