import { setAttribute } from '../../values/value.js'
import type { TextFile } from '../input/encoding.js'
import type { Attributes, Entry } from '../input/entry.js'
import { quoted } from '../input/fault.js'
import type { Progress, Reporter } from '../reporter.js'
import { ColumnPlanner, UNFIT, type Column } from './columns.js'
import { findLayout, repeats, type Layout } from './layout.js'
import type { TableOptions } from './options.js'
import { extentOf, isBlank, readRows, type Row } from './rows.js'
import { Survey } from './survey.js'

const TOTAL = /^(grand )?(totals?|sum|summe|gesamt):?$/i

function faultOf(row: Row, { header }: Layout, { ignoreMissing }: TableOptions): string | undefined {
  if (row.runsToLine)
    return `a quote opens here and is not closed, which spoils the lines up to ${row.runsToLine}`
  const width = extentOf(header)
  if (width > 1 && repeats(header, row)) return 'it repeats the header'
  if (ignoreMissing || (row.cells.length >= width && extentOf(row) <= width)) return undefined
  const found = row.cells.length < width ? row.cells.length : extentOf(row)
  return `the header has ${width} columns and this row ${found}; --ignore-missing takes such rows`
}

const isData = (row: Row, layout: Layout): boolean => row.line > layout.lastHeaderLine && !isBlank(row)

async function surveyRows(
  file: TextFile,
  layout: Layout,
  options: TableOptions,
  reporter: Reporter,
): Promise<Survey> {
  const survey = new Survey(layout.header)
  const progress = reporter.progress('Checking', file.size)
  try {
    for await (const row of readRows(file.name, file.text(progress), layout.dialect)) {
      if (isData(row, layout) && !faultOf(row, layout, options)) survey.add(row)
    }
  } finally {
    progress.end()
  }
  const { lastRow } = survey
  if (lastRow && TOTAL.test(lastRow.cells[0] ?? '')) {
    reporter.note(
      `${file.name}, line ${lastRow.line}: this looks like a row of totals, and is imported like any other`,
    )
  }
  const hasQuotedNumbers = layout.header.cells.some((_, index) => survey.column(index).inQuotes.numbers > 0)
  if (survey.quotesEverything && hasQuotedNumbers && options.convert !== false) {
    reporter.note(
      `${file.name}: every field is in quotes, so numbers are read in spite of them; --convert false keeps text`,
    )
  }
  return survey
}

function entryOf(row: Row, columns: readonly Column[], quotesMeanText: boolean): Entry {
  const document: Attributes = {}
  for (const { index, name, convert } of columns) {
    const cell = row.cells[index] ?? ''
    const value = convert(cell, quotesMeanText && row.inQuotes[index] === true)
    if (value === UNFIT)
      return { line: row.line, fault: `${quoted(cell)} in column ${quoted(name)} is not a number` }
    if (value !== undefined) setAttribute<unknown>(document, name, value)
  }
  return { line: row.line, document, size: row.size }
}

/**
 * Reads a CSV or TSV file once to settle its layout and the type of each column, and throws if they are
 * ambiguous. The function it returns reads the documents.
 */
export async function prepareTable(
  file: TextFile,
  options: TableOptions,
  reporter: Reporter,
): Promise<(progress: Progress) => AsyncIterable<Entry> | Iterable<Entry>> {
  const layout = await findLayout(file, options, reporter)
  if (!layout) return () => []
  const survey = await surveyRows(file, layout, options, reporter)
  const columns = new ColumnPlanner(file.name, layout, survey, options, reporter).plan()
  return async function* (progress) {
    for await (const row of readRows(file.name, file.text(progress), layout.dialect)) {
      if (!isData(row, layout)) continue
      const fault = faultOf(row, layout, options)
      yield fault ? { line: row.line, fault } : entryOf(row, columns, !survey.quotesEverything)
    }
  }
}
