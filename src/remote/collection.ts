import {
  EDGE_COLLECTION,
  type Collection,
  type CollectionInfo,
  type EdgeDirection,
  type IndexInfo,
  type WriteOptions,
  type WriteOutcome,
  type WriteResult,
} from '../backend/collection.js'
import { arangoError, isError, notImplemented } from '../values/errors.js'
import { parseExactJson, stringifyJson } from '../values/json.js'
import { isDocumentKey } from '../values/names.js'
import type { Document, ValueObject } from '../values/value.js'
import { RemoteCursor } from './cursor.js'
import { errorIn, path, type CallOptions, type Method } from './http/api.js'
import type { Link } from './link.js'

const PAGE_SIZE = 1000

/** A number that a trip through a double may have rounded. */
const LONG_NUMBER = /\d{16}|\de\+/

const EDGE_QUERIES = {
  out: 'FOR id IN @ids FOR edge IN @@collection FILTER edge._from == id RETURN edge',
  in: 'FOR id IN @ids FOR edge IN @@collection FILTER edge._to == id RETURN edge',
  any: 'FOR id IN @ids FOR edge IN @@collection FILTER edge._from == id OR edge._to == id RETURN edge',
}

/** What the document API says of one write. */
export type Written = Pick<WriteResult, '_id' | '_key' | '_rev' | '_oldRev'> & {
  new?: unknown
  old?: unknown
}

export const writeResultOf = ({ new: created, old, ...header }: Written): WriteResult => ({
  ...header,
  ...(created != null && { newJson: stringifyJson(created) }),
  ...(old != null && { oldJson: stringifyJson(old) }),
})

export const infoIn = ({ id, name, type, isSystem, globallyUniqueId }: CollectionInfo): CollectionInfo => ({
  id,
  name,
  type,
  isSystem,
  globallyUniqueId,
})

export class RemoteCollection implements Collection {
  constructor(
    private readonly link: Link,
    private known: CollectionInfo,
  ) {}

  info(): CollectionInfo {
    return { ...this.known }
  }

  properties(): ValueObject {
    return this.#ask('GET', '/properties')
  }

  waitsForSync(): boolean {
    return this.properties().waitForSync === true
  }

  changeProperties(changes: ValueObject): void {
    this.#ask('PUT', '/properties', { body: this.link.site.dialect.collectionProperties(changes) })
  }

