import { SYSTEM_DATABASE, type Backend, type CreateDatabaseOptions } from '../backend/backend.js'
import type { Database } from '../backend/database.js'
import type { Users } from '../backend/users.js'
import { arangoError } from '../values/errors.js'
import { toValue } from '../values/json.js'
import { isDatabaseName } from '../values/names.js'
import { isObject, type ValueObject } from '../values/value.js'
import { EngineDatabase } from './database.js'
import { copyDatabases, createDatabaseStore } from './databases.js'
import type { Engine } from './engine.js'
import { Rights } from './rights.js'
import type { Session } from './session.js'

const KEPT_OPTIONS = ['sharding', 'replicationFactor', 'writeConcern']

/** The engine as one user sees it. */
export class EngineBackend implements Backend {
  readonly #databases = new WeakMap<Session, Database>()
  #users: Users | undefined

  constructor(
    private readonly engine: Engine,
    readonly user: string | undefined,
  ) {}

  get users(): Users {
    return (this.#users ??= this.engine.directory.as(this.user))
  }

  as(user: string | undefined): Backend {
    return this.engine.backendOf(user)
  }

  database(name: string): Database {
    const session = this.engine.session(name)
    let database = this.#databases.get(session)
    if (!database)
      this.#databases.set(session, (database = new EngineDatabase(session, this.#rightsIn(name))))
    return database
  }

  databaseNames(): string[] {
    return this.engine
      .databaseNames()
      .filter((name) => this.#rightsIn(name).canRead())
      .sort()
  }

  createDatabase(name: string, { options, users }: CreateDatabaseOptions = {}): void {
    const { system, folder, directory } = this.engine
    this.#rightsIn(SYSTEM_DATABASE).assertCanAdminister()
    if (name === SYSTEM_DATABASE)
      throw arangoError('ARANGO_DUPLICATE_NAME', `duplicate database name '${name}'`)
    if (!isDatabaseName(name)) {
      throw arangoError(
        'ARANGO_ILLEGAL_NAME',
        `illegal name: ${JSON.stringify(name)} is not a valid database name`,
      )
    }
    directory.checkNewUsers(users)
    system.alter([], (editor) => {
      createDatabaseStore(folder, editor.addDatabase(name, keptOptions(options), folder.list()))
    })
    system.within(undefined, () => directory.databaseCreated(name, this.user, users))
  }

  dropDatabase(name: string): void {
    const { system, folder, directory, shared } = this.engine
    this.#rightsIn(SYSTEM_DATABASE).assertCanAdminister()
    if (name === SYSTEM_DATABASE) throw arangoError('FORBIDDEN', 'the _system database cannot be dropped')
    const { id } = system.alter([], (editor) => editor.dropDatabase(name))
    shared.tokens.moveAll()
    // The store may go only once no power cut can bring back the record that names it.
    folder.sync(system.id)
    this.engine.databases()
    folder.remove(id)
    system.within(undefined, () => directory.databaseDropped(name))
  }

  backUp(directory: string): void {
    this.#rightsIn(SYSTEM_DATABASE).assertCanAdminister()
    copyDatabases(this.engine.folder, directory)
  }

  /** Waiting for a turn blocks the thread, so its own calls must not overlap. */
  inTurn<T>(action: () => T | Promise<T>): Promise<T> {
    const { engine } = this
    const turn = engine.lastTurn.then(async () => {
      const endTurn = engine.folder.takeTurn()
      try {
        if (engine.folder.isShared) engine.shared.tokens.moveAll()
        return await action()
      } finally {
        endTurn()
      }
    })
    engine.lastTurn = turn.catch(() => undefined)
    return turn
  }

  close(): void {
    this.engine.close()
  }

  #rightsIn(database: string): Rights {
    return new Rights(this.engine.directory, this.user, database)
  }
}

function keptOptions(given: unknown): ValueObject {
  const options = toValue(given)
  if (!isObject(options)) return {}
  return Object.fromEntries(Object.entries(options).filter(([name]) => KEPT_OPTIONS.includes(name)))
}
