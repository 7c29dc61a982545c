import type { Collection, CollectionInfo } from '../../backend/collection.js'
import type { Database } from '../../backend/database.js'
import type { ScopeSource } from '../scope.js'

/**
 * Leads to a collection under the rights of whoever is asking now. Services keep collection objects
 * from load time, so the backend's collection, which is bound to one user, cannot be kept.
 */
export class CollectionHandle {
  readonly databaseName: string

  constructor(
    readonly scope: ScopeSource,
    private lastKnown: CollectionInfo,
  ) {
    this.databaseName = scope().database
  }

  database(): Database {
    return this.scope().backend.database(this.databaseName)
  }

  /** Undefined once it is dropped. */
  find(): Collection | undefined {
    return this.database().findCollection(this.lastKnown.id)
  }

  /** A collection that was dropped and made again is found by its name. */
  open(): Collection {
    const database = this.database()
    return database.findCollection(this.lastKnown.id) ?? database.collection(this.lastKnown.name)
  }

  info(): CollectionInfo {
    this.lastKnown = this.find()?.info() ?? this.lastKnown
    return this.lastKnown
  }
}
