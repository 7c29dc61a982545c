import { AsyncLocalStorage } from 'node:async_hooks'
import type { Backend } from '../backend/backend.js'
import type { Database } from '../backend/database.js'
import { arangoError } from '../values/errors.js'
import type { ModuleHost } from './host.js'

/** On whose behalf, and in which database, JavaScript code runs. */
export interface Scope {
  /** Under the rights of the user for whom the code runs. */
  readonly backend: Backend
  /** The database's name. Only `db._useDatabase` changes it. */
  database: string
  readonly host: ModuleHost
  /** Allows `db._useDatabase`: true in a shell and the library, absent in services. */
  readonly canSwitchDatabase?: boolean
}

/** Asked at each operation, so that an object kept from an earlier request acts for the present one. */
export type ScopeSource = () => Scope

// Its hooks fire only when a promise, timer or socket is made, so synchronous code pays nothing for them.
const storage = new AsyncLocalStorage<Scope>()

/** Runs `action` in the scope. The scope follows whatever it starts, across awaits and timers. */
export const runInScope = <T>(scope: Scope, action: () => T): T => storage.run(scope, action)

export const findScope = (): Scope | undefined => storage.getStore()

export function currentScope(): Scope {
  const scope = storage.getStore()
  if (scope) return scope
  throw arangoError('INTERNAL', 'the database was used outside any request, script, job or task')
}

export const databaseOf = (scope: Scope): Database => scope.backend.database(scope.database)

export const currentDatabase = (): Database => databaseOf(currentScope())
