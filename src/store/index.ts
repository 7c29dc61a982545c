import { resolve } from 'node:path'
import { PostgresFolder } from './postgres/folder.js'
import { SqliteFolder } from './sqlite/folder.js'
import { Journal } from './sqlite/journal.js'
import type { StoreFolder } from './store.js'

/** Where the data is: in PostgreSQL if its URL is given, and otherwise in the folder. */
export interface StoreLocation {
  readonly dataDirectory: string
  readonly postgres?: string | undefined
  /** Through this, the threads that use the folder learn of each other's changes. */
  readonly journal?: SharedArrayBuffer
}

export const createJournal = (): SharedArrayBuffer => Journal.createMemory()

export const folderAt = ({ dataDirectory, postgres, journal }: StoreLocation): StoreFolder =>
  postgres === undefined ? new SqliteFolder(resolve(dataDirectory), journal) : new PostgresFolder(postgres)
