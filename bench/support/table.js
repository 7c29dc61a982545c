import { median, spread } from './statistics.js'

/** Three significant digits, or all that are before the point. */
export const figure = (value) =>
  value >= 100 ? Math.round(value).toLocaleString('en-US') : value.toPrecision(3)

export const withSpread = (values) => `${figure(median(values))} ±${Math.round(100 * spread(values))}%`

export const ratio = (value) => `${value.toFixed(2)}×`

/** Prints a Markdown table whose first column is text and whose others are figures. */
export function printTable(head, rows) {
  const widths = head.map((_, column) =>
    Math.max(3, ...[head, ...rows].map((row) => (row[column] ?? '').length)),
  )
  const line = (cells) =>
    `| ${widths.map((width, column) => (cells[column] ?? '')[column === 0 ? 'padEnd' : 'padStart'](width)).join(' | ')} |`
  const rule = widths.map((width, column) => '-'.repeat(width - 1) + (column === 0 ? '-' : ':'))
  console.log(`${[head, rule, ...rows].map(line).join('\n')}\n`)
}
