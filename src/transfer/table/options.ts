import type { TextFile } from '../input/encoding.js'
import type { DecimalMark } from './numbers.js'

export const DATATYPES = ['string', 'number', 'boolean', 'null'] as const

export type Datatype = (typeof DATATYPES)[number]

/** What the user has said about a CSV or TSV file. The rest is detected. */
export interface TableChoices {
  separator?: string | undefined
  quote?: string | undefined
  backslashEscape?: boolean | undefined
  /** How many lines stand above the header. */
  skipLines?: number | undefined
  decimal?: DecimalMark | undefined
  /** With false, values are text unless `datatypes` says otherwise. */
  convert?: boolean | undefined
  /** By a column's name, before or after translation. */
  datatypes?: ReadonlyMap<string, Datatype> | undefined
  /** Takes rows that have too few or too many cells. */
  ignoreMissing?: boolean | undefined
}

export interface TableOptions extends TableChoices {
  /** For a single column, which shows no separator. */
  usualSeparator: string
  /** Holds the header, if the file has none. */
  headers: TextFile | undefined
  translations: ReadonlyMap<string, string>
}