  rename(name: string): void {
    this.known = infoIn(this.link.changingCatalog(() => this.#ask('PUT', '/rename', { body: { name } })))
  }

  truncate({ waitForSync }: { waitForSync?: boolean | undefined } = {}): void {
    const { link, known } = this
    link.changingDocuments([known.name], () =>
      link.transact('PUT', this.#route('/truncate'), { query: { waitForSync } }),
    )
  }

  drop({ isSystem }: { isSystem?: boolean | undefined } = {}): void {
    this.link.changingCatalog(() => this.#ask('DELETE', '', { query: { isSystem } }))
  }

  count(): number {
    return this.link.transact<{ count: number }>('GET', this.#route('/count')).count
  }

  revision(): string {
    return this.#ask<{ revision: string }>('GET', '/revision').revision
  }

  figures(details?: boolean): ValueObject {
    return this.#ask<{ figures: ValueObject }>('GET', '/figures', { query: { details } }).figures
  }

  checksum(query: { withRevisions?: boolean | undefined; withData?: boolean | undefined } = {}): string {
    return this.#ask<{ checksum: string }>('GET', '/checksum', { query }).checksum
  }

  read(keys: readonly string[]): (string | undefined)[] {
    const wanted = keys.filter(isDocumentKey)
    const texts = new Map<unknown, string>()
    for (const entry of this.#batch<ValueObject>('PUT', wanted, {
      query: { onlyget: true },
      isRepeatable: true,
    })) {
      // A document may have an attribute `error` of its own, but only a document has a key.
      if (entry._key !== undefined) texts.set(entry._key, stringifyJson(entry))
      else if (!isError(errorIn(entry), 'ARANGO_DOCUMENT_NOT_FOUND')) throw errorIn(entry)
    }
    return keys.map((key) => texts.get(key))
  }

  scan(): Iterable<string> {
    return this.#select('FOR document IN @@collection RETURN document', {}, true)
  }

  /** `/_api/edges` would take one vertex at a time, and no part in a transaction. */
  edges(vertexIds: readonly string[], direction: EdgeDirection): string[] {
    const { name, type } = this.known
    if (type !== EDGE_COLLECTION)
      throw arangoError('ARANGO_COLLECTION_TYPE_INVALID', `'${name}' is not an edge collection`)
    return [...this.#select(EDGE_QUERIES[direction], { ids: vertexIds }, false)]
  }

  insert(documents: readonly unknown[], options?: WriteOptions): WriteOutcome[] {
    return this.#write('POST', documents, options)
  }

  update(patches: readonly unknown[], options?: WriteOptions): WriteOutcome[] {
    return this.#write('PATCH', patches, options)
  }

  replace(documents: readonly unknown[], options?: WriteOptions): WriteOutcome[] {
    return this.#write('PUT', documents, options)
  }

  remove(selectors: readonly unknown[], options?: WriteOptions): WriteOutcome[] {
    return this.#write('DELETE', selectors, options)
  }

  lastChange(): never {
    throw notImplemented('the change feed of a remote server')
  }

  changes(): never {
    return this.lastChange()
  }

  indexes({ withStats }: { withStats?: boolean | undefined } = {}): IndexInfo[] {
    const query = { collection: this.known.name, withStats }
    return this.link.call<{ indexes: IndexInfo[] }>('GET', '/_api/index', { query }).indexes
  }

  ensureIndex(definition: ValueObject): { index: IndexInfo; isNewlyCreated: boolean } {
    const { link } = this
    const options = { query: { collection: this.known.name }, body: link.site.dialect.index(definition) }
    const { isNewlyCreated, ...index } = link.call<IndexInfo>('POST', '/_api/index', options)
    return { index, isNewlyCreated: isNewlyCreated === true }
  }

  dropIndex(numberOrName: string): string {
    return this.link.call<{ id: string }>('DELETE', path`/_api/index/${this.known.name}/${numberOrName}`).id
  }

  #route(suffix: string): string {
    return path`/_api/collection/${this.known.name}` + suffix
  }

  #ask<T>(method: Method, suffix: string, options?: CallOptions): T {
    return this.link.call<T>(method, this.#route(suffix), options)
  }

  #batch<T>(method: Method, body: readonly unknown[], options: CallOptions): T[] {
    if (body.length === 0) return []
    return this.link.transact(method, path`/_api/document/${this.known.name}`, {
      ...options,
      body,
      parse: parseExactJson,
    })
  }

  #write(method: Method, entries: readonly unknown[], options: WriteOptions = {}): WriteOutcome[] {
    const query = { ...this.link.site.dialect.writeOptions(options) }
    return this.link
      .changingDocuments([this.known.name], () =>
        this.#batch<Written & ValueObject>(method, entries, { query }),
      )
      .map((entry) => (entry.error === true ? errorIn(entry) : writeResultOf(entry)))
  }

  /** AQL computes with doubles, so a document with a long number is read again through the document API. */
  *#select(query: string, bindVars: object, stream: boolean): Generator<string, void> {
    const cursor = new RemoteCursor(this.link, {
      query,
      bindVars: { ...bindVars, '@collection': this.known.name },
      options: { stream },
    })
    try {
      while (cursor.hasMore()) {
        const page = (cursor.take(PAGE_SIZE) as Document[]).map((row) => ({
          key: row._key,
          text: JSON.stringify(row),
        }))
        const doubtful = page.filter(({ text }) => LONG_NUMBER.test(text))
        const exact = this.read(doubtful.map(({ key }) => key))
        doubtful.forEach((entry, position) => (entry.text = exact[position] ?? entry.text))
        for (const { text } of page) yield text
      }
    } finally {
      cursor.dispose()
    }
  }
}
