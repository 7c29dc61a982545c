import { resolve } from 'node:path'
import { PostgresFolder } from './postgres/folder.js'
import { SqliteFolder } from './sqlite/folder.js'
import type { StoreFolder } from './store.js'

/** Where the data is: in PostgreSQL if its URL is given, and otherwise in the folder. */
export interface StoreLocation {
  readonly dataDirectory: string
  readonly postgres?: string | undefined
}

export const folderAt = ({ dataDirectory, postgres }: StoreLocation): StoreFolder =>
  postgres === undefined ? new SqliteFolder(resolve(dataDirectory)) : new PostgresFolder(postgres)
