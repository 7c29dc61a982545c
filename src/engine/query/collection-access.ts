import type {
  CollectionAccess,
  IndexRange,
  Pages,
  Path,
  ReadOptions,
  Write,
  Written,
} from '../../aql/data-source.js'
import type { WriteOptions } from '../../backend/collection.js'
import { indexPager } from '../../store/pages.js'
import { pickDocument } from '../../store/pick-attributes.js'
import type { ArangoError } from '../../values/errors.js'
import { assertNotTooDeep } from '../../values/json.js'
import { isDocumentKey } from '../../values/names.js'
import type { Document } from '../../values/value.js'
import type { CollectionModel } from '../catalog/collection-model.js'
import type { EdgeSide } from '../catalog/records.js'
import { edgeDocumentsAt } from '../documents/edges.js'
import { roundedDocument } from '../documents/version.js'
import { asRefusal, DocumentWriter, type Effect } from '../documents/writer.js'
import type { Transaction } from '../transactions/transaction.js'
import { RangeCache } from './range-cache.js'
import type { StoredColumnAccess } from './column-access.js'
import { byteRange, indexNumber, pageSizes } from './ranges.js'
import { RepeatedScan } from './repeated-scan.js'

/** Up to this size, a collection that is read whole is kept in memory, since nested loops read it again and again. */
const MAX_KEPT_DOCUMENTS = 5000
const MAX_KEPT_LENGTH = 4096
const WHOLE_DOCUMENT: readonly Path[] = [[]]

const parse = (json: string): Document => JSON.parse(json) as Document

/** One collection as a query reads and writes it. */
export class StoredCollectionAccess implements CollectionAccess {
  #readAhead: RangeCache | undefined
  #small: boolean | undefined
  #repeatedScan: RepeatedScan | undefined

  constructor(
    private readonly transaction: Transaction,
    private readonly collection: CollectionModel,
    private readonly reader: StoredColumnAccess | undefined,
  ) {}

  /** The writes of a stream transaction wait in memory, where they have no positions. */
  get columns(): StoredColumnAccess | undefined {
    const { direct, changed } = this.transaction
    return direct || !changed.has(this.collection.name) ? this.reader : undefined
  }

  count(): number {
    return this.transaction.store.state(this.collection.id).count
  }

  scan(options: ReadOptions): Pages<Document> {
    if (this.columns && this.#isSmall()) {
      const pages = this.columns.scan(WHOLE_DOCUMENT, options)
      return () => pages()?.columns[0] as Document[] | undefined
    }
    const nextLimit = pageSizes(options.expected)
    const kept = this.#keptDocuments()
    if (kept) return pagesOf(kept, nextLimit)
    let after: number | undefined = 0
    let previous: Document[] = []
    return () => {
      if (after === undefined) return undefined
      const limit = nextLimit(previous)
      const { documents, last } = this.transaction.store.scanValues(this.collection.id, after, limit, options)
      previous = documents
      after = documents.length < limit ? undefined : last
      return documents.length > 0 ? this.#announced(documents) : undefined
    }
  }

  get(keys: readonly string[], { attributes }: ReadOptions = {}): (Document | undefined)[] {
    const rows = attributes && this.columns?.rows
    if (rows) return rows.withKeys(keys, attributes)
    return this.transaction.store
      .get(this.collection.id, keys)
      .map((row) => row && pickDocument(row[1], attributes))
  }

  scanIndex(
    handle: string,
    ranges: readonly IndexRange[],
    { reverse, expected }: ReadOptions,
  ): Pages<Document> {
    const [collection, index] = [this.collection.id, indexNumber(this.collection, handle)]
    const byteRanges = ranges.map(byteRange)
    const known = this.#readAhead?.find(index, byteRanges)
    if (known)
      return pagesOf(
        known.flatMap((documents) => (reverse ? documents.toReversed() : documents)),
        pageSizes(expected),
      )
    const sizes = pageSizes(expected)
    let page: Document[] | undefined
    const nextRows = indexPager(this.transaction.store, {
      collection,
      index,
      ranges: byteRanges,
      reverse,
      nextLimit: () => sizes(page),
    })
    return () => {
      page = nextRows()?.map((row) => parse(row[1]))
      return page && this.#announced(page)
    }
  }

  readAhead(handle: string, ranges: readonly IndexRange[]): Document[] {
    const { transaction, collection } = this
    if (transaction.mayWrite(collection.name)) {
      // Only the store can keep up with the query's own writes.
      const prefixes = ranges
        .filter(({ lower, upper }) => !lower && !upper)
        .map((range) => byteRange(range).start)
      const found = transaction.store.prefetchEntries?.(collection.id, Number(handle), prefixes) ?? []
      return this.#announced(found.map(parse))
    }
    this.#readAhead ??= new RangeCache(transaction.store, collection.id)
    return this.#readAhead.load(Number(handle), ranges.map(byteRange))
  }

  edges(side: EdgeSide, vertexIds: readonly string[], { attributes }: ReadOptions): Document[][] {
    const index = this.collection.record.edgeIndexes?.[side]
    const known =
      index &&
      this.#readAhead?.find(
        index,
        vertexIds.map((id) => byteRange({ prefix: [id] })),
      )
    return known || edgeDocumentsAt(this.transaction.store, this.collection, side, vertexIds, attributes)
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

  #keptDocuments(): Document[] | undefined {
    const { transaction, collection } = this
    if (this.columns || transaction.mayWrite(collection.name)) return undefined
    return (this.#repeatedScan ??= new RepeatedScan(transaction.store, collection.id)).next()
  }

  /** The first document stands for all. */
  #isSmall(): boolean {
    const firstLength = (): number =>
      this.transaction.store.scan(this.collection.id, 0, 1)[0]?.[1].length ?? 0
    return (this.#small ??= this.count() <= MAX_KEPT_DOCUMENTS && firstLength() <= MAX_KEPT_LENGTH)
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
  const { document } = write
  assertNotTooDeep(document)
  return write.kind === 'insert'
    ? writer.insert(document)
    : writer.modify(write.kind, write.key, write.rev, document)
}

function pagesOf(documents: Document[], nextLimit: () => number): Pages<Document> {
  let start = 0
  return () => (start < documents.length ? documents.slice(start, (start += nextLimit())) : undefined)
}
