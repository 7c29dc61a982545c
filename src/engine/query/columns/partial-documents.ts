import { PRIMARY_INDEX } from '../../../store/store.js'
import { setAttribute, type Document, type Value, type ValueObject } from '../../../values/value.js'
import type { EdgeSide } from '../../catalog/records.js'
import type { ColumnReader } from './reader.js'

/** For each of the values, documents with that value and the other attributes asked for. A missing one is null. */
function partialDocuments(
  reader: ColumnReader,
  search: { index: number; attribute: string; values: readonly string[] },
  attributes: readonly string[],
  start: (value: string) => ValueObject,
): Document[][] {
  const found = reader.lookUp(search.index, [search.attribute], search.values)
  const positions: number[] = []
  for (const some of found) for (const position of some) positions.push(position)
  const { columns } = reader.at(
    positions,
    attributes.map((name) => [name]),
  )
  let row = 0
  return search.values.map((value, number) =>
    found[number]!.map(() => {
      const document = start(value)
      for (let column = 0; column < attributes.length; column++)
        setAttribute(document, attributes[column]!, columns[column]![row] as Value)
      row++
      return document as Document
    }),
  )
}

export function partialsByKey(
  reader: ColumnReader,
  collection: string,
  keys: readonly string[],
  attributes: readonly string[],
): (Document | undefined)[] {
  const stored = attributes.filter((name) => name !== '_key' && name !== '_id')
  const search = { index: PRIMARY_INDEX, attribute: '_key', values: keys }
  return partialDocuments(reader, search, stored, (_key) => ({ _key, _id: `${collection}/${_key}` })).map(
    (found) => found[0],
  )
}

export function partialEdges(
  reader: ColumnReader,
  index: number,
  side: EdgeSide,
  vertexIds: readonly string[],
  attributes: readonly string[],
): Document[][] {
  const start = (id: string): ValueObject => (side === '_from' ? { _from: id } : { _to: id })
  return partialDocuments(
    reader,
    { index, attribute: side, values: vertexIds },
    attributes.filter((name) => name !== side),
    start,
  )
}
