// A multi-dimensional index has one entry for a document: its prefix fields, then its place on the Z-order curve.
import { arangoError } from '../../values/errors.js'
import { type Document, getAttribute, typeName, type Value, type ValueObject } from '../../values/value.js'
import { fieldsReader, type IndexReader, readRange } from './reader.js'
import { type GridPoint, nextInBox, placeOf, toGrid } from './z-order.js'

/** How many documents are read after a jump along the curve before the next jump is considered. */
const LOOKAHEAD = 16

/** Both ends are included. They may be infinite. */
export interface Box {
  readonly prefix: readonly Value[]
  readonly lowest: readonly number[]
  readonly highest: readonly number[]
}

export const prefixFieldsOf = (settings: ValueObject): string[] =>
  (getAttribute(settings, 'prefixFields') ?? []) as string[]

export function mdiEntries(
  settings: ValueObject & { fields: string[]; sparse: boolean },
): (document: ValueObject) => Value[][] {
  const prefixOf = fieldsReader(prefixFieldsOf(settings))
  const coordinatesOf = fieldsReader(settings.fields)
  return (document) => {
    const [prefix, values] = [prefixOf(document), coordinatesOf(document)]
    if (settings.sparse && (prefix.includes(null) || values.includes(null))) return []
    const coordinates = values.map((value, dimension) => {
      if (typeof value === 'number' || typeof value === 'bigint') return Number(value)
      const message = `a multi-dimensional index needs a number in '${settings.fields[dimension]}', got ${typeName(value)}`
      throw arangoError('QUERY_INVALID_ARITHMETIC_VALUE', message)
    })
    return [[...prefix, placeOf(toGrid(coordinates))]]
  }
}

/** Follows the curve through the box, and jumps ahead where a page ends outside it. */
export function* scanMdi(reader: IndexReader, { prefix, lowest, highest }: Box): Generator<Document> {
  if (lowest.some((low, dimension) => low > (highest[dimension] ?? low))) return
  const coordinatesOf = fieldsReader(reader.index.fields) as (document: Document) => number[]
  const isInBox = (document: Document): boolean =>
    coordinatesOf(document).every(
      (value, dimension) => value >= (lowest[dimension] ?? value) && value <= (highest[dimension] ?? value),
    )
  const [low, high] = [toGrid(lowest), toGrid(highest)]
  const upper = { value: placeOf(high), inclusive: true }

  for (let start: GridPoint | undefined = low; start;) {
    const range = { prefix, lower: { value: placeOf(start), inclusive: true }, upper }
    start = undefined
    for (const page of readRange(reader, range, LOOKAHEAD)) {
      yield* page.filter(isInBox)
      const last = page.at(-1)
      if (!last || isInBox(last)) continue
      start = nextInBox(toGrid(coordinatesOf(last)), low, high)
      break
    }
  }
}
