import { quoted, unreadable } from '../input/fault.js'
import type { Reporter } from '../reporter.js'
import type { Layout } from './layout.js'
import { parseNumber, type DecimalMark } from './numbers.js'
import type { Datatype, TableOptions } from './options.js'
import type { ShapeCounts, Sighting, Survey } from './survey.js'

/** Gives a cell's value: undefined for none, and `UNFIT` if the cell is not of its column's datatype. */
type Convert = (cell: string, isInQuotes: boolean) => unknown

export const UNFIT = Symbol('unfit')

export interface Column {
  index: number
  name: string
  convert: Convert
}

export const KEY_ATTRIBUTES = new Set(['_key', '_from', '_to'])

const LITERALS = new Map([
  ['true', true],
  ['false', false],
  ['null', undefined],
])

const asText: Convert = (cell, isInQuotes) => (cell === '' && !isInQuotes ? undefined : cell)

const asBoolean: Convert = (cell) => (cell === '' ? undefined : !/^(false|null|0|no)$/i.test(cell))

const asNumber =
  (mark: DecimalMark): Convert =>
  (cell) =>
    /^\s*(null)?$/i.test(cell)
      ? undefined
      : (parseNumber(cell.trim().replace(/^0+(?=\d)/, ''), mark) ?? UNFIT)

const asDetected =
  (toNumber: (cell: string) => unknown): Convert =>
  (cell, isInQuotes) => {
    if (isInQuotes || cell === '') return asText(cell, isInQuotes)
    const word = cell.length <= 5 ? cell.toLowerCase() : ''
    return LITERALS.has(word) ? LITERALS.get(word) : (toNumber(cell) ?? cell)
  }

/** Among text, `1.10` and `12E3` are more likely names than numbers. */
function unchangedNumber(cell: string, mark: DecimalMark): unknown {
  const number = parseNumber(cell, mark)
  return number !== undefined && String(number).replace('.', mark) === cell ? number : undefined
}

const AMOUNT = /^-?\p{Sc} ?-?[\d.,]+$|^-?[\d.,]+\s?[%\p{Sc}]$/u

const example = ({ text, line }: Sighting): string => `${quoted(text)} on line ${line}`

/** Why values that a reader might take for numbers are not imported as such. */
function remarkOn(name: string, shapes: ShapeCounts, inQuotes: ShapeCounts): string | undefined {
  const asNumbers = `--datatype ${quoted(`${name}=number`)} makes numbers of them`
  const [code, text] = [shapes.first('code'), shapes.first('text')]
  if (code)
    return shapes.numbers > 0 ? `all values stay text, because of ${example(code)}; ${asNumbers}` : undefined
  if (text && shapes.isMostlyNumbers)
    return `${text.count} of its values stay text among numbers, such as ${example(text)}`
  if (text && AMOUNT.test(text.text)) return `values with a unit stay text, such as ${example(text)}`
  const withComma = inQuotes.sightings().find((sighting) => sighting.text.includes(','))
  if (inQuotes === shapes || !inQuotes.isMostlyNumbers || !withComma) return undefined
  return `values in quotes stay text, such as ${example(withComma)}; ${asNumbers}`
}

/** Decides, for each column as a whole, how its cells are read. */
export class ColumnPlanner {
  constructor(
    private readonly file: string,
    private readonly layout: Layout,
    private readonly survey: Survey,
    private readonly options: TableOptions,
    private readonly reporter: Reporter,
  ) {}

