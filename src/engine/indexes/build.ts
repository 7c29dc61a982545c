import { documentPages } from '../../store/pages.js'
import type { Store } from '../../store/store.js'
import type { Document } from '../../values/value.js'
import { keyOfStored } from '../documents/version.js'
import { uniqueViolation, type StoredIndex } from './stored-index.js'

type Entry = readonly [position: number, bytes: Buffer, key: string, carried: string | undefined]

/** Creates the index in the store and fills it from the collection's documents. */
export function buildIndex(store: Store, collection: number, index: StoredIndex): void {
  store.createIndex(index.id, index.settings.unique)
  for (const rows of documentPages(store, collection)) {
    const entries = rows.flatMap(([position, json]) => {
      const document = JSON.parse(json) as Document
      const carried = index.carried(document)
      return index.entries(document).map((bytes): Entry => [position, bytes, document._key, carried])
    })
    if (index.settings.unique) assertUnique(store, collection, index, entries)
    store.addEntries(
      collection,
      index.id,
      entries.map(([position, bytes, , carried]) => [position, bytes, carried]),
    )
  }
}

function assertUnique(store: Store, collection: number, index: StoredIndex, entries: readonly Entry[]): void {
  const owners = new Map<string, string>()
  for (const [, bytes, key] of entries) {
    const owner = owners.get(bytes.toString('latin1'))
    if (owner !== undefined) throw uniqueViolation(index, owner)
    owners.set(bytes.toString('latin1'), key)
  }
  const wanted = entries.map(([, bytes]) => bytes)
  const [taken] = store.lookup(collection, index.id, wanted).flat()
  if (taken !== undefined) throw uniqueViolation(index, keyOfStored(taken))
}
