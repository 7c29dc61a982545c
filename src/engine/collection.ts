import type {
  Change,
  Collection,
  CollectionInfo,
  EdgeDirection,
  IndexInfo,
  WriteOptions,
  WriteOutcome,
} from '../backend/collection.js'
import { documentPages } from '../store/pages.js'
import type { StoreReader } from '../store/store.js'
import { arangoError } from '../values/errors.js'
import type { ValueObject } from '../values/value.js'
import { isSystemName, type CollectionModel } from './catalog/collection-model.js'
import { assertCollectionName, readObject } from './catalog/input.js'
import { describeProperties, readPropertyChanges } from './catalog/properties.js'
import type { EngineDatabase } from './database.js'
import { truncate } from './documents/apply.js'
import { writeBatch, type BatchKind } from './documents/batch.js'
import { lastChange, readChanges } from './documents/change-feed.js'
import { checksumOf, type ChecksumOptions } from './documents/checksum.js'
import { edgesAt } from './documents/edges.js'
import { findEquivalent, readIndexDefinition } from './indexes/definition.js'
import { collectionFigures, describeIndex, indexFigures, visibleIndexes } from './indexes/describe.js'
import type { Rights } from './rights.js'
import type { Session } from './session.js'
import type { Transaction } from './transactions/transaction.js'
import type { WriteRequest } from './transactions/write-gate.js'

const NO_OPTIONS: WriteOptions = {}

/** One collection as one user sees it. It follows the collection through changes of name and properties. */
export class EngineCollection implements Collection {
  readonly #database: EngineDatabase
  readonly #session: Session
  readonly #rights: Rights
  readonly #known: CollectionModel

  constructor(database: EngineDatabase, known: CollectionModel) {
    this.#database = database
    this.#session = database.session
    this.#rights = database.rights
    this.#known = known
  }

  info(): CollectionInfo {
    return this.#latest().info()
  }

