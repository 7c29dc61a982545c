import type { Overlay } from '../../store/overlay/overlay.js'
import { arangoError } from '../../values/errors.js'
import type { CollectionModel } from '../catalog/collection-model.js'
import { applyTransition, unindex } from '../documents/apply.js'
import { parseStored, storedVersion } from '../documents/version.js'
import type { Transaction } from './transaction.js'

export const lostRace = ({ name }: CollectionModel, key: string): Error =>
  arangoError('ARANGO_CONFLICT', `write-write conflict: another transaction has changed ${name}/${key}`)

/** Applies a private write set to the latest data, with the indexes that the collection has by now. */
export function replay(overlay: Overlay, known: CollectionModel, target: Transaction): void {
  const collection = target.schema.current(known)
  if (collection.name !== known.name) {
    throw arangoError('ARANGO_CONFLICT', `collection '${known.name}' was renamed during the transaction`)
  }
  const writes = overlay.pendingWrites(collection.id)
  const keys = writes.map(({ key }) => key)
  const rows = target.store.get(collection.id, keys)
  const isUnindexed = collection.indexes.some(({ settings }) => settings.unique)
  const lost = writes.find(({ before }, at) => rows[at]?.[1] !== before)
  if (lost) throw lostRace(collection, lost.key)
  for (const row of rows) if (row && isUnindexed) unindex(target, collection, storedVersion(row))
  // Documents are parsed one at a time, since all of a large transaction's might not fit into memory.
  writes.forEach(({ key, after: json }, at) => {
    const row = rows[at]
    const after = json === undefined ? undefined : { json, document: parseStored(json) }
    applyTransition(target, collection, { key, before: row && storedVersion(row), after, isUnindexed })
  })
  target.store.raiseLastKey(collection.id, overlay.state(collection.id).lastKey)
}
