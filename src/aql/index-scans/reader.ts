import { getPath, type Document, type Value, type ValueObject } from '../../values/value.js'
import type { CollectionAccess, CollectionShape, IndexRange, IndexShape } from '../data-source.js'
import type { CallContext } from '../functions/define.js'
import type { SpecialAccess } from '../plan/step.js'

const PAGE_SIZE = 100

/** One index, as a running query reads it. */
export interface IndexReader {
  readonly access: CollectionAccess
  readonly index: IndexShape
  readonly context: CallContext
  /** The attributes that the query reads of each document. Undefined means all. */
  readonly attributes?: readonly string[] | undefined
}

/** Lets a loop of the plan take, in pages, what `find` gives. */
export function opening(
  collection: CollectionShape,
  index: IndexShape,
  find: (reader: IndexReader, values: Value[]) => Iterator<Document, void>,
): SpecialAccess['open'] {
  return (context, values, { expected = PAGE_SIZE, attributes }) => {
    const documents = find(
      { access: context.source.open(collection.name), index, context, attributes },
      values,
    )
    return () => {
      const page: Document[] = []
      for (let next = documents.next(); !next.done; next = documents.next()) {
        if (page.push(next.value) >= Math.min(expected, PAGE_SIZE)) break
      }
      return page.length > 0 ? page : undefined
    }
  }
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
