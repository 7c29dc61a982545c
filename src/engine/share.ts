import { resolve } from 'node:path'
import { createJournal, folderAt, type StoreLocation } from '../store/index.js'
import { prepareSystemDatabase } from './databases.js'
import { createMonitorShare, releaseMonitorThread, type MonitorShare } from './monitor/index.js'
import { ExclusiveClaims } from './shared/exclusive-claims.js'
import { createSharedMemory, Shared, type SharedMemory } from './shared/index.js'

const SYNC_INTERVAL_MS = 100

/** All in seconds. */
interface EngineTimes {
  /** How long a writer waits for others. */
  readonly lockTimeout: number
  /** After how long without use a stream transaction is aborted. */
  readonly streamIdleTimeout: number
  /** How often the documents that a TTL index has let expire are removed. */
  readonly expiryInterval: number
}

interface EngineOptions extends StoreLocation, Partial<EngineTimes> {
  /** Hears of a failure of the periodic sync, and of PostgreSQL going away. */
  readonly onError?: (error: unknown) => void
}

/** What a thread needs to open the engine. It can be sent to a worker. */
export interface EngineShare extends StoreLocation, EngineTimes {
  readonly memory: SharedMemory
  readonly monitor: MonitorShare
}

interface EngineOwner {
  readonly share: EngineShare
  /** Call it after every thread has closed its backend. */
  close(): void
}

/** Takes the data folder for this process and starts the periodic sync on this thread. */
export function createEngineShare(options: EngineOptions): EngineOwner {
  const { lockTimeout = 30, streamIdleTimeout = 60, expiryInterval = 5, onError = (): void => {} } = options
  const location = {
    dataDirectory: resolve(options.dataDirectory),
    postgres: options.postgres,
    journal: createJournal(),
  }
  const folder = folderAt(location)
  const memory = createSharedMemory()
  const { unsynced, tokens } = new Shared(memory)
  let release = (): void => {}
  const letGo = (): void => {
    release()
    folder.close()
  }
  try {
    release = folder.acquire({
      onChange: (database, collection) => tokens.move(database, [collection]),
      onError,
    })
    prepareSystemDatabase(folder)
  } catch (error) {
    letGo()
    throw error
  }
  const takeUnsynced = (): number[] => (folder.isShared ? [] : unsynced.take(() => folder.list()))

  let isSyncing = false
  async function syncInBackground(): Promise<void> {
    if (isSyncing) return
    isSyncing = true
    try {
      await Promise.all(takeUnsynced().map((database) => folder.syncInBackground(database)))
    } catch (error) {
      onError(error)
    } finally {
      isSyncing = false
    }
  }
  const timer = setInterval(() => void syncInBackground(), SYNC_INTERVAL_MS).unref()

  return {
    share: {
      ...location,
      lockTimeout,
      streamIdleTimeout,
      expiryInterval,
      memory,
      monitor: createMonitorShare(),
    },
    close() {
      clearInterval(timer)
      try {
        for (const database of takeUnsynced()) folder.sync(database)
      } finally {
        letGo()
      }
    },
  }
}

/** Frees what a thread held when it ended. */
export function releaseThread(share: EngineShare, thread: number): void {
  new Shared(share.memory).releaseThread(thread)
  releaseMonitorThread(share.monitor, thread)
}

/** Whether a stream transaction of the thread keeps other writers waiting. */
export const holdsExclusiveLock = (share: EngineShare, thread: number): boolean =>
  new ExclusiveClaims(share.memory.claims).hasClaims(thread)

/** How often a writer has found the write lock taken. The count wraps around. */
export const writeCollisions = (share: EngineShare): number =>
  Atomics.load(new Int32Array(share.memory.locks.collisions), 0)
