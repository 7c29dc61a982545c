import { arangoError, type ArangoError, type ErrorName } from '../../values/errors.js'
import { closestName } from '../../values/suggest.js'
import { countCharacters } from '../functions/code-points.js'

const EXCERPT_RADIUS = 60

/** An error whose message gives the line and column, and shows that line with a caret under the place. */
export function locatedError(name: ErrorName, message: string, text: string, offset: number): ArangoError {
  const linesBefore = text.slice(0, offset).split('\n')
  const before = linesBefore.at(-1) ?? ''
  const after = /^[^\r\n]*/.exec(text.slice(offset, offset + EXCERPT_RADIUS))?.[0] ?? ''
  const lead = before.length > EXCERPT_RADIUS ? `...${before.slice(-EXCERPT_RADIUS)}` : before.trimStart()
  const position = `${linesBefore.length}:${countCharacters(before) + 1}`
  const excerpt = `${lead}${after}`.replaceAll('\t', ' ')
  const caret = `${' '.repeat(countCharacters(lead))}^`
  return arangoError(name, `AQL: ${message} (at position ${position})\n  ${excerpt}\n  ${caret}`)
}

/** A clause to append to a message, or nothing when no candidate is close. */
export function didYouMean(name: string, candidates: readonly string[]): string {
  const closest = closestName(name, candidates)
  return closest === undefined ? '' : `; did you mean '${closest}'?`
}
