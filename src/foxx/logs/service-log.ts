import { appendFileSync, mkdirSync, renameSync, rmSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { statOf } from '../../modules/fs/paths.js'
import type { Log, LogLevel } from '../../modules/host.js'
import type { FoxxOptions } from '../options.js'
import { asFileName } from '../paths.js'
import { LEVEL_NUMBERS, olderPartOf, type LogEntry } from './search.js'

/** A log has two parts of at most about this size. */
const PART_BYTES = 512 * 1024
const MAX_MESSAGE_LENGTH = 16 * 1024

const logFolderOf = (folder: string, database: string): string => join(folder, 'logs', asFileName(database))

export const logFileOf = (folder: string, database: string, mount: string): string =>
  join(logFolderOf(folder, database), `${asFileName(mount.slice(1))}.jsonl`)

/** Removes the log of one service, or those of a whole database. */
export function removeLogs(folder: string, database: string, mount?: string): void {
  const file = mount && logFileOf(folder, database, mount)
  const paths = file ? [file, olderPartOf(file)] : [logFolderOf(folder, database)]
  for (const path of paths) if (statOf(path)) rmSync(path, { recursive: true, force: true })
}

/**
 * One service's log, which all threads append to. It is a file, because in the database an entry would
 * wait for the write lock, and would be rolled back with the very transaction whose failure it explains.
 */
export class ServiceLog {
  readonly file: string
  readonly #label: string

  constructor(
    private readonly options: Pick<FoxxOptions, 'folder' | 'host'>,
    database: string,
    private readonly mount: string,
  ) {
    this.file = logFileOf(options.folder, database, mount)
    this.#label = `[/_db/${database}${mount}]`
  }

  readonly write: Log = (level, message) => {
    const name = level.toUpperCase()
    this.add({ level: name, levelNum: LEVEL_NUMBERS[name] ?? 0, message })
  }

  /** It also goes to the server's log. */
  add(entry: Omit<LogEntry, 'mount' | 'time'>): void {
    this.options.host.log(serverLevelOf(entry), `${this.#label} ${entry.message}`)
    const message = entry.message.slice(0, MAX_MESSAGE_LENGTH)
    try {
      this.#append(`${JSON.stringify({ mount: this.mount, time: Date.now(), ...entry, message })}\n`)
    } catch {
      // A full disk must not fail the request. The server's log has the entry.
    }
  }

  #append(line: string): void {
    const size = statOf(this.file)?.size
    if (size === undefined) mkdirSync(dirname(this.file), { recursive: true })
    else if (size > PART_BYTES) renameSync(this.file, olderPartOf(this.file))
    appendFileSync(this.file, line)
  }
}

const serverLevelOf = ({ level }: Pick<LogEntry, 'level'>): LogLevel =>
  Object.hasOwn(LEVEL_NUMBERS, level) ? (level.toLowerCase() as LogLevel) : 'info'
