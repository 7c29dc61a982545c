import { getPath, type Document, type Value, type ValueObject } from '../../values/value.js'
import type { CollectionAccess, IndexRange, IndexShape } from '../data-source.js'
import type { CallContext } from '../functions/define.js'

/** One index, as a running query reads it. */
export interface IndexReader {
  readonly access: CollectionAccess
  readonly index: IndexShape
  readonly context: CallContext
}

/** The pages of a range, counted in the query's statistics. */
export function* readRange(
  { access, index, context }: IndexReader,
  range: IndexRange,
  expected?: number,
): Generator<Document[]> {
  context.checkpoint()
  const nextPage = access.scanIndex(index.handle, [range], { expected })
  for (let page = nextPage(); page; page = nextPage()) {
    context.countScanned('index', page.length)
    yield page
    context.checkpoint()
  }
}

/** Reads the values of index fields, none of which has `[*]`. */
export function fieldsReader(fields: readonly string[]): (document: ValueObject) => Value[] {
  const paths = fields.map((field) => field.split('.'))
  return (document) => paths.map((path) => getPath(document, path))
}
