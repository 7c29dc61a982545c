import { isObject, type Value } from '../../values/value.js'
import { printable } from '../output.js'

const GAP = '  '
const MIN_COLUMN_WIDTH = 8
const NARROWEST_TABLE = 20

const graphemes = new Intl.Segmenter()
const WIDE = /\p{Emoji_Presentation}|\p{Script=Han}|[\u3000-\u30ff\uac00-\ud7a3\uff00-\uff60]/u

const cellsOf = (character: string): number => (WIDE.test(character) ? 2 : 1)

/** The beginning of the text that fits into so many cells of a terminal, and how many it takes. */
function clip(text: string, room: number): { text: string; width: number } {
  let width = 0
  for (const { segment, index } of graphemes.segment(text.slice(0, 16 * (room + 1)))) {
    if (width + cellsOf(segment) > room) return { text: text.slice(0, index), width }
    width += cellsOf(segment)
  }
  return { text, width }
}

function fit(text: string, room: number, alignsRight: boolean): string {
  const whole = clip(text, room)
  const shown = whole.text === text ? whole : clip(text, room - 1)
  const [content, width] = shown === whole ? [text, whole.width] : [`${shown.text}…`, shown.width + 1]
  const padding = ' '.repeat(room - width)
  return alignsRight ? padding + content : content + padding
}

const cellText = (value: Value | undefined): string =>
  value === undefined
    ? ''
    : printable(typeof value === 'string' ? value : JSON.stringify(value)).replace(/[\n\t]/g, ' ')

/** Narrows the widest columns first. */
function share(wanted: number[], room: number): number[] {
  const widths = [...wanted]
  for (
    let excess = widths.reduce((sum, width) => sum + width + GAP.length, -GAP.length) - room;
    excess > 0;
    excess--
  ) {
    const widest = Math.max(...widths)
    if (widest <= MIN_COLUMN_WIDTH) break
    widths[widths.indexOf(widest)] = widest - 1
  }
  return widths
}

/** Objects as a table with a column for each attribute. Undefined for other rows, and for more columns than fit. */
export function tableOf(rows: readonly Value[], terminalWidth: number): string[] | undefined {
  if (!rows.every((row) => isObject(row))) return undefined
  const room = Math.max(terminalWidth, NARROWEST_TABLE)
  const names = [...new Set(rows.flatMap((row) => Object.keys(row)))]
  const columns = names.map((name) => {
    const values = rows.map((row) => (Object.hasOwn(row, name) ? row[name] : undefined))
    return {
      texts: [name, ...values].map(cellText),
      isNumeric: values.every((value) => value == null || typeof value === 'number'),
    }
  })
  const widths = share(
    columns.map(({ texts }) => texts.reduce((widest, text) => Math.max(widest, clip(text, room).width), 1)),
    room,
  )
  const rule = widths.map((width) => '─'.repeat(width)).join(GAP)
  if (names.length === 0 || rule.length > room) return undefined
  const line = (position: number): string =>
    columns
      .map(({ texts, isNumeric }, column) => fit(texts[position] ?? '', widths[column] ?? 0, isNumeric))
      .join(GAP)
      .trimEnd()
  return [line(0), rule, ...rows.map((_, position) => line(position + 1))]
}
