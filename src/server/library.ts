import type { RequestListener } from 'node:http'
import { SYSTEM_DATABASE } from '../backend/backend.js'
import { aql } from '../modules/arangodb/aql.js'
import { createDb, type Db } from '../modules/arangodb/db.js'
import { requireBundled } from '../modules/bundled.js'
import { createModules } from '../modules/index.js'
import { runInScope, type Scope } from '../modules/scope.js'
import { arangoError } from '../values/errors.js'
import type { LogEntry } from '../values/log.js'
import { fetchFromPool } from './front/fetch.js'
import type { ListenOptions } from './front/listener.js'
import { createModuleHost } from './module-host.js'
import { FRONT_THREAD, type MountOptions, type ServerOptions } from './options.js'
import { Server } from './server.js'
import { connect } from './storage.js'

export type OpenOptions = Omit<ServerOptions, 'development' | 'onShutdown'>

/** A database with its services, inside this process. */
export interface Reynard {
  /** ArangoDB's JavaScript API, with every right. Its calls run on this thread and block it. */
  readonly db: Db
  /** The template tag for `db._query`. */
  readonly aql: typeof aql
  /** For a Node HTTP server of one's own, or for a framework that takes such a handler. */
  readonly handler: RequestListener
  /** Root's password, if none was given and one was made. */
  readonly rootPassword: string | undefined
  /** Runs `action` as a script would run, with a `require` for `@arangodb/general-graph` and the like. */
  run<T>(action: (require: (name: string) => unknown) => T): T
  /** Installs the service in a folder or zip file, or upgrades the one at that mount if it has changed. */
  install(mount: string, source: string, options?: MountOptions): Promise<void>
  /** Answers a request without a socket. `input` may be a bare path. The body is not streamed. */
  fetch(input: string | URL | Request, init?: RequestInit): Promise<Response>
  listen(options?: ListenOptions): Promise<{ url: string; port: number }>
  /** Lets running requests finish, and frees every thread, socket and temporary file. */
  close(): Promise<void>
  [Symbol.asyncDispose](): Promise<void>
}

function reportProblems({ level, message }: LogEntry): void {
  if (level === 'fatal' || level === 'error') console.error(`reynard: ${message}`)
}

/**
 * Opens the database in the folder `data`, or without that a throwaway one. A throwaway database asks for
 * no credentials unless it is given a `rootPassword`. Workers start when they are first needed.
 */
export async function open(options: OpenOptions = {}): Promise<Reynard> {
  const { rootPassword, onLog = reportProblems } = options
  const authentication =
    options.authentication ??
    (options.data ?? options.postgres ?? options.arangodb ?? rootPassword) !== undefined
  const server = new Server({ ...options, authentication, onLog, onShutdown: () => void close() })

  let scope: Scope | undefined
  function currentScope(): Scope {
    if (!scope) throw arangoError('SHUTTING_DOWN', 'this instance is closed')
    return scope
  }
  const close = (): Promise<void> =>
    server.close(() => {
      scope?.backend.close()
      scope = undefined
    })

  const modules = createModules({ log: (level, message) => currentScope().host.log(level, message) })
  const requireModule = (name: string): unknown =>
    modules.has(name) ? modules.require(name) : requireBundled(name)
  try {
    // This thread also serves the sockets, so code on it must never wait for its own server.
    const endpoint = (): undefined => undefined
    const parts = { settings: server.settings, storage: server.storage.handle, log: server.log, endpoint }
    const backend = connect(parts, FRONT_THREAD, requireModule)
    const host = createModuleHost(parts, requireModule)
    scope = { backend, database: SYSTEM_DATABASE, host, canSwitchDatabase: true }
    await server.prepareRoot(rootPassword, (password) => backend.users.ensureRoot(password))
  } catch (error) {
    await close()
    throw error
  }

  return {
    db: createDb(currentScope, modules),
    aql,
    handler: server.handler,
    rootPassword: server.storedPassword?.password,
    run: (action) => runInScope(currentScope(), () => action(requireModule)),
    install: (mount, source, mountOptions) => server.mount(mount, source, mountOptions),
    fetch: (input, init) => fetchFromPool(server.pool, input, init),
    listen: (listenOptions) => server.listen(listenOptions),
    close,
    [Symbol.asyncDispose]: close,
  }
}
