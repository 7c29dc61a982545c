import { parse } from 'csv-parse/browser/esm/sync'

const LINES_PER_PART = 5000
const ID_ATTRIBUTES = ['_key', '_id', '_from', '_to']
const DELIMITERS = [',', ';', '\t']
const JSON_LITERAL = /^(-?(0|[1-9]\d*)(\.\d+)?([eE][+-]\d\d?)?|true|TRUE|false|FALSE|null)$/
const SEPARATOR_HINT = /^"?sep=(.)"?(?=[\r\n])/i
const MAY_BE_THOUSANDS = /^-?[1-9]\d{0,2}\.\d{3}$/

/** The body of one request to `/_api/import`. */
interface ImportPart {
  body: string
  /** How many lines or rows come before it. */
  offset: number
}

function decode(bytes: Uint8Array): string {
  const mark = String.fromCharCode(...bytes.subarray(0, 2))
  const encoding = { '\xff\xfe': 'utf-16le', '\xfe\xff': 'utf-16be' }[mark] ?? 'utf-8'
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch {
    throw new Error('The file is not UTF-8 text. Save it as UTF-8, or name its encoding to "reynard import".')
  }
}

function isOneValue(text: string): boolean {
  try {
    JSON.parse(text)
    return true
  } catch {
    return false
  }
}

/** Numbers are copied as text, so that they keep every digit. */
function attributeText(name: string, cell: string, delimiter: string): string {
  const isLiteral = JSON_LITERAL.test(cell) && !ID_ATTRIBUTES.includes(name)
  if (isLiteral && delimiter === ';' && MAY_BE_THOUSANDS.test(cell)) {
    throw new Error(
      `The point in ${cell}, in the column "${name}", may mark thousands. Use "reynard import" for this file.`,
    )
  }
  return `${JSON.stringify(name)}:${isLiteral ? cell.toLowerCase() : JSON.stringify(cell)}`
}

function delimiterOf(text: string): string {
  const header = /.*/.exec(text.trimStart())![0].replace(/"[^"]*"/g, '')
  return DELIMITERS.toSorted((a, b) => header.split(b).length - header.split(a).length)[0]!
}

function assertIsHeader(names: string[], rows: string[][]): void {
  const repeated = names.find((name, index) => name !== '' && names.indexOf(name) !== index)
  if (repeated !== undefined)
    throw new Error(`The first line must name each column once, but has "${repeated}" twice.`)
  if (rows.some((row) => row.some((cell, index) => cell && !names[index] && index > 0))) {
    throw new Error(
      `The first line, "${names.join()}", does not name every column. Remove what is above the header, or use "reynard import".`,
    )
  }
}

function linesOfTable(text: string): string[] {
  const delimiter = SEPARATOR_HINT.exec(text)?.[1] ?? delimiterOf(text)
  const [names = [], ...rows] = parse(text.replace(SEPARATOR_HINT, ''), {
    delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],
    trim: delimiter !== '\t',
    skip_empty_lines: true,
    skip_records_with_empty_values: true,
  })
  assertIsHeader(names, rows)
  return rows.map(
    (row) =>
      `{${names.flatMap((name, index) => (row[index] ? attributeText(name, row[index], delimiter) : [])).join()}}`,
  )
}

/** Reads JSON, JSON Lines, or a table with a header. Throws before anything is sent if it cannot. */
export function importPartsOf(fileName: string, bytes: Uint8Array): ImportPart[] {
  const text = decode(bytes)
  const isTable = /\.[ct]sv$/i.test(fileName)
  if (!isTable && text.trimStart().startsWith('[')) return [{ body: text, offset: 0 }]
  if (!isTable && isOneValue(text)) return [{ body: `[${text}]`, offset: 0 }]
  const lines = isTable ? linesOfTable(text) : text.split(/\r\n?|\n/)
  if (lines.every((line) => line.trim() === '')) throw new Error('The file holds no documents.')
  return Array.from({ length: Math.ceil(lines.length / LINES_PER_PART) }, (_, index) => {
    const offset = index * LINES_PER_PART
    return { body: lines.slice(offset, offset + LINES_PER_PART).join('\n'), offset }
  })
}
