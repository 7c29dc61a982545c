import { widthAt } from '../code-points.js'
import type { CallContext } from '../define.js'
import { memoize } from '../memoize.js'

const ANY_CHARACTER = Symbol('_')
const ANY_TEXT = Symbol('%')
type Part = string | typeof ANY_CHARACTER | typeof ANY_TEXT

const RETRIES_PER_CHECKPOINT = 1024

const parsePattern = memoize((pattern): Part[] => {
  const parts: Part[] = []
  for (const [token] of pattern.matchAll(/%+|_|\\[%_\\]?|[^%_\\]+/g)) {
    if (token.startsWith('%')) parts.push(ANY_TEXT)
    else if (token === '_') parts.push(ANY_CHARACTER)
    else parts.push(token.startsWith('\\') ? token.slice(-1) : token)
  }
  return parts
})

// Character by character, so that the length stays the same and a final sigma is like any other.
const foldCase = (text: string): string =>
  text.replace(/[A-Z]+|\P{ASCII}/gu, (letters) => {
    const folded = [letters.toUpperCase().toLowerCase(), letters.toLowerCase()]
    return folded.find((candidate) => candidate.length === letters.length) ?? letters
  })

/** Only the last `%` is ever retried, so the time is at most text times pattern. */
export function matchesLike(
  context: Pick<CallContext, 'checkpoint'>,
  value: string,
  pattern: string,
  caseInsensitive = false,
): boolean {
  const text = caseInsensitive ? foldCase(value) : value
  const parts = parsePattern(caseInsensitive ? foldCase(pattern) : pattern)
  let next = 0
  let offset = 0
  let retryPart = -1
  let retryOffset = 0
  let retries = 0
  for (;;) {
    const part = parts[next++]
    if (part === ANY_TEXT) {
      if (next === parts.length) return true
      retryPart = next
      retryOffset = offset
    } else if (part === undefined && offset === text.length) {
      return true
    } else if (part === ANY_CHARACTER && offset < text.length) {
      offset += widthAt(text, offset)
    } else if (typeof part === 'string' && text.startsWith(part, offset)) {
      offset += part.length
    } else {
      if (retryPart < 0 || retryOffset >= text.length) return false
      if (++retries % RETRIES_PER_CHECKPOINT === 0) context.checkpoint()
      retryOffset += widthAt(text, retryOffset)
      const wanted = parts[retryPart]
      if (typeof wanted === 'string') retryOffset = text.indexOf(wanted, retryOffset)
      if (retryOffset < 0) return false
      next = retryPart
      offset = retryOffset
    }
  }
}