  plan(): Column[] {
    const { header } = this.layout
    const names = header.cells.map((cell, index) => this.#nameOf(cell.trim(), index))
    const repeated = names.find((name, index) => name !== undefined && names.indexOf(name) < index)
    if (repeated !== undefined) {
      throw this.#badHeader(`two columns are named ${quoted(repeated)}`)
    }
    this.#assertKnown([...this.options.translations.keys()], names, '--translate')
    const translated = names.map((name) => name && (this.options.translations.get(name) ?? name))
    this.#assertKnown([...(this.options.datatypes?.keys() ?? [])], [...names, ...translated], '--datatype')
    return names.flatMap((name, index) =>
      name === undefined ? [] : [{ index, name, convert: this.#converterOf(name, index) }],
    )
  }

  #nameOf(cell: string, index: number): string | undefined {
    if (cell !== '') return cell
    const { bare, inQuotes } = this.survey.column(index)
    const isBeyondHeader = this.layout.header.cells.slice(index).every((name) => name === '')
    if (isBeyondHeader || (bare.isEmpty && inQuotes.isEmpty)) return undefined
    if (index > 0) throw this.#badHeader(`column ${index + 1} has values but no name`)
    this.reporter.note(`${this.file}: the first column has no name, and is imported as "column1"`)
    return 'column1'
  }

  #badHeader(reason: string): Error {
    const advice = 'If the header is further down, pass --skip-lines; or give other names in --headers-file'
    return unreadable(this.file, this.layout.header.line, `${reason}. ${advice}`)
  }

  #assertKnown(wanted: string[], names: (string | undefined)[], flag: string): void {
    const unknown = wanted.find((name) => !names.includes(name))
    if (unknown === undefined) return
    const known = this.layout.header.cells.map(quoted).join(', ')
    throw unreadable(this.file, undefined, `${flag} names ${quoted(unknown)}, but the columns are ${known}`)
  }

  #converterOf(name: string, index: number): Convert {
    const { datatypes, translations, convert = true } = this.options
    const target = translations.get(name) ?? name
    const datatype: Datatype | undefined = datatypes?.get(name) ?? datatypes?.get(target)
    if (datatype === 'null') return () => undefined
    if (datatype === 'boolean') return asBoolean
    if (datatype === 'number')
      return asNumber(this.#decimalMarkOf(name, Object.values(this.survey.column(index))))
    if (datatype === 'string' || !convert || KEY_ATTRIBUTES.has(target)) return asText
    return asDetected(this.#numberReaderOf(name, index))
  }

  #numberReaderOf(name: string, index: number): (cell: string) => unknown {
    const shapes = this.survey.untyped(index)
    const remark = remarkOn(name, shapes, this.survey.column(index).inQuotes)
    if (remark) this.reporter.note(`${this.file}, column ${quoted(name)}: ${remark}`)
    if (shapes.first('code')) return () => undefined
    const isOnlyGrouped = shapes.first('grouped')?.count === shapes.numbers
    if (!shapes.isMostlyNumbers || (isOnlyGrouped && this.#markOfFile() === undefined)) {
      const mark = this.#markOfFile() ?? '.'
      return (cell) => unchangedNumber(cell, mark)
    }
    const mark = this.#decimalMarkOf(name, [shapes])
    return (cell) => parseNumber(cell, mark)
  }

  #decimalMarkOf(name: string, counts: ShapeCounts[]): DecimalMark {
    if (this.options.decimal) return this.options.decimal
    const [point, comma, either] = (['.', ',', 'either'] as const).map((shape) =>
      counts.map((shapes) => shapes.first(shape)).find(Boolean),
    )
    const settle = `Pass --decimal with "." or ",", or --datatype ${quoted(`${name}=string`)}`
    if (point && comma) {
      const reason = `column ${quoted(name)} has ${quoted(comma.text)}, but ${quoted(point.text)} on line ${point.line}`
      throw unreadable(this.file, comma.line, `${reason}. ${settle}`)
    }
    const mark = point ? '.' : comma ? ',' : this.#markOfFile()
    if (mark || !either) return mark ?? '.'
    // Where the comma is the decimal mark, programs separate fields with semicolons.
    if (this.layout.dialect.separator !== ';' && either.text.includes('.')) return '.'
    const reason = `in column ${quoted(name)}, ${quoted(either.text)} may have a fraction or thousands`
    throw unreadable(this.file, either.line, `${reason}. ${settle}`)
  }

  /** The decimal mark that the columns of numbers agree on, if they show one. */
  #markOfFile(): DecimalMark | undefined {
    const numeric = this.layout.header.cells
      .map((_, index) => this.survey.untyped(index))
      .filter((shapes) => shapes.isMostlyNumbers)
    const marks = (['.', ','] as const).filter((mark) => numeric.some((shapes) => shapes.first(mark)))
    return this.options.decimal ?? (marks.length === 1 ? marks[0] : undefined)
  }
}
