import {
  closeSync,
  fdatasyncSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { open } from 'node:fs/promises'
import { join } from 'node:path'
import { arangoError, codeOf, isError, messageOf } from '../../values/errors.js'
import type { Store, StoreFolder } from '../store.js'
import { Connection, storageError } from './driver.js'
import { checkFormat, emptyFile } from './format.js'
import { Journal } from './journal.js'
import { SqliteStore } from './store.js'

const STORE_FILE = /^database-(\d+)\.sqlite$/
const LOCK_FILE = 'LOCK'
const OWNER_ONLY = 0o600

export class SqliteFolder implements StoreFolder {
  readonly isShared = false

  constructor(
    readonly directory: string,
    /** All threads that write to the folder must have the same. */
    private readonly journal = Journal.createMemory(),
  ) {}

  /**
   * Makes the folder if need be, checks its files, and keeps other processes out until the returned function
   * is called. The lock is the operating system's, so it ends with the process.
   */
  acquire(): () => void {
    const lock = this.takeLock()
    try {
      for (const database of this.list()) checkFormat(this.pathOf(database))
    } catch (error) {
      lock.close()
      throw codeOf(error).startsWith('E') ? this.notWritable(error) : error
    }
    return () => lock.close()
  }

  open(database: number): Store {
    return new SqliteStore(this.pathOf(database), new Journal(this.journal, database))
  }

  create(database: number): Store {
    const path = this.pathOf(database)
    this.remove(database)
    try {
      writeFileSync(`${path}.new`, emptyFile(), { mode: OWNER_ONLY, flush: true })
      renameSync(`${path}.new`, path)
      syncDirectory(this.directory)
    } catch (error) {
      throw storageError(error, path)
    }
    return this.open(database)
  }

  remove(database: number): void {
    for (const suffix of ['-wal', '-shm', '.new', '']) rmSync(this.pathOf(database) + suffix, { force: true })
  }

  list(): number[] {
    return readdirSync(this.directory)
      .flatMap((name) => STORE_FILE.exec(name)?.[1] ?? [])
      .map(Number)
  }

  describe(database: number): string {
    return this.pathOf(database)
  }

  copyTo(database: number, directory: string): StoreFolder {
    const target = new SqliteFolder(directory)
    const source = new Connection(this.pathOf(database), { fileMustExist: true })
    try {
      source.statement('VACUUM INTO ?').run(target.pathOf(database))
    } finally {
      source.close()
    }
    return target
  }

  takeTurn(): () => void {
    return () => {}
  }

  close(): void {}

  private pathOf(database: number): string {
    return join(this.directory, `database-${database}.sqlite`)
  }

  // Commits are in the write-ahead log, on which SQLite holds no lock that closing it could drop. A log
  // that is gone has been copied into the main file, and synced there.
  sync(database: number): void {
    const path = `${this.pathOf(database)}-wal`
    let descriptor: number | undefined
    try {
      descriptor = openSync(path, 'r+')
      fdatasyncSync(descriptor)
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') throw storageError(error, path)
    } finally {
      if (descriptor !== undefined) closeSync(descriptor)
    }
  }

  async syncInBackground(database: number): Promise<void> {
    const path = `${this.pathOf(database)}-wal`
    try {
      const file = await open(path, 'r+')
      await file.datasync().finally(() => file.close())
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') throw storageError(error, path)
    }
  }

  private takeLock(): Connection {
    let lock: Connection | undefined
    try {
      mkdirSync(this.directory, { recursive: true, mode: 0o700 })
      lock = new Connection(join(this.directory, LOCK_FILE), { timeout: 0 })
      lock.execute('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE')
      return lock
    } catch (error) {
      lock?.close()
      if (isError(error, 'LOCK_TIMEOUT')) {
        throw arangoError(
          'ARANGO_DATADIR_LOCKED',
          `the data folder ${this.directory} is in use by another server`,
        )
      }
      const isFileFault = isError(error, 'ARANGO_IO_ERROR') || (error instanceof Error && 'syscall' in error)
      throw isFileFault ? this.notWritable(error) : error
    }
  }

  private notWritable(cause: unknown): Error {
    const message = `the data folder ${this.directory} is not writable: ${messageOf(cause)}`
    return arangoError('ARANGO_DATADIR_NOT_WRITABLE', message, { cause })
  }
}

/** Makes a new name in the directory survive a power cut. Windows needs no such call, and has none. */
function syncDirectory(directory: string): void {
  if (process.platform === 'win32') return
  const descriptor = openSync(directory, 'r')
  try {
    fsyncSync(descriptor)
  } finally {
    closeSync(descriptor)
  }
}
