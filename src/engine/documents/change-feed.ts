import type { Change } from '../../backend/collection.js'
import type { Store } from '../../store/store.js'
import { arangoError } from '../../values/errors.js'
import type { CollectionModel } from '../catalog/collection-model.js'
import type { Version } from './version.js'

const DEFAULT_RETENTION = 10_000
const TRIM_EVERY = 100
/** Stands in the log for the changes that were made while the feed was off. */
const INTERRUPTION = 'null'

/** A removal shows the document as it last was. */
export function recordChange(
  store: Store,
  collection: CollectionModel,
  before: Version | undefined,
  after: Version | undefined,
): void {
  const version = after ?? before
  if (!version) return
  const type = before ? (after ? 'update' : 'remove') : 'insert'
  const head = JSON.stringify({
    type,
    time: Date.now(),
    key: version.document._key,
    rev: version.document._rev,
  })
  append(store, collection, `${head.slice(0, -1)},"document":${version.json}}`)
}

export function recordTruncation(store: Store, collection: CollectionModel): void {
  append(store, collection, JSON.stringify({ type: 'truncate', time: Date.now() }))
}

function append(store: Store, { id, properties }: CollectionModel, json: string): void {
  const retention = Number(properties.changeFeedRetention ?? DEFAULT_RETENTION)
  const sequence = store.appendLog(id, json)
  if (sequence % Math.min(TRIM_EVERY, retention) === 0) store.trimLog(id, sequence - retention + 1)
}

/** Takes two numbers, so that even a reader who had seen everything is behind what is kept. */
export function interruptFeed(store: Store, collection: number): void {
  store.appendLog(collection, INTERRUPTION)
  store.trimLog(collection, store.appendLog(collection, INTERRUPTION))
}

function assertHasFeed({ hasChangeFeed, name }: CollectionModel): void {
  if (hasChangeFeed) return
  const message = `collection '${name}' has no change feed: set its property changeFeed to true`
  throw arangoError('DISABLED', message, { status: 400 })
}

export function lastChange(store: Store, collection: CollectionModel): number {
  assertHasFeed(collection)
  return store.logEnd(collection.id)
}

export function readChanges(
  store: Store,
  collection: CollectionModel,
  since: number,
  limit: number,
): Change[] {
  assertHasFeed(collection)
  if (!Number.isSafeInteger(since) || since < 0) {
    throw arangoError('BAD_PARAMETER', "'since' must be the sequence number of a change, or 0")
  }
  const changes = store.readLog(collection.id, since, limit)
  const [first] = changes
  const follows = first
    ? first.sequence === since + 1 && first.json !== INTERRUPTION
    : since <= store.logEnd(collection.id)
  if (follows) return changes
  throw arangoError(
    'HTTP_GONE',
    `the changes of '${collection.name}' after ${since} are not kept: read the collection anew, then follow from now`,
  )
}
