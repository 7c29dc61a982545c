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
  type EngineShare,
} from '../engine/index.js'
import { arangoError, messageOf } from '../values/errors.js'
import type { Log } from '../values/log.js'
import type { ServerOptions, Settings } from './options.js'

/** What a thread needs to reach the data. It survives a structured clone. */
export interface StorageHandle {
  readonly share: EngineShare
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

/** Without `data`, the folder is a new temporary one that `close` removes. */
export function openStorage({ data, postgres }: ServerOptions, settings: Settings, log: Log): Storage {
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
export const connect = (
  { storage, settings, log }: { storage: StorageHandle; settings: Settings; log: Log },
  thread: number,
  requireModule: (name: string) => unknown,
): Backend =>
  openEngine(storage.share, thread, {
    housekeeping: true,
    allowUserJavascript: settings.allowUserJavascript,
    requireModule,
    onError: (error) => log('error', 'engines', messageOf(error)),
  })

/** Frees the locks of a thread that has ended. */
export const release = ({ share }: StorageHandle, thread: number): void => releaseThread(share, thread)

/**
 * Whether the thread holds a lock between requests. It must then get only the requests addressed to it,
 * since any other might wait for that lock, ahead of the commit that would free it.
 */
export const isReserved = ({ share }: StorageHandle, thread: number): boolean =>
  holdsExclusiveLock(share, thread)
