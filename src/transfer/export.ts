import { stringify } from 'csv-stringify/sync'
import type { Database } from '../backend/database.js'
import type { QueryRequest } from '../backend/queries.js'
import { parseExactJson, stringifyJson } from '../values/json.js'
import { isObject } from '../values/value.js'
import { documentBatches, rowBatches } from '../backend/batches.js'
import type { Format } from './formats.js'
import type { Attributes } from './input/entry.js'
import type { Reporter } from './reporter.js'
import { shapeOf } from './table/numbers.js'

/** What a spreadsheet takes for the start of a formula, also in full width and after spaces. */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/

export interface ExportOptions {
  source: { collection: string } | QueryRequest
  format: Format
  /** The attributes to write. Empty for all. */
  fields: readonly string[]
  separator?: string | undefined
  /** Leaves text that a spreadsheet would run as it is. */
  raw: boolean
}

/** Each call reads the rows again, as batches of JSON text. */
type Batches = (label: string) => Iterable<string[]>

function batchesOf(database: Database, { source }: ExportOptions, reporter: Reporter): Batches {
  if ('query' in source) {
    return function* () {
      for (const rows of rowBatches(database, source)) yield rows.map(stringifyJson)
    }
  }
  const collection = database.collection(source.collection)
  const total = collection.count()
  return function* (label) {
    const progress = reporter.progress(label, total)
    try {
      for (const batch of documentBatches(collection)) {
        yield batch
        progress.advance(batch.length)
      }
    } finally {
      progress.end()
    }
  }
}

function attributesOf(json: string): Attributes {
  const row = parseExactJson(json)
  return isObject(row) ? row : { value: row }
}

function pick(json: string, fields: readonly string[]): string {
  if (fields.length === 0) return json
  const row = attributesOf(json)
  return stringifyJson(
    Object.fromEntries(fields.filter((name) => Object.hasOwn(row, name)).map((name) => [name, row[name]])),
  )
}

function namesIn(batches: Iterable<string[]>): string[] {
  const names = new Set<string>()
  for (const batch of batches) {
    for (const json of batch) Object.keys(attributesOf(json)).forEach((name) => names.add(name))
  }
  return [...names]
}

/** Text is put in quotes wherever an import would otherwise take it for something else. */
const needsQuotes = (text: string): boolean =>
  /^(|true|false|null)$|^\s|\s$|[,;\t|]/i.test(text) || shapeOf(text) !== 'text'

function tableWriter({ format, separator, raw }: ExportOptions): (rows: unknown[][]) => string {
  const text = (value: string): { value: string; quoted: boolean; quoted_empty: boolean } => ({
    value: !raw && FORMULA.test(value) ? `'${value}` : value,
    quoted: needsQuotes(value),
    quoted_empty: true,
  })
  return (rows) =>
    stringify(rows, {
      delimiter: separator ?? (format === 'tsv' ? '\t' : ','),
      quoted_match: /[\r\n]/,
      cast: { string: text, boolean: String, object: (value) => text(stringifyJson(value)) },
    })
}

/** A collection or a query's result, as the text of a file. `documents` grows as the text is taken. */
export class Export implements Iterable<string> {
  documents = 0
  readonly #batches: Batches

  constructor(
    database: Database,
    private readonly options: ExportOptions,
    reporter: Reporter,
  ) {
    this.#batches = batchesOf(database, options, reporter)
  }

  [Symbol.iterator](): Iterator<string> {
    const { format } = this.options
    return format === 'csv' || format === 'tsv' ? this.#table() : this.#json(format === 'json')
  }

  *#json(asArray: boolean): Generator<string> {
    for (const batch of this.#batches('Exporting')) {
      const rows = batch.map((json) => pick(json, this.options.fields))
      const inArray = (row: string, index: number): string =>
        `${this.documents + index === 0 ? '[' : ','}\n${row}`
      yield rows.map(asArray ? inArray : (row) => `${row}\n`).join('')
      this.documents += rows.length
    }
    if (asArray) yield this.documents === 0 ? '[]\n' : '\n]\n'
  }

  *#table(): Generator<string> {
    const { fields, source } = this.options
    // The header needs all names first. A query may write, so it runs only once and its rows are kept.
    const kept = fields.length === 0 && 'query' in source ? [...this.#batches('Reading')] : undefined
    const names = fields.length > 0 ? [...fields] : namesIn(kept ?? this.#batches('Finding the columns'))
    const write = tableWriter(this.options)
    if (names.length > 0) yield write([names])
    for (const batch of kept ?? this.#batches('Exporting')) {
      const rows = batch.map(attributesOf)
      yield write(rows.map((row) => names.map((name) => (Object.hasOwn(row, name) ? row[name] : null))))
      this.documents += rows.length
    }
  }
}
