import { closeSync, openSync, readSync } from 'node:fs'
import { COLLATION_VERSION } from '../../values/collation.js'
import { arangoError } from '../../values/errors.js'
import { incompatibleFormat } from '../format-error.js'
import { Connection } from './driver.js'

const FORMAT_VERSION = 1
/** "Rynd" */
const APPLICATION_ID = 0x52796e64
/** SQLite's `user_version` holds the format in its upper half and the collation in its lower half. */
const STAMP = (FORMAT_VERSION << 16) | COLLATION_VERSION

// The header is described in https://www.sqlite.org/fileformat2.html
const MAGIC = 'SQLite format 3\0'
const HEADER_SIZE = 100
const JOURNAL_MODE_OFFSET = 18
const WAL_MODE = 2
const USER_VERSION_OFFSET = 60
const APPLICATION_ID_OFFSET = 68

const TABLES = `
  CREATE TABLE catalog (version INTEGER NOT NULL, json TEXT NOT NULL);
  INSERT INTO catalog VALUES (0, '');
  CREATE TABLE collections (
    id INTEGER PRIMARY KEY, count INTEGER NOT NULL, revision TEXT NOT NULL, last_key INTEGER NOT NULL,
    changes INTEGER NOT NULL
  );
  CREATE TABLE log (
    collection INTEGER, sequence INTEGER, json TEXT NOT NULL, PRIMARY KEY (collection, sequence)
  );`

export const documentTable = (collection: number): string => `documents_${collection}`
export const indexTable = (index: number): string => `index_${index}`

export const createDocumentTable = (collection: number): string =>
  `CREATE TABLE ${documentTable(collection)} (
    position INTEGER PRIMARY KEY, entry BLOB NOT NULL UNIQUE, json TEXT NOT NULL
  )`

export const createIndexTable = (index: number): string =>
  `CREATE TABLE ${indexTable(index)} (
    entry BLOB, position INTEGER, carried TEXT, PRIMARY KEY (entry, position)
  ) WITHOUT ROWID`

/** The bytes of a store that holds nothing. */
export function emptyFile(): Buffer {
  const connection = new Connection(':memory:')
  connection.execute(`PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${STAMP}; ${TABLES}`)
  const bytes = connection.handle.serialize()
  connection.close()
  return bytes.fill(WAL_MODE, JOURNAL_MODE_OFFSET, JOURNAL_MODE_OFFSET + 2)
}

/**
 * Reads the header without SQLite, which might write to the file. No connection of this process may have
 * the file open: closing any descriptor drops all of the process's POSIX locks on it.
 */
export function checkFormat(path: string): void {
  const header = Buffer.alloc(HEADER_SIZE)
  const descriptor = openSync(path, 'r+')
  try {
    readSync(descriptor, header)
  } finally {
    closeSync(descriptor)
  }
  const isSqlite = header.toString('latin1', 0, MAGIC.length) === MAGIC
  if (!isSqlite || header.readInt32BE(APPLICATION_ID_OFFSET) !== APPLICATION_ID) {
    throw arangoError('ARANGO_CORRUPTED_DATAFILE', `${path} is damaged, or is not a Reynard data file`)
  }
  const stamp = header.readInt32BE(USER_VERSION_OFFSET)
  if (stamp !== STAMP) {
    throw incompatibleFormat(path, { format: stamp >> 16, collation: stamp & 0xffff }, FORMAT_VERSION)
  }
}
