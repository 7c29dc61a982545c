import { parse } from 'acorn'
import { isError } from '../../values/errors.js'
import type { Session } from './session.js'

const AQL_STARTS = [
  /^(FOR|LET|RETURN|INSERT|UPDATE|REPLACE|REMOVE|UPSERT|WITH|COLLECT)\b(?!\s*[=.])/,
  // In lower case, only what cannot begin JavaScript.
  /^for\s+(?!await\b)[\w`]/i,
  /^(return|insert|update|replace|remove|upsert|with)\s+[\w`@"'{[]/i,
]

export const isAql = (entry: string): boolean => AQL_STARTS.some((start) => start.test(entry.trimStart()))

/** People end a query as they end a statement. */
export const queryIn = (entry: string): string => entry.replace(/;\s*$/, '')

function isUnfinishedAql(entry: string, session: Session): boolean {
  // An empty line or a semicolon gives up, so that the fault is shown.
  if (/(\n\s*|;\s*)$/.test(entry)) return false
  try {
    session.database.queries.parse(entry)
    return false
  } catch (error) {
    return (
      isError(error, 'QUERY_PARSE') &&
      /unexpected end of query|is never closed|unterminated/.test(error.message)
    )
  }
}

function isUnfinishedJavascript(entry: string): boolean {
  try {
    parse(entry, { ecmaVersion: 'latest' })
    return false
  } catch (error) {
    const { pos, message } = error as SyntaxError & { pos: number }
    return pos >= entry.trimEnd().length || /^Unterminated (template|comment)/.test(message)
  }
}

/** Whether more lines could complete what has been typed. */
export const isUnfinished = (entry: string, session: Session): boolean =>
  isAql(entry) ? isUnfinishedAql(entry, session) : isUnfinishedJavascript(entry)

/** Whether the line belongs to the entry before it. */
export function continues(entry: string, line: string, session: Session): boolean {
  if (isUnfinished(entry, session)) return true
  if (/(;|\n)\s*$/.test(entry)) return false
  return isAql(entry)
    ? /^\s+\S|^(OPTIONS|RETURN\s+(DISTINCT\s+)?.*\b(NEW|OLD)\b)/i.test(line)
    : /^\s*\.\w/.test(line) && !/^\s*\.exit/.test(line)
}
