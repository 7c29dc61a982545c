import { COLLATION_VERSION } from '../../values/collation.js'
import { arangoError, messageOf, notImplemented } from '../../values/errors.js'
import { incompatibleFormat } from '../format-error.js'
import type { ChangeListener, Store, StoreFolder } from '../store.js'
import { COMMON_TABLES, FORMAT_VERSION, LOCK_SPACE, TableNames, viewSchemaOf } from './format.js'
import { PostgresServer, type Lease } from './server.js'
import { PostgresStore } from './store.js'
import { Structure } from './structure.js'

const OLDEST_SERVER = 14
/** Advisory locks. The numbers above 0 are the slots of connections. */
const PREPARATION_LOCK = 0
const TURN_LOCK = -1

/** The databases in the schema `reynard` of a PostgreSQL database, which any number of nodes may share. */
export class PostgresFolder implements StoreFolder {
  readonly isShared = true
  readonly #server: PostgresServer

  constructor(url: string) {
    this.#server = new PostgresServer(url)
  }

  acquire(listener: ChangeListener): () => void {
    this.#prepare()
    const { url, label } = this.#server
    const stop = new AbortController()
    const onError = (cause: unknown): void =>
      listener.onError(
        arangoError('HTTP_SERVICE_UNAVAILABLE', `${label} does not answer: ${messageOf(cause)}`, { cause }),
      )
    // Loaded late, so that a server on SQLite never loads `pg`.
    import('./watcher.js')
      .then(({ watchCommits }) => watchCommits(url, { ...listener, onError }, stop.signal))
      .catch(listener.onError)
    return () => stop.abort()
  }

  open(database: number): Store {
    return new PostgresStore(this.#server, database)
  }

  create(database: number, name: string): Store {
    const text = `INSERT INTO reynard.databases VALUES ($1, $2, 0, '') ON CONFLICT DO NOTHING`
    this.#server.transact((run) => run({ text, values: [database, viewSchemaOf(database, name)] }))
    return this.open(database)
  }

  remove(database: number): void {
    this.#server.transact((run) => new Structure(new TableNames(database), run).dropDatabase())
  }

  list(): number[] {
    return this.#server.read({ text: 'SELECT id FROM reynard.databases' }).map(([id]) => Number(id))
  }

  takeTurn(): () => void {
    const lease: Lease = {}
    const end = (): void => this.#server.rollback(lease)
    try {
      this.#server.begin(lease, [
        {
          text: `BEGIN; SET LOCAL lock_timeout = 0; SELECT pg_advisory_xact_lock(${LOCK_SPACE}, ${TURN_LOCK})`,
        },
      ])
    } catch (error) {
      end()
      throw error
    }
    return end
  }

  describe(database: number): string {
    return `store ${database} of ${this.#server.label}`
  }

  copyTo(): StoreFolder {
    throw notImplemented('a backup of data in PostgreSQL; use pg_dump or a base backup')
  }

  /** A commit is as durable as the server's `synchronous_commit` makes it, which by default is fully. */
  sync(): void {}

  async syncInBackground(): Promise<void> {}

  close(): void {
    this.#server.disconnect()
  }

  /** Nodes that start together take turns here. */
  #prepare(): void {
    const { label } = this.#server
    this.#server.transact((run) => {
      const value = (text: string): unknown => run({ text })[0]?.[0]
      if (
        Number(value('SHOW server_version_num')) < OLDEST_SERVER * 10_000 ||
        value('SHOW server_encoding') !== 'UTF8'
      ) {
        throw arangoError(
          'INCOMPATIBLE_VERSION',
          `${label} must be version ${OLDEST_SERVER} or later, with the encoding UTF8`,
        )
      }
      run({ text: `SELECT pg_advisory_xact_lock(${LOCK_SPACE}, ${PREPARATION_LOCK})` })
      const tables = run({ text: `SELECT tablename FROM pg_tables WHERE schemaname = 'reynard'` }).flat()
      if (tables.length === 0) run({ text: COMMON_TABLES })
      else if (!tables.includes('format')) {
        throw arangoError(
          'ARANGO_CORRUPTED_DATAFILE',
          `${label} has a schema 'reynard' that is not Reynard's`,
        )
      }
      const [format, collation] =
        run({ text: 'SELECT version, collation_version FROM reynard.format' })[0] ?? []
      if (format !== FORMAT_VERSION || collation !== COLLATION_VERSION) {
        throw incompatibleFormat(
          label,
          { format: Number(format), collation: Number(collation) },
          FORMAT_VERSION,
        )
      }
    })
  }
}