  properties(): ValueObject {
    const model = this.#inspectable()
    return describeProperties(model, this.#session.store.state(model.id))
  }

  waitsForSync(): boolean {
    return this.#inspectable().properties.waitForSync
  }

  changeProperties(given: ValueObject): void {
    const model = this.#alterable()
    const changes = readPropertyChanges(readObject(given, 'the properties of a collection'))
    this.#session.alter([model], (editor) => editor.changeProperties(model, changes))
  }

  rename(name: string): void {
    const model = this.#alterable()
    if (isSystemName(model.name)) throw arangoError('FORBIDDEN', 'a system collection cannot be renamed')
    assertCollectionName(name, false)
    this.#session.alter([model], (editor) => editor.renameCollection(model, name))
    this.#session.within(undefined, () => this.#database.graphs.renameCollection(model.name, name))
  }

  drop({ isSystem }: { isSystem?: boolean | undefined } = {}): void {
    const model = this.#alterable()
    if (isSystemName(model.name) && !isSystem) {
      throw arangoError(
        'FORBIDDEN',
        `dropping the system collection '${model.name}' needs the option isSystem`,
      )
    }
    this.#database.graphs.assertDroppable(model.name)
    this.#session.alter([model], (editor) => editor.dropCollection(model))
    const { system, directory } = this.#session.engine
    system.within(undefined, () => directory.collectionDropped(this.#session.name, model.name))
  }

  truncate({ waitForSync }: { waitForSync?: boolean | undefined } = {}): void {
    this.#write('exclusive', (transaction, model) => {
      if (waitForSync) transaction.waitForSync = true
      truncate(transaction, model)
    })
  }

  count(): number {
    const { id } = this.#readable()
    return this.#session.reader.state(id).count
  }

  revision(): string {
    const { id } = this.#readable()
    return this.#session.reader.state(id).revision
  }

  figures(details = false): ValueObject {
    const model = this.#inspectable()
    return collectionFigures(this.#session.store, model, details)
  }

  checksum(options: ChecksumOptions = {}): string {
    return this.#session.read(() => checksumOf(this.scan(), options))
  }

  read(keys: readonly string[]): (string | undefined)[] {
    const { id } = this.#readable()
    const rows =
      keys.length === 1
        ? this.#session.reader.get(id, keys)
        : this.#session.read(({ store }) => store.get(id, keys))
    return rows.map((row) => row?.[1])
  }

  scan(): Iterable<string> {
    // The transaction may end between two pages, so each page asks the session anew.
    const store: Pick<StoreReader, 'scan'> = { scan: (...page) => this.#session.reader.scan(...page) }
    const pages = documentPages(store, this.#readable().id)
    return (function* () {
      for (const rows of pages) for (const [, json] of rows) yield json
    })()
  }

  edges(vertexIds: readonly string[], direction: EdgeDirection): string[] {
    return this.#session.read(({ store }) => {
      const model = this.#readable()
      const distinct = [...new Set(vertexIds)]
      const outbound = direction === 'in' ? [] : edgesAt(store, model, '_from', distinct).flat()
      const inbound = direction === 'out' ? [] : edgesAt(store, model, '_to', distinct).flat()
      return direction === 'any' ? [...new Set([...outbound, ...inbound])] : [...outbound, ...inbound]
    })
  }

  insert(documents: readonly unknown[], options = NO_OPTIONS): WriteOutcome[] {
    return this.#writeBatch('insert', documents, options)
  }

  update(patches: readonly unknown[], options = NO_OPTIONS): WriteOutcome[] {
    return this.#writeBatch('update', patches, options)
  }

  replace(documents: readonly unknown[], options = NO_OPTIONS): WriteOutcome[] {
    return this.#writeBatch('replace', documents, options)
  }

  remove(selectors: readonly unknown[], options = NO_OPTIONS): WriteOutcome[] {
    return this.#writeBatch('remove', selectors, options)
  }

  lastChange(): number {
    const model = this.#inspectable()
    return lastChange(this.#session.store, model)
  }

  changes(since: number, limit: number): Change[] {
    const model = this.#inspectable()
    return readChanges(this.#session.store, model, since, limit)
  }

  indexes({ withStats }: { withStats?: boolean | undefined } = {}): IndexInfo[] {
    const model = this.#inspectable()
    const { store } = this.#session
    return visibleIndexes(model).map((index) => ({
      ...describeIndex(store, index),
      ...(withStats && { figures: indexFigures(store, model, index) }),
    }))
  }

  ensureIndex(given: ValueObject): { index: IndexInfo; isNewlyCreated: boolean } {
    const model = this.#alterable()
    const definition = readIndexDefinition(readObject(given, 'the definition of an index'))
    // Services ensure their indexes again and again, which should not wait for writers.
    this.#session.catchUp()
    const existing = this.#session.transaction
      ? undefined
      : findEquivalent(this.#latest().record.indexes, definition)
    const { id, isNewlyCreated } = existing
      ? { id: existing.id, isNewlyCreated: false }
      : this.#session.alter([model], (editor) => editor.ensureIndex(model, definition))
    const index = visibleIndexes(this.#latest()).find(({ number }) => number === id)
    if (!index) throw arangoError('ARANGO_INDEX_NOT_FOUND', 'the index was dropped right after its creation')
    return { index: describeIndex(this.#session.store, index), isNewlyCreated }
  }

  dropIndex(numberOrName: string): string {
    this.#session.catchUp()
    const model = this.#alterable()
    const index = visibleIndexes(model).find(
      ({ number, info }) => String(number) === numberOrName || info.name === numberOrName,
    )
    if (!index) throw arangoError('ARANGO_INDEX_NOT_FOUND', `index not found: ${model.name}/${numberOrName}`)
    if (!model.userIndexes.some(({ id }) => id === index.number)) {
      throw arangoError('FORBIDDEN', `the ${index.info.type} index cannot be dropped`)
    }
    this.#session.alter([model], (editor) => editor.dropIndex(model, index.number))
    return index.info.id
  }

  #latest(): CollectionModel {
    return this.#session.latestSchema.current(this.#known)
  }

  #inspectable(): CollectionModel {
    const model = this.#latest()
    this.#rights.assertCanRead(model.name)
    return model
  }

  #alterable(): CollectionModel {
    const model = this.#latest()
    this.#rights.assertCanAdminister(model.name)
    return model
  }

  /** The collection as the running transaction knows it. */
  #readable(): CollectionModel {
    const model = this.#session.schema.current(this.#known)
    this.#rights.assertCanRead(model.name)
    this.#session.transaction?.assertReadable(model)
    return model
  }

  #write<T>(mode: WriteRequest['mode'], action: (transaction: Transaction, model: CollectionModel) => T): T {
    const model = this.#session.schema.current(this.#known)
    this.#rights.assertCanWrite(model.name)
    return this.#session.write({ collections: [model], mode }, (transaction) =>
      action(transaction, transaction.schema.current(model)),
    )
  }

  #writeBatch(kind: BatchKind, entries: readonly unknown[], options: WriteOptions): WriteOutcome[] {
    return this.#write(entries.length === 1 ? 'single' : 'optimistic', (transaction, model) =>
      writeBatch(transaction, model, kind, entries, options),
    )
  }
}
