import { pipeline, Readable } from 'node:stream'
import { parse, type CsvError, type Options } from 'csv-parse'
import { unreadable } from '../input/fault.js'
import { countLineEnds } from '../input/lines.js'

export interface Dialect {
  separator: string
  /** Empty if fields are never quoted. */
  quote: string
  backslashEscape: boolean
}

export interface Row {
  /** Where it starts, from 1. */
  line: number
  /** Without the spaces around them, unless those are inside quotes. */
  cells: string[]
  /** For each cell, whether it was in quotes. Empty if none was. */
  inQuotes: boolean[]
  /** How many cells have a quote that neither opens nor closes them. */
  strayQuotes: number
  /** Set if a quote was left open and took in the lines up to this one. */
  runsToLine: number | undefined
  size: number
}

interface ParsedRecord {
  record: string[]
  raw: string
}

const parserOptions = ({ separator, quote, backslashEscape }: Dialect): Options => ({
  delimiter: separator,
  quote: quote || false,
  escape: backslashEscape ? '\\' : quote || false,
  record_delimiter: ['\r\n', '\n', '\r'],
  ltrim: true,
  relax_quotes: true,
  relax_column_count: true,
  raw: true,
})

const literal = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`

/**
 * Matches one field of a record's raw text: its part in quotes, and what follows that. The parser can
 * tell which fields were quoted only through a callback that makes it ten times slower.
 */
function fieldPattern({ separator, quote, backslashEscape }: Dialect): RegExp {
  const [s, q] = [literal(separator), literal(quote || '"')]
  const inside = backslashEscape ? `[^${q}\\\\]*(?:\\\\[^][^${q}\\\\]*)*` : `[^${q}]*(?:${q}${q}[^${q}]*)*`
  return new RegExp(`[^\\S${s}]*(${q}${inside}${q})?([^${s}]*)${s}?`, 'y')
}

function markQuotes(row: Row, raw: string, quote: string, field: RegExp): void {
  field.lastIndex = 0
  row.cells = row.cells.map((cell) => {
    const [, quotedPart, rest = ''] = field.exec(raw) ?? []
    const isInQuotes = quotedPart !== undefined && rest.trim() === ''
    row.inQuotes.push(isInQuotes)
    // With spaces after the closing quote, the parser leaves both quotes in the value.
    if (isInQuotes) return /^[^\r\n]/.test(rest) ? cell.trim().slice(1, -1) : cell
    if (cell.includes(quote)) row.strayQuotes++
    if (/[\r\n]/.test(cell)) row.runsToLine = row.line + countLineEnds(raw.trimEnd())
    return cell.trim()
  })
}

/** Every row, also the empty ones. Throws if a quote is never closed. */
export async function* readRows(
  name: string,
  pieces: AsyncIterable<string> | Iterable<string>,
  dialect: Dialect,
): AsyncGenerator<Row> {
  let failure: CsvError | undefined
  // Skipping, because a stream that fails drops the rows it has buffered, and with them the line number.
  const parser = parse({ ...parserOptions(dialect), skip_records_with_error: true })
  parser.on('skip', (error: CsvError) => (failure ??= error))
  const records = pipeline(Readable.from(pieces), parser, () => {}) as AsyncIterable<ParsedRecord>
  const field = fieldPattern(dialect)
  let line = 1
  for await (const { record, raw } of records) {
    const row: Row = {
      line,
      cells: record,
      inQuotes: [],
      strayQuotes: 0,
      runsToLine: undefined,
      size: raw.length,
    }
    if (dialect.quote !== '' && raw.includes(dialect.quote)) {
      markQuotes(row, raw, dialect.quote, field)
      line += countLineEnds(raw)
    } else {
      row.cells = record.map((cell) => cell.trim())
      line++
    }
    yield row
  }
  if (!failure) return
  const reason =
    failure.code === 'CSV_QUOTE_NOT_CLOSED'
      ? `a quote opens here and is never closed. Mend the line, or pass --quote '' if quotes are ordinary text, or --backslash-escape if they are written as \\"`
      : failure.message
  throw unreadable(name, line, reason)
}

/** How many cells it has, up to the last one with a value. */
export const extentOf = ({ cells }: Row): number => cells.findLastIndex((cell) => cell !== '') + 1

export const isBlank = (row: Row): boolean => extentOf(row) === 0
