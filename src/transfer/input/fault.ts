import { arangoError, type ArangoError } from '../../values/errors.js'

/** Stops the work before a file is misread. `reason` names the cause and the way to settle it. */
export const unreadable = (file: string, line: number | undefined, reason: string): ArangoError =>
  arangoError('BAD_PARAMETER', `${file}${line === undefined ? '' : `, line ${line}`}: ${reason}`)

/** A piece of the user's text, short and safe to print. */
export const quoted = (text: string): string =>
  JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text)
