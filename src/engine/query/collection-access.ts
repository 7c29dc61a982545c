import type { CollectionAccess, IndexRange, Pages, ReadOptions, Write, Written } from '../../aql/data-source.js'
import type { WriteOptions } from '../../backend/collection.js'
import { indexPager } from '../../store/pages.js'
import { PRIMARY_INDEX, type ByteRange } from '../../store/store.js'
import { arangoError, type ArangoError } from '../../values/errors.js'
import { encodeKey, keyAfterPrefix } from '../../values/index-key.js'
import { toValue } from '../../values/json.js'
import { isDocumentKey } from '../../values/names.js'
import type { Document } from '../../values/value.js'
import type { CollectionModel } from '../catalog/collection-model.js'
import type { EdgeSide } from '../catalog/records.js'
import { edgesAt } from '../documents/edges.js'
import { roundedDocument } from '../documents/version.js'
import { asDocument, asRefusal, DocumentWriter, type Effect } from '../documents/writer.js'
import type { Transaction } from '../transactions/transaction.js'
import { RangeCache } from './range-cache.js'

const FIRST_PAGE = 100
const MAX_PAGE = 1000

const parse = (json: string): Document => JSON.parse(json) as Document

/** One collection as a query reads and writes it. */
export class StoredCollectionAccess implements CollectionAccess {
  #readAhead: RangeCache | undefined

  constructor(
    private readonly transaction: Transaction,
    private readonly collection: CollectionModel,
  ) {}

  count(): number {
    return this.transaction.store.state(this.collection.id).count
  }

  scan(options: ReadOptions): Pages<Document> {
    const nextLimit = pageSizes(options.expected)
    let after: number | undefined = 0
    return () => {
      if (after === undefined) return undefined
      const limit = nextLimit()
      const { documents, last } = this.transaction.store.scanValues(this.collection.id, after, limit, options)
      after = documents.length < limit ? undefined : last
      return documents.length > 0 ? this.#announced(documents) : undefined
    }
  }

  get(keys: readonly string[]): (Document | undefined)[] {
    return this.transaction.store.get(this.collection.id, keys).map((row) => row && parse(row[1]))
  }

  scanIndex(handle: string, ranges: readonly IndexRange[], { reverse, expected }: ReadOptions): Pages<Document> {
    const { id: collection, indexes } = this.collection
    const index = Number(handle)
    if (index !== PRIMARY_INDEX && !indexes.some(({ id }) => id === index)) {
      throw arangoError('ARANGO_INDEX_NOT_FOUND', 'an index that the query uses has just been dropped')
    }
    const byteRanges = ranges.map(byteRange)
    const known = this.#readAhead?.find(index, byteRanges)
    if (known) return onePage(known.flatMap((documents) => (reverse ? documents.toReversed() : documents)))
    const scan = { collection, index, ranges: byteRanges, reverse, nextLimit: pageSizes(expected) }
    const nextRows = indexPager(this.transaction.store, scan)
    return () => {
      const rows = nextRows()
      return rows && this.#announced(rows.map((row) => parse(row[1])))
    }
  }

  /** Nothing is kept of a collection that may change under the query. */
  readAhead(handle: string, ranges: readonly IndexRange[]): Document[] {
    const { transaction, collection } = this
    if (transaction.mayWrite(collection.name)) return []
    this.#readAhead ??= new RangeCache(transaction.store, collection.id)
    return this.#readAhead.load(Number(handle), ranges.map(byteRange))
  }

  edges(side: EdgeSide, vertexIds: readonly string[]): Document[][] {
    const index = this.collection.record.edgeIndexes?.[side]
    const known = index && this.#readAhead?.find(index, vertexIds.map((id) => byteRange({ prefix: [id] })))
    if (known) return known
    return edgesAt(this.transaction.store, this.collection, side, vertexIds).map((edges) => edges.map(parse))
  }

  write(write: Write, options: WriteOptions): Written | ArangoError {
    this.transaction.assertWritable(this.collection)
    try {
      const { before, after } = perform(new DocumentWriter(this.transaction, this.collection, options), write)
      return {
        old: options.returnOld && before ? roundedDocument(before) : null,
        new: options.returnNew && after ? roundedDocument(after) : null,
      }
    } catch (error) {
      return asRefusal(error)
    }
  }

  /** A query that may write to the collection is likely to write to the documents that it reads there. */
  #announced(documents: Document[]): Document[] {
    const { transaction, collection } = this
    if (transaction.store.prefetch && transaction.mayWrite(collection.name) && documents.length > 1) {
      transaction.store.prefetch(collection.id, documents.map(({ _key }) => _key).filter(isDocumentKey))
    }
    return documents
  }
}

function perform(writer: DocumentWriter, write: Write): Effect {
  if (write.kind === 'remove') return writer.remove(write.key, write.rev)
  const document = asDocument(toValue(write.document))
  return write.kind === 'insert' ? writer.insert(document) : writer.modify(write.kind, write.key, write.rev, document)
}

function onePage(documents: Document[]): Pages<Document> {
  const pages = documents.length > 0 ? [documents] : []
  return () => pages.pop()
}

/** Pages start small, for the query that stops early, and grow. */
function pageSizes(expected = FIRST_PAGE): () => number {
  let next = Math.max(1, Math.ceil(expected))
  return () => {
    const size = Math.min(next, MAX_PAGE)
    next = Math.max(size * 4, FIRST_PAGE)
    return size
  }
}

function byteRange({ prefix, lower, upper }: IndexRange): ByteRange {
  const start = encodeKey(lower ? [...prefix, lower.value] : prefix)
  const end = upper ? encodeKey([...prefix, upper.value]) : lower ? encodeKey(prefix) : start
  return {
    start: lower?.inclusive === false ? keyAfterPrefix(start) : start,
    end: upper?.inclusive === false ? end : keyAfterPrefix(end),
  }
}
