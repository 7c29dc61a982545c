import type { Collection } from './collection.js'
import type { Database } from './database.js'
import type { QueryRequest } from './queries.js'
import type { Value } from '../values/value.js'

const BATCH_SIZE = 1000

/** Seconds that a cursor must live between two batches, while the other side is busy. */
const CURSOR_TTL = 600

/** The rows of a query, computed as they are taken. */
export function* rowBatches<Row = Value>(database: Database, request: QueryRequest): Generator<Row[]> {
  const options = { stream: true, batchSize: BATCH_SIZE, ttl: CURSOR_TTL }
  const cursor = database.queries.run({ ...request, options })
  try {
    while (cursor.hasMore()) yield cursor.take(BATCH_SIZE) as Row[]
  } finally {
    cursor.dispose()
  }
}

/** A collection's documents as JSON text, in the order in which they are stored. */
export function* documentBatches(collection: Collection): Generator<string[]> {
  let batch: string[] = []
  for (const document of collection.scan()) {
    if (batch.push(document) < BATCH_SIZE) continue
    yield batch
    batch = []
  }
  if (batch.length > 0) yield batch
}
