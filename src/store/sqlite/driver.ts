import { createRequire } from 'node:module'
import type BetterSqlite3 from 'better-sqlite3'
import { arangoError, codeOf, messageOf } from '../../values/errors.js'

const require = createRequire(import.meta.url)

/** Version 13 ships its binaries but needs Node 22. */
const PACKAGE = Number.parseInt(process.versions.node) >= 22 ? 'better-sqlite3-13' : 'better-sqlite3'

/** Turns a fault of SQLite or of the file system into a catalogued error. */
export function storageError(cause: unknown, path: string): Error {
  const code = codeOf(cause)
  const detail = messageOf(cause)
  if (['SQLITE_FULL', 'SQLITE_IOERR_SHMSIZE', 'ENOSPC', 'EDQUOT'].includes(code)) {
    return arangoError('ARANGO_FILESYSTEM_FULL', `the disk is full: cannot write to ${path}`, { cause })
  }
  if (code.startsWith('SQLITE_CORRUPT') || code === 'SQLITE_NOTADB') {
    return arangoError('ARANGO_CORRUPTED_DATAFILE', `${path} is damaged: ${detail}`, { cause })
  }
  if (code.startsWith('SQLITE_BUSY')) {
    return arangoError('LOCK_TIMEOUT', `${path} is locked by another connection`, { cause })
  }
  if (code === 'SQLITE_TOOBIG') return arangoError('ARANGO_DOCUMENT_TOO_LARGE', undefined, { cause })
  if (detail.startsWith('no such table')) {
    return arangoError('ARANGO_DATA_SOURCE_NOT_FOUND', 'the collection or index has been dropped', { cause })
  }
  return arangoError('ARANGO_IO_ERROR', `cannot read or write ${path}: ${detail}`, { cause })
}

/** A row comes as its first column alone, as an array, or as an object. */
type RowShape = 'value' | 'array' | 'object'

/** A statement that is prepared on its first use. */
export class Statement<Row = never> {
  private prepared: BetterSqlite3.Statement<unknown[], Row> | undefined

  constructor(
    private readonly handle: BetterSqlite3.Database,
    private readonly sql: string,
    private readonly shape: RowShape,
  ) {}

  get(...parameters: unknown[]): Row | undefined {
    try {
      return this.prepare().get(...parameters)
    } catch (error) {
      throw storageError(error, this.handle.name)
    }
  }

  all(...parameters: unknown[]): Row[] {
    try {
      return this.prepare().all(...parameters)
    } catch (error) {
      throw storageError(error, this.handle.name)
    }
  }

  /** Returns the id of the row that was inserted last. */
  run(...parameters: unknown[]): number {
    try {
      return Number(this.prepare().run(...parameters).lastInsertRowid)
    } catch (error) {
      throw storageError(error, this.handle.name)
    }
  }

  private prepare(): BetterSqlite3.Statement<unknown[], Row> {
    if (this.prepared) return this.prepared
    const prepared = this.handle.prepare<unknown[], Row>(this.sql)
    if (this.shape === 'value') prepared.pluck()
    if (this.shape === 'array') prepared.raw()
    return (this.prepared = prepared)
  }
}

export class Connection {
  readonly handle: BetterSqlite3.Database

  constructor(path: string, options: BetterSqlite3.Options = {}) {
    const Driver = require(PACKAGE) as typeof BetterSqlite3
    try {
      this.handle = new Driver(path, options)
    } catch (error) {
      throw codeOf(error).startsWith('SQLITE_') ? storageError(error, path) : error
    }
  }

  statement<Row = never>(sql: string, shape: RowShape = 'object'): Statement<Row> {
    return new Statement(this.handle, sql, shape)
  }

  execute(sql: string): void {
    try {
      this.handle.exec(sql)
    } catch (error) {
      throw storageError(error, this.handle.name)
    }
  }

  close(): void {
    this.handle.close()
  }
}
