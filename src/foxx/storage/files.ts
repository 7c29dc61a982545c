import { randomUUID } from 'node:crypto'
import fs from 'node:fs'
import { dirname, join, relative, resolve } from 'node:path'
import { isFolder, statOf } from '../../modules/fs/paths.js'
import { sha256 } from '../../values/hash.js'
import { extractBundle } from '../bundle/extract.js'
import { asFileName } from '../paths.js'
import type { ServiceRecord } from './records.js'

const APP = 'APP'

/** No part of a mount can start like this. */
const VERSION_PREFIX = `${APP}@`

/** How long requests that began before an upgrade can count on their version's files. */
const GRACE_MS = 10 * 60_000

const shortHash = (text: string): string => sha256(text).slice(0, 10)

const removeTree = (path: string): void => fs.rmSync(path, { recursive: true, force: true, maxRetries: 2 })

/**
 * The cache of one database's service files. Each installation is unpacked into a folder of its own, and
 * `_db/<database>/<mount>/APP` links to the current one. So a request that began before an upgrade goes on
 * to require and read the old files, whichever thread it runs on.
 */
export class ServiceFiles {
  readonly #root: string

  constructor(folder: string, database: string) {
    this.#root = resolve(folder, '_db', asFileName(database))
  }

  appPath(mount: string): string {
    return join(this.#root, mount, APP)
  }

  /** It lies beside the link, since services find their mount and each other by climbing from `basePath`. */
  versionPath({ mount, checksum, installation }: ServiceRecord): string {
    return join(this.#root, mount, VERSION_PREFIX + shortHash(`${checksum}/${installation}`))
  }

  /** Where an installed service runs from. Its files are unpacked and linked if they are not there. */
  provide(record: ServiceRecord, readBundle: () => Buffer): string {
    const link = this.appPath(record.mount)
    const stats = fs.lstatSync(link, { throwIfNoEntry: false })
    if (record.options.development) {
      if (record.workingFolder && isFolder(record.workingFolder)) return record.workingFolder
      // A real folder is the user's doing, and may be the only copy of their work.
      if (stats?.isDirectory()) return link
    }
    const path = this.unpack(record, readBundle)
    if (!stats?.isSymbolicLink() || resolve(dirname(link), fs.readlinkSync(link)) !== path) this.link(record)
    return record.options.development ? link : path
  }

  /** Unpacks the version unless it is there. Several threads may do so at once. */
  unpack(record: ServiceRecord, readBundle: () => Buffer): string {
    const path = this.versionPath(record)
    if (isFolder(path)) return path
    const draft = `${path}-${randomUUID()}`
    try {
      extractBundle(readBundle(), draft)
      fs.renameSync(draft, path)
    } catch (error) {
      removeTree(draft)
      if (!isFolder(path)) throw error
    }
    return path
  }

  link(record: ServiceRecord): void {
    const link = this.appPath(record.mount)
    const draft = join(dirname(link), `.${randomUUID()}`)
    fs.mkdirSync(dirname(link), { recursive: true })
    fs.symlinkSync(relative(dirname(link), this.versionPath(record)), draft, 'junction')
    try {
      fs.renameSync(draft, link)
    } catch {
      // Nothing can be renamed over a real folder, nor on Windows over a link to one.
      removeTree(link)
      fs.renameSync(draft, link)
    }
  }

  /** Removes a version that never became current. */
  discard(record: ServiceRecord): void {
    removeTree(this.versionPath(record))
    removeEmptyFolders(join(this.#root, record.mount), this.#root)
  }

  /** Removes the replaced version after a while, and at once those that earlier runs left behind. */
  retire(replaced: ServiceRecord, current: ServiceRecord): void {
    const version = this.versionPath(replaced)
    const now = new Date()
    if (isFolder(version)) fs.utimesSync(version, now, now)
    setTimeout(() => fs.rm(version, { recursive: true, force: true }, () => {}), GRACE_MS).unref()
    for (const other of this.#versionsOf(current.mount)) {
      const isStale = (statOf(other)?.mtimeMs ?? Infinity) < now.getTime() - GRACE_MS
      if (isStale && other !== this.versionPath(current)) removeTree(other)
    }
  }

  /** Services that are mounted below this one keep their files. */
  remove(mount: string): void {
    removeTree(this.appPath(mount))
    this.#versionsOf(mount).forEach(removeTree)
    removeEmptyFolders(join(this.#root, mount), this.#root)
  }

  removeAll(): void {
    removeTree(this.#root)
  }

  #versionsOf(mount: string): string[] {
    const folder = join(this.#root, mount)
    const names = isFolder(folder) ? fs.readdirSync(folder) : []
    return names.filter((name) => name.startsWith(VERSION_PREFIX)).map((name) => join(folder, name))
  }
}

function removeEmptyFolders(deepest: string, root: string): void {
  try {
    for (let folder = deepest; folder !== root; folder = dirname(folder)) fs.rmdirSync(folder)
  } catch {
    // The first folder that is not empty ends the climb.
  }
}
