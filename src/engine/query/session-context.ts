import type { Catalog, DataSource } from '../../aql/data-source.js'
import type { EngineDatabase } from '../database.js'
import { DatabaseMonitor, type MonitoredDatabase } from '../monitor/index.js'
import { catalogVersion } from '../monitor/view.js'
import { EngineCatalog } from './catalog.js'
import type { OpenSource, QueryContext } from './context.js'
import { TransactionSource } from './data-source.js'

export class SessionQueryContext implements QueryContext {
  readonly monitor: DatabaseMonitor
  readonly catalog: Catalog
  readonly #view: MonitoredDatabase

  constructor(private readonly database: EngineDatabase) {
    const { session, rights } = database
    this.#view = {
      database,
      id: String(session.id),
      user: rights.user,
      users: session.engine.directory,
      schemaVersion: () => session.schema.version,
    }
    this.monitor = new DatabaseMonitor(session.engine.monitor, this.#view)
    this.catalog = new EngineCatalog(database)
  }

  catalogVersion(): string {
    return `${catalogVersion(this.#view)},${this.database.session.engine.monitor.planClearings}`
  }

  isInTransaction(): boolean {
    return this.database.session.transaction !== undefined
  }

  read<T>(action: (source: DataSource) => T): T {
    return this.database.session.read((transaction) =>
      action(new TransactionSource(this.database, transaction)),
    )
  }

  write<T>(names: readonly string[], action: (source: DataSource) => T): T {
    const { session, rights } = this.database
    const collections = names.map((name) => session.schema.get(name))
    for (const { name } of collections) rights.assertCanWrite(name)
    return session.writeWhole({ collections, mode: 'optimistic' }, (transaction) =>
      action(new TransactionSource(this.database, transaction)),
    )
  }

  openSnapshot(): OpenSource {
    const { session } = this.database
    const transaction = session.openSnapshot()
    let isOpen = true
    return {
      source: new TransactionSource(this.database, transaction, true),
      close() {
        if (isOpen) session.closeSnapshot(transaction)
        isOpen = false
      },
    }
  }
}
