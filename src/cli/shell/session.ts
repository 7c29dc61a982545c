import Module, { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import type { Database } from '../../backend/database.js'
import type { QueryCursor, QueryRequest } from '../../backend/queries.js'
import { requireBundled } from '../../modules/bundled.js'
import { createGlobals } from '../../modules/globals.js'
import type { Log } from '../../modules/host.js'
import { canonicalModuleName, createModules, type ModuleRegistry } from '../../modules/index.js'
import { databaseOf, runInScope, type Scope } from '../../modules/scope.js'
import { connectRemote, type Api, type RemoteBackend } from '../../remote/index.js'
import type { Target } from '../client.js'
import { printable, printData, printJson, report } from '../output.js'
import { profileOf } from '../../modules/aql/explainer/index.js'
import { createArango, remoteModules } from './remote-modules.js'

const log: Log = (level, message) => {
  if (level === 'warn' || level === 'error') report(printable(message))
  else printData(message)
}

/** A connection, and the modules through which JavaScript uses it. */
export class Session {
  readonly #modules: ModuleRegistry
  readonly #scope: Scope & { backend: RemoteBackend }

  constructor(readonly target: Target) {
    this.#modules = createModules({ log, modules: remoteModules(() => this.#api()) })
    this.#scope = {
      backend: connectRemote(target),
      database: target.database,
      canSwitchDatabase: true,
      host: {
        endpoint: () => target.url,
        log,
        tempDirectory: tmpdir(),
        authenticationEnabled: true,
        require: requireBundled,
      },
    }
  }

  get databaseName(): string {
    return this.#scope.database
  }

  get database(): Database {
    return databaseOf(this.#scope)
  }

  /** Throws unless the server answers and lets the user in. */
  check(): void {
    this.database.info()
  }

  /** After an interruption, which skips `finally` blocks and may leave calls inside a transaction. */
  reconnect(): void {
    this.#scope.backend = connectRemote(this.target)
  }

  run<T>(action: () => T): T {
    return runInScope(this.#scope, action)
  }

  /** The rows are streamed, unless the query writes: that must end even if its rows are not all read. */
  query({ query, bindVars, options }: QueryRequest): QueryCursor {
    const stream = !/\b(INSERT|UPDATE|REPLACE|REMOVE|UPSERT)\b/i.test(query)
    return this.database.queries.run({ query, bindVars, options: { stream, ...options } })
  }

  explain(request: QueryRequest, { profile, json }: { profile: boolean; json: boolean }): void {
    const { queries } = this.database
    if (json && !profile) return printJson(queries.explain(request))
    if (json) return printJson(profileOf(queries, request))
    const explainer = this.#modules.require('@arangodb/aql/explainer') as Record<
      string,
      (request: QueryRequest) => void
    >
    this.run(() => explainer[profile ? 'profileQuery' : 'explain']?.(request))
  }

  /** `file` is the script that will run. Relative paths lead from there, or else from the working folder. */
  installGlobals(file: string | undefined, args: string[]): void {
    const modules = this.#modules
    this.#serveModulesToFiles()
    const requireLocal = createRequire(file ?? join(process.cwd(), 'shell'))
    const require = (name: string): unknown => {
      if (modules.has(name)) return modules.require(name)
      try {
        requireLocal.resolve(name)
      } catch {
        if (!/^[./]/.test(name)) return requireBundled(name)
      }
      return requireLocal(name)
    }
    const { db, aql } = modules.require('@arangodb') as Record<string, unknown>
    Object.assign(globalThis, createGlobals(modules), {
      db,
      aql,
      require,
      arango: createArango((database) => this.#api(database), this.target.url),
      internal: modules.require('internal'),
      fs: modules.require('fs'),
      ARGUMENTS: args,
      ...(file && { __filename: file, __dirname: dirname(file), module: { exports: {} } }),
    })
  }

  /** A file that a script requires may require `@arangodb` in its turn. Node 20 has no public hook for that. */
  #serveModulesToFiles(): void {
    const modules = this.#modules
    const { prototype } = Module
    // oxlint-disable-next-line typescript/unbound-method -- called with its receiver below
    const original = prototype.require
    prototype.require = function (this: Module, name: string): unknown {
      const isArangodb = name === 'internal' || /^@arangodb(\/|$)/.test(canonicalModuleName(name))
      return isArangodb ? modules.require(name) : original.call(this, name)
    }
  }

  #api(database = this.#scope.database): Api {
    return this.#scope.backend.api(database)
  }
}
