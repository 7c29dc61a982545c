import { documentPages } from '../../store/pages.js'
import type { IndexEntry } from '../../store/store.js'
import type { CollectionModel } from '../catalog/collection-model.js'
import { uniqueViolation, type StoredIndex } from '../indexes/stored-index.js'
import type { Transaction } from '../transactions/transaction.js'
import { recordChange, recordTruncation } from './change-feed.js'
import { keyOfStored, roundedDocument, storedVersion, type StoredVersion, type Version } from './version.js'

interface Transition {
  readonly key: string
  readonly before: StoredVersion | undefined
  readonly after: Version | undefined
  /** Whether the entries of `before` have left the indexes already. */
  readonly isUnindexed?: boolean
}

/** Stores one change with its index entries. If an index refuses it, nothing has been written. */
export function applyTransition(
  transaction: Transaction,
  collection: CollectionModel,
  { key, before, after, isUnindexed }: Transition,
): void {
  const { store, direct } = transaction
  const removedEntries: IndexEntry[] = []
  const addedEntries: IndexEntry[] = []
  if (collection.indexes.length > 0) {
    const oldDocument = before && !isUnindexed ? roundedDocument(before) : undefined
    const newDocument = after && roundedDocument(after)
    for (const index of collection.indexes) {
      if (oldDocument && newDocument && !index.isTouched(oldDocument, newDocument)) continue
      const oldEntries = oldDocument ? index.entries(oldDocument) : []
      const newEntries = newDocument ? index.entries(newDocument) : []
      const carried = newDocument && index.carried(newDocument)
      const mayStay = !oldDocument || carried === index.carried(oldDocument)
      const added = mayStay ? without(newEntries, oldEntries) : newEntries
      const removed = mayStay ? without(oldEntries, newEntries) : oldEntries
      if (index.settings.unique) assertFree(transaction, collection, index, added)
      for (const bytes of removed) removedEntries.push({ index: index.id, bytes })
      for (const bytes of added) addedEntries.push({ index: index.id, bytes, carried })
    }
  }
  transaction.noteWrite(collection, after?.json.length ?? key.length)
  store.write(collection.id, [
    { key, position: before?.position, json: after?.json, removedEntries, addedEntries },
  ])
  store.setRevision(collection.id, after?.document._rev ?? transaction.clock.revision())
  if (direct && collection.hasChangeFeed) recordChange(direct, collection, before, after)
}

/** Takes a document out of the indexes ahead of its change, so that others can take its unique values. */
export function unindex({ store }: Transaction, collection: CollectionModel, version: StoredVersion): void {
  const { position, json } = version
  const document = roundedDocument(version)
  const removedEntries = collection.indexes.flatMap((index) =>
    index.entries(document).map((bytes) => ({ index: index.id, bytes })),
  )
  store.write(collection.id, [{ key: document._key, position, json, removedEntries, addedEntries: [] }])
}

export function truncate(transaction: Transaction, collection: CollectionModel): void {
  const { store, direct } = transaction
  if (direct) {
    transaction.noteWrite(collection, 0)
    for (const index of collection.indexes) direct.clearIndex(index.id)
    direct.clearCollection(collection.id)
    direct.setRevision(collection.id, transaction.clock.revision())
    if (collection.hasChangeFeed) recordTruncation(direct, collection)
    return
  }
  store.savepoint(() => {
    for (const rows of documentPages(store, collection.id)) {
      for (const before of rows.map(storedVersion)) {
        applyTransition(transaction, collection, { key: before.document._key, before, after: undefined })
      }
    }
  })
}

function without(entries: Buffer[], others: Buffer[]): Buffer[] {
  const [only] = others
  if (!only || entries.length === 0) return entries
  if (others.length === 1) return entries.filter((entry) => !entry.equals(only))
  const excluded = new Set(others.map((entry) => entry.toString('latin1')))
  return entries.filter((entry) => !excluded.has(entry.toString('latin1')))
}

function assertFree(
  { store }: Transaction,
  { id }: CollectionModel,
  index: StoredIndex,
  entries: Buffer[],
): void {
  if (entries.length === 0 || store.presumeFreeEntries?.(id, index.id, entries)) return
  for (const [owner] of store.lookup(id, index.id, entries)) {
    if (owner !== undefined) throw uniqueViolation(index, keyOfStored(owner))
  }
}
