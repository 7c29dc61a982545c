import { widthAt } from '../code-points.js'
import { BYTES_PER_ELEMENT } from '../sizes.js'
import type { Regex } from './regex.js'
import type { MatchLimits, RegexMatch } from './regex-interpreter.js'
import { RegexSyntaxError } from './regex-syntax.js'

function* allMatches(regex: Regex, text: string, limits: MatchLimits): Generator<RegexMatch> {
  for (let from = 0; from <= text.length;) {
    const match = regex.find(text, from, limits)
    if (!match) return
    yield match
    from = match.end > match.start ? match.end : match.end + widthAt(text, match.end)
  }
}

/** The pieces between matches, with the groups of each match between them. */
export function splitAtMatches(regex: Regex, text: string, limit: number, limits: MatchLimits): string[] {
  const pieces: string[] = []
  let offset = 0
  for (const { start, end, groups } of allMatches(regex, text, limits)) {
    if (pieces.length >= limit) break
    if (end === offset || start === text.length) continue
    pieces.push(text.slice(offset, start), ...groups.slice(1).map((group) => group ?? ''))
    limits.reserve(pieces.length * BYTES_PER_ELEMENT)
    offset = end
  }
  pieces.push(text.slice(offset))
  return pieces.slice(0, limit)
}

export function replaceMatches(regex: Regex, text: string, replacement: string, limits: MatchLimits): string {
  let template: (string | number)[] | undefined
  let result = ''
  let offset = 0
  for (const { start, end, groups } of allMatches(regex, text, limits)) {
    template ??= parseReplacement(regex, replacement)
    result += text.slice(offset, start)
    for (const part of template) {
      const piece = typeof part === 'string' ? part : (groups[part] ?? '')
      limits.reserve(result.length + piece.length)
      result += piece
    }
    offset = end
  }
  return result + text.slice(offset)
}

/** Literal texts and group numbers: `$1` and `${name}` name a group, and a backslash quotes. */
function parseReplacement({ groupCount, groupNames }: Regex, replacement: string): (string | number)[] {
  const tokens = replacement.matchAll(/\\([^]?)|\$(\d+)|\$(?:\{(\w+)\})?|[^\\$]+/gu)
  return [...tokens].flatMap(([token, quoted, digits = '', name = '']) => {
    if (!token.startsWith('$')) return [quoted ?? token]
    let length = digits.length
    while (length > 1 && Number(digits.slice(0, length)) > groupCount) length--
    const group = digits ? Number(digits.slice(0, length)) : groupNames.get(name)
    if (group === undefined || group > groupCount) {
      throw new RegexSyntaxError(`'${token}' in the replacement names no group`)
    }
    return [group, digits.slice(length)]
  })
}
