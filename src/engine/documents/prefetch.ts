import type { StoreWriter } from '../../store/store.js'
import { toValue } from '../../values/json.js'
import { isDocumentKey } from '../../values/names.js'
import { isObject, type Document } from '../../values/value.js'
import type { CollectionModel } from '../catalog/collection-model.js'
import type { StoredIndex } from '../indexes/stored-index.js'

/** Announces the keys and unique values that a batch of writes is likely to check, to a store that cares. */
export function prefetchFor(
  store: StoreWriter,
  collection: CollectionModel,
  given: readonly unknown[],
): void {
  if (!store.prefetch) return
  const keys = given.map((entry) => (isObject(entry) ? entry._key : entry))
  store.prefetch(collection.id, keys.filter(isDocumentKey))
  for (const index of collection.indexes) {
    if (!index.settings.unique) continue
    store.prefetchEntries?.(
      collection.id,
      index.id,
      given.flatMap((entry) => entriesOf(index, entry)),
    )
  }
}

/** What is wrong with a document is for its write to say. */
function entriesOf(index: StoredIndex, given: unknown): Buffer[] {
  try {
    return isObject(given) ? index.entries(toValue(given) as Document) : []
  } catch {
    return []
  }
}
