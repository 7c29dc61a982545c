import { inspect } from 'node:util'
import type { QueryCursor, QueryWarning } from '../../backend/queries.js'
import { stringifyJson } from '../../values/json.js'
import type { Value } from '../../values/value.js'
import { print, printable, report } from '../output.js'
import { tableOf } from './table.js'

export type Style = 'terminal' | 'json' | 'lines'

export type Rows = Pick<QueryCursor, 'hasMore' | 'take' | 'extra' | 'dispose'>

const PAGE_SIZE = 1000

export const styleOf = (wantsJson: boolean): Style =>
  process.stdout.isTTY && !wantsJson ? 'terminal' : 'json'

export const forTerminal = (value: unknown): string =>
  inspect(value, { depth: 8, colors: process.stdout.hasColors(), breakLength: process.stdout.columns || 80 })

/** Waits until the text is passed on, so that a slow reader holds the query back. False when the reader has left. */
const write = (text: string): Promise<boolean> =>
  new Promise((resolve) => process.stdout.write(text, (error) => resolve(!error)))

function pageText(page: Value[], style: Style, isFirst: boolean): string {
  if (style === 'json') return `${isFirst ? '[\n' : ',\n'}${page.map(stringifyJson).join(',\n')}`
  const lines =
    style === 'lines'
      ? page.map(stringifyJson)
      : (tableOf(page, process.stdout.columns || 80) ?? page.map(forTerminal))
  return `${lines.join('\n')}\n`
}

/** Prints page by page, so that memory stays flat. Rows beyond `limit` are not fetched. */
export async function printRows(rows: Rows, style: Style, limit = Infinity): Promise<void> {
  let count = 0
  try {
    while (count < limit && rows.hasMore()) {
      const page = rows.take(Math.min(PAGE_SIZE, limit - count))
      if (!(await write(pageText(page, style, count === 0)))) return
      count += page.length
    }
    if (style === 'json') print(count === 0 ? '[]' : '\n]')
    const { warnings = [], stats } = rows.extra() as {
      warnings?: QueryWarning[]
      stats?: { writesExecuted?: number }
    }
    for (const { code, message } of warnings) report(`warning ${code}: ${printable(message)}`)
    if (style !== 'terminal') return
    const written = stats?.writesExecuted ? `, ${stats.writesExecuted} written` : ''
    report(
      rows.hasMore() ? `(the first ${count} rows)` : `(${count} ${count === 1 ? 'row' : 'rows'}${written})`,
    )
  } finally {
    rows.dispose()
  }
}
