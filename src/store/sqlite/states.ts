import { arangoError } from '../../values/errors.js'
import type { CollectionState } from '../store.js'
import type { Connection, Statement } from './driver.js'

/** The rows of the `collections` table. Changes wait in memory, so that a transaction writes each row once. */
export class CollectionStates {
  private readonly changed = new Map<number, CollectionState>()
  private readonly select: Statement<[count: number, revision: string, lastKey: number]>
  private readonly update: Statement

  constructor(connection: Connection) {
    this.select = connection.statement(
      'SELECT count, revision, last_key FROM collections WHERE id = ?',
      'array',
    )
    this.update = connection.statement(
      'UPDATE collections SET count = ?, revision = ?, last_key = ? WHERE id = ?',
    )
  }

  get(collection: number): CollectionState {
    const changed = this.changed.get(collection)
    if (changed) return changed
    const row = this.select.get(collection)
    if (!row) throw arangoError('ARANGO_DATA_SOURCE_NOT_FOUND', 'the collection has been dropped')
    return { count: row[0], revision: row[1], lastKey: row[2] }
  }

  change(collection: number, changes: Partial<CollectionState>): void {
    const state = this.get(collection)
    this.changed.set(collection, {
      count: changes.count ?? state.count,
      revision: changes.revision ?? state.revision,
      lastKey: changes.lastKey ?? state.lastKey,
    })
  }

  flush(): void {
    for (const [id, { count, revision, lastKey }] of this.changed)
      this.update.run(count, revision, lastKey, id)
    this.discard()
  }

  discard(): void {
    this.changed.clear()
  }
}
