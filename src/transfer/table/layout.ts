import { isError } from '../../values/errors.js'
import { sampleOf, type TextFile } from '../input/encoding.js'
import { quoted, unreadable } from '../input/fault.js'
import type { Reporter } from '../reporter.js'
import { shapeOf } from './numbers.js'
import type { TableOptions } from './options.js'
import { extentOf, isBlank, readRows, type Dialect, type Row } from './rows.js'

const SEPARATORS = [',', ';', '\t', '|']
const SAMPLE_ROWS = 200

/** Excel's way to name the separator, on the first line. */
const SEPARATOR_HINT = /^"?sep=(.)"?[\r\n]/i

export interface Layout {
  dialect: Dialect
  header: Row
  /** The data follows this line. */
  lastHeaderLine: number
}

function mostCommon(numbers: readonly number[]): number {
  const counts = new Map<number, number>()
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1)
  return [...counts].sort(([, a], [, b]) => b - a)[0]?.[0] ?? 0
}

/** The first rows that have values. A sample may end inside a quote, and a wrong separator may leave one open. */
async function firstRows(name: string, text: string, dialect: Dialect, skipLines = 0): Promise<Row[]> {
  const rows: Row[] = []
  try {
    for await (const row of readRows(name, [text], dialect)) {
      if (row.line > skipLines && !isBlank(row) && rows.push(row) === SAMPLE_ROWS) break
    }
  } catch (error) {
    if (!isError(error, 'BAD_PARAMETER')) throw error
  }
  return rows
}

/** How many rows a separator cuts cleanly into the same number of cells. */
function fitOf(rows: readonly Row[]): number {
  const split = rows.filter(({ cells }) => cells.length > 1)
  const width = mostCommon(split.map(({ cells }) => cells.length))
  const even = split.filter(({ cells }) => cells.length === width)
  return even.length - even.filter(({ strayQuotes }) => strayQuotes > 0).length / 2
}

async function detectSeparator(
  name: string,
  text: string,
  rowsWith: (separator: string) => Promise<Row[]>,
  expected: string,
): Promise<string> {
  const candidates = SEPARATORS.filter((separator) => text.includes(separator))
  const fits = await Promise.all(
    candidates.map(async (separator) => {
      const rows = await rowsWith(separator)
      // In a single column, a value here and there may hold any of the candidates.
      const isSingleColumn = rows[0]?.cells.length === 1 && fitOf(rows) < 2
      return isSingleColumn ? 0 : fitOf(rows)
    }),
  )
  const best = candidates.filter((_, index) => fits[index] === Math.max(...fits, Number.MIN_VALUE))
  if (best.length <= 1) return best[0] ?? expected
  if (best.includes('\t')) return '\t'
  const choices = best.map(quoted).join(' or ')
  throw unreadable(name, undefined, `the separator may be ${choices}. Name it with --separator`)
}

const isComment = ({ cells }: Row): boolean => /^(#|\/\/)(?!\w*$)/.test(cells[0] ?? '')

const isNumber = (cell: string): boolean => shapeOf(cell) !== 'text'

/** Years are the only numbers that people name columns by. */
const looksLikeData = ({ cells }: Row): boolean =>
  cells.some((cell) => isNumber(cell) && !/^(19|20)\d\d$/.test(cell))

export const repeats = (header: Row, row: Row): boolean =>
  header.cells.every((cell, index) => cell === row.cells[index])

/** A column's name is not also one of its values, except where joined files repeat the whole header. */
const sharesSomeValues = (header: Row, row: Row): boolean =>
  row.line > header.line &&
  !repeats(header, row) &&
  header.cells.some((cell, index) => cell.length > 2 && cell === row.cells[index])

const SETTLE_HEADER = 'Pass --skip-lines with the number of lines above the header, even if that is 0'

/** The header is the first row that is as wide as the table. Only titles and comments may stand above it. */
function findHeader(name: string, rows: readonly Row[]): Row | undefined {
  const wide = rows.filter((row) => extentOf(row) > 1 && !isComment(row))
  const width = wide.length === 0 ? 1 : mostCommon(wide.map(extentOf))
  for (const [index, row] of rows.entries()) {
    const next = rows[index + 1]
    const isSetApart = next !== undefined && next.line > row.line + 1
    if (isComment(row) || (extentOf(row) < width && (extentOf(row) === 1 || isSetApart))) continue
    if (looksLikeData(row) || rows.some((other) => sharesSomeValues(row, other))) {
      throw unreadable(
        name,
        row.line,
        `${quoted(row.cells.join(', '))} looks like data, not like column names. ${SETTLE_HEADER}; or give the names in --headers-file, or the right --separator`,
      )
    }
    const mayBeTitle = isSetApart && !looksLikeData(next) && (width === 1 || extentOf(next) >= extentOf(row))
    if (extentOf(row) < width || (mayBeTitle && rows.some(looksLikeData) && /\s/.test(row.cells.join('')))) {
      throw unreadable(
        name,
        row.line,
        `${quoted(row.cells.join(', '))} may be a title or the header. ${SETTLE_HEADER}`,
      )
    }
    return row
  }
  return undefined
}

/** Undefined for a file without any values. */
export async function findLayout(
  file: TextFile,
  options: TableOptions,
  reporter: Reporter,
): Promise<Layout | undefined> {
  const text = await sampleOf(file)
  const hint = SEPARATOR_HINT.exec(text)?.[1]
  const skipLines = options.skipLines ?? (hint === undefined ? 0 : 1)
  const dialectWith = (separator: string): Dialect => ({
    separator,
    quote: options.quote ?? '"',
    backslashEscape: options.backslashEscape ?? false,
  })
  const rowsWith = (separator: string): Promise<Row[]> =>
    firstRows(file.name, text, dialectWith(separator), skipLines)
  const separator =
    options.separator ?? hint ?? (await detectSeparator(file.name, text, rowsWith, options.usualSeparator))
  const dialect = dialectWith(separator)

  if (options.headers) {
    const [header] = await firstRows(options.headers.name, await sampleOf(options.headers), dialect)
    if (!header) throw unreadable(options.headers.name, undefined, 'it holds no column names')
    return { dialect, header, lastHeaderLine: skipLines }
  }
  const rows = await rowsWith(separator)
  const header = options.skipLines === undefined ? findHeader(file.name, rows) : rows[0]
  if (header && header !== rows[0]) {
    reporter.note(`${file.name}: the header is on line ${header.line}; what stands above it is left out`)
  }
  if (header) return { dialect, header, lastHeaderLine: header.line }
  // Reading to the end reports a quote that kept the first row from ever closing.
  for await (const row of readRows(file.name, file.text(), dialect)) {
    if (row.line > skipLines && !isBlank(row))
      throw unreadable(file.name, row.line, `no header found. ${SETTLE_HEADER}`)
  }
  return undefined
}
