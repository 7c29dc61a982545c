import type { WriteOptions, WriteOutcome, WriteResult } from '../../backend/collection.js'
import { selectedKey } from '../../backend/documents.js'
import { arangoError } from '../../values/errors.js'
import { toExactValue } from '../../values/json.js'
import { isObject } from '../../values/value.js'
import type { CollectionModel } from '../catalog/collection-model.js'
import type { WriteKind } from '../catalog/records.js'
import type { Transaction } from '../transactions/transaction.js'
import { prefetchFor } from './prefetch.js'
import { asDocument, asRefusal, DocumentWriter, type Effect } from './writer.js'

export type BatchKind = WriteKind | 'remove'

/** The writes of the document API: one outcome for each entry, whatever JavaScript value it is. */
export function writeBatch(
  transaction: Transaction,
  collection: CollectionModel,
  kind: BatchKind,
  entries: readonly unknown[],
  options: WriteOptions,
): WriteOutcome[] {
  const writer = new DocumentWriter(transaction, collection, options)
  const revisionIn = (entry: unknown): string | undefined =>
    options.ignoreRevs === false && isObject(entry) && typeof entry._rev === 'string' ? entry._rev : undefined

  function write(entry: unknown): Effect {
    if (kind === 'remove') {
      const key = selectedKey(entry, collection.name)
      if (key === undefined) throw arangoError('ARANGO_DOCUMENT_HANDLE_BAD')
      return writer.remove(key, revisionIn(entry))
    }
    const document = asDocument(toExactValue(entry))
    if (kind === 'insert') return writer.insert(document)
    if (typeof document._key === 'string')
      return writer.modify(kind, document._key, revisionIn(entry), document)
    throw arangoError('ARANGO_DOCUMENT_KEY_BAD', 'illegal document key: _key must be a string')
  }

  if (entries.length > 1) prefetchFor(transaction.store, collection, entries)
  return Array.from(entries, (entry) => {
    try {
      return resultOf(write(entry), options)
    } catch (error) {
      return asRefusal(error)
    }
  })
}

function resultOf({ subject, before, after }: Effect, { returnNew, returnOld }: WriteOptions): WriteResult {
  const result: WriteResult = { _id: subject._id, _key: subject._key, _rev: subject._rev }
  if (before && after) result._oldRev = before.document._rev
  if (returnOld && before) result.oldJson = before.json
  if (returnNew && after) result.newJson = after.json
  return result
}
