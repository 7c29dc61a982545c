import type { Value } from '../../values/value.js'
import { defineFunctions, fn, Warning } from './define.js'
import { castToInteger, castToText, flag, labelled, nullable } from './params.js'
import { matchesLike } from './patterns/like.js'
import { compileRegex, type Regex } from './patterns/regex.js'
import { replaceMatches, splitAtMatches } from './patterns/regex-edits.js'
import { RegexSyntaxError } from './patterns/regex-syntax.js'

const pattern = labelled('pattern', castToText)
const ignoreCase = flag('caseInsensitive')

function withRegex(
  source: string,
  caseInsensitive: boolean | undefined,
  use: (regex: Regex) => Value | Warning,
): Value | Warning {
  try {
    return use(compileRegex(source, caseInsensitive ?? false))
  } catch (error) {
    if (error instanceof RegexSyntaxError) return new Warning('QUERY_INVALID_REGEX', null, error.message)
    throw error
  }
}

export const patternFunctions = defineFunctions({
  LIKE: fn([castToText, pattern, ignoreCase], (text, search, caseInsensitive, context) =>
    matchesLike(context, text, search, caseInsensitive),
  ),
  REGEX_TEST: fn([castToText, pattern, ignoreCase], (text, source, caseInsensitive, context) =>
    withRegex(source, caseInsensitive, (regex) => regex.find(text, 0, context) !== null),
  ),
  REGEX_MATCHES: fn([castToText, pattern, ignoreCase], (text, source, caseInsensitive, context) =>
    withRegex(
      source,
      caseInsensitive,
      (regex) => regex.find(text, 0, context)?.groups.map((group) => group ?? '') ?? null,
    ),
  ),
  REGEX_SPLIT: fn(
    [castToText, pattern, ignoreCase, nullable(labelled('limit', castToInteger))],
    (text, source, caseInsensitive, limit, context) =>
      withRegex(source, caseInsensitive, (regex) =>
        splitAtMatches(regex, text, limit === undefined || limit < 0 ? Infinity : limit, context),
      ),
  ),
  REGEX_REPLACE: fn(
    [castToText, pattern, labelled('replacement', castToText), ignoreCase],
    (text, source, replacement, caseInsensitive, context) =>
      withRegex(source, caseInsensitive, (regex) => replaceMatches(regex, text, replacement, context)),
  ),
})
