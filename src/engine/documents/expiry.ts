import { ALL_ENTRIES } from '../../store/pages.js'
import type { IndexRow, StoreReader } from '../../store/store.js'
import { encodeKey } from '../../values/index-key.js'
import type { CollectionModel } from '../catalog/collection-model.js'
import type { Session } from '../session.js'
import { applyTransition } from './apply.js'
import { storedVersion } from './version.js'

const BATCH_SIZE = 1000
const MAX_BATCHES = 20
const LOCK_TIMEOUT = 1

function expiredRows(store: StoreReader, collection: CollectionModel, limit: number): IndexRow[] {
  const index = collection.userIndexes.find(({ settings }) => settings.type === 'ttl')
  if (!index) return []
  const end = encodeKey([Date.now() / 1000 - Number(index.settings.expireAfter)])
  return store.scanIndex(collection.id, index.id, [{ ...ALL_ENTRIES, end }], { limit, reverse: false }).flat()
}

/** Removes what a TTL index has let expire, in batches between which other writers get their turn. */
export function removeExpired(session: Session, known: CollectionModel): void {
  for (let batch = 0; batch < MAX_BATCHES && expiredRows(session.store, known, 1).length > 0; batch++) {
    session.write({ collections: [known], mode: 'optimistic', lockTimeout: LOCK_TIMEOUT }, (transaction) => {
      const collection = transaction.schema.current(known)
      for (const [position, json] of expiredRows(transaction.store, collection, BATCH_SIZE)) {
        const before = storedVersion([position, json])
        applyTransition(transaction, collection, { key: before.document._key, before, after: undefined })
      }
    })
  }
}
