// The one place that knows which backend holds the data.
import { accessSync, constants, mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import type { Backend } from '../backend/backend.js'
import {
  createEngineShare,
  holdsExclusiveLock,
  openEngine,
  releaseThread,
  writeCollisions,
  type EngineShare,
} from '../engine/index.js'
import { runInScope } from '../modules/scope.js'
import {
  checkArangodb,
  createArangodbShare,
  openArangodb,
  type ArangodbOptions,
  type ArangodbShare,
} from '../remote/index.js'
import { arangoError, messageOf } from '../values/errors.js'
import type { Log } from '../values/log.js'
import { createModuleHost, type HostParts } from './module-host.js'
import type { ServerOptions, Settings } from './options.js'

/** What a thread needs to reach the data. It survives a structured clone. */
export interface StorageHandle {
  readonly share: EngineShare | ArangodbShare
  readonly folder: string
  /** For files that do not outlast this server. Whoever needs it creates it. */
  readonly scratchFolder: string
}

export interface Storage {
  readonly handle: StorageHandle
  /** Call it after every thread has closed its backend. */
  close(): void
}

const remove = (folder: string): void => rmSync(folder, { recursive: true, force: true })

function prepareFolder(data: string | undefined): string {
  try {
    if (data === undefined) return mkdtempSync(join(tmpdir(), 'reynard-'))
    mkdirSync(data, { recursive: true, mode: 0o700 })
    accessSync(data, constants.R_OK | constants.W_OK)
    return resolve(data)
  } catch (error) {
    const message = `the data folder ${resolve(data ?? tmpdir())} is not writable (${messageOf(error)})`
    throw arangoError('CANNOT_WRITE_FILE', message, { cause: error })
  }
}

export const isArangodb = (share: StorageHandle['share']): share is ArangodbShare => 'address' in share

/** The folder is only a cache of the services' files. */
function openBeside(options: ArangodbOptions, settings: Settings, log: Log): Storage {
  const share = createArangodbShare(options)
  checkArangodb(share, settings.authentication, (message) => log('warning', 'engines', message))
  const folder = prepareFolder(undefined)
  return { handle: { share, folder, scratchFolder: join(folder, '.scratch') }, close: () => remove(folder) }
}

/** Without `data`, the folder is a new temporary one that `close` removes. */
export function openStorage(
  { data, postgres, arangodb }: ServerOptions,
  settings: Settings,
  log: Log,
): Storage {
  if (arangodb && (data ?? postgres) !== undefined)
    throw arangoError('BAD_PARAMETER', 'give only one of data, postgres and arangodb')
  if (arangodb) return openBeside(arangodb, settings, log)
  const folder = prepareFolder(data)
  const engine = createEngineShare({
    dataDirectory: folder,
    postgres,
    lockTimeout: settings.lockTimeout,
    onError: (error) => log('error', 'engines', messageOf(error)),
  })
  const scratchFolder = join(folder, '.scratch')
  remove(scratchFolder)
  return {
    handle: { share: engine.share, folder, scratchFolder },
    close() {
      engine.close()
      remove(data === undefined ? folder : scratchFolder)
    },
  }
}

/** `requireModule` is the `require` of user-defined AQL functions. */
export function connect(parts: HostParts, thread: number, requireModule: (name: string) => unknown): Backend {
  const { storage, settings, log } = parts
  if (isArangodb(storage.share))
    return openArangodb(storage.share, thread, (message) => log('warning', 'engines', message))
  const host = createModuleHost(parts, requireModule)
  const backend: Backend = openEngine(storage.share, thread, {
    housekeeping: true,
    allowUserJavascript: settings.allowUserJavascript,
    requireModule,
    runUserFunction: (user, database, call) =>
      runInScope({ backend: backend.as(user), database, host }, call),
    onError: (error) => log('error', 'engines', messageOf(error)),
  })
  return backend
}

/** Frees the locks of a thread that has ended. */
export function release({ share }: StorageHandle, thread: number): void {
  if (!isArangodb(share)) releaseThread(share, thread)
}

/**
 * Whether the thread holds a lock between requests. It must then get only the requests addressed to it,
 * since any other might wait for that lock, ahead of the commit that would free it.
 */
export const isReserved = ({ share }: StorageHandle, thread: number): boolean =>
  !isArangodb(share) && holdsExclusiveLock(share, thread)

export const collisionsOf = ({ share }: StorageHandle): number =>
  isArangodb(share) ? 0 : writeCollisions(share)
