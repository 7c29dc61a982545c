import { stringify } from 'csv-stringify/browser/esm/sync'
import { download } from '../../lib/download.js'
import { withoutFormula } from '../../lib/format.js'
import { attributeOf, isObject, type Json } from '../../lib/json.js'
import { attributeNames } from '../../ui/value-columns.js'

const ROWS_PER_TURN = 2000

/** Lets the page breathe between parts. */
async function inParts(rows: Json[], write: (rows: Json[], isFirst: boolean) => string): Promise<string[]> {
  const parts: string[] = []
  for (let start = 0; start < rows.length; start += ROWS_PER_TURN) {
    parts.push(write(rows.slice(start, start + ROWS_PER_TURN), start === 0))
    await new Promise((resolve) => setTimeout(resolve))
  }
  return parts
}

export async function downloadJson(rows: Json[]): Promise<void> {
  const parts = await inParts(
    rows,
    (part, isFirst) => `${isFirst ? '' : ','}\n${part.map((row) => JSON.stringify(row)).join(',\n')}`,
  )
  download('result.json', ['[', ...parts, '\n]\n'])
}

function cellOf(value: Json | undefined): string {
  if (value === undefined || value === null) return ''
  return typeof value === 'string' ? withoutFormula(value) : JSON.stringify(value)
}

export async function downloadCsv(rows: Json[]): Promise<void> {
  const names = attributeNames(rows)
  const cellsOf = (row: Json): string[] =>
    (names && isObject(row) ? names.map((name) => attributeOf(row, name)) : [row]).map(cellOf)
  const header = stringify([(names ?? ['value']).map(cellOf)], { bom: true })
  download('result.csv', [header, ...(await inParts(rows, (part) => stringify(part.map(cellsOf))))])
}
