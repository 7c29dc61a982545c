import { arangoError } from '../../values/errors.js'
import type { CollectionState } from '../store.js'
import type { Connection, Statement } from './driver.js'

interface CountedState extends CollectionState {
  /** The number of the last change, under which the journal knows it. */
  readonly changes: number
}

/** The rows of the `collections` table. Changes wait in memory, so that a transaction writes each row once. */
export class CollectionStates {
  private readonly changed = new Map<number, CountedState>()
  private readonly select: Statement<[count: number, revision: string, lastKey: number, changes: number]>
  private readonly update: Statement

  constructor(connection: Connection) {
    this.select = connection.statement(
      'SELECT count, revision, last_key, changes FROM collections WHERE id = ?',
      'array',
    )
    this.update = connection.statement(
      'UPDATE collections SET count = ?, revision = ?, last_key = ?, changes = ? WHERE id = ?',
    )
  }

  get(collection: number): CountedState {
    const changed = this.changed.get(collection)
    if (changed) return changed
    const row = this.select.get(collection)
    if (!row) throw arangoError('ARANGO_DATA_SOURCE_NOT_FOUND', 'the collection has been dropped')
    return { count: row[0], revision: row[1], lastKey: row[2], changes: row[3] }
  }

  change(collection: number, changes: Partial<CountedState>): void {
    const state = this.get(collection)
    this.changed.set(collection, {
      count: changes.count ?? state.count,
      revision: changes.revision ?? state.revision,
      lastKey: changes.lastKey ?? state.lastKey,
      changes: changes.changes ?? state.changes,
    })
  }

  flush(): void {
    for (const [id, { count, revision, lastKey, changes }] of this.changed)
      this.update.run(count, revision, lastKey, changes, id)
    this.discard()
  }

  discard(): void {
    this.changed.clear()
  }
}
