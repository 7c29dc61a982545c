import type AdmZip from 'adm-zip'
import { constants } from 'node:fs'
import { openZip } from '../../modules/fs/zip.js'
import { ArangoError, arangoError, messageOf } from '../../values/errors.js'
import { MANIFEST_FILE } from '../manifest/read.js'
import { badBundle, checkUnpackedSize } from './limits.js'

export interface BundleEntry {
  /** Relative to the service's folder, with forward slashes. */
  path: string
  kind: 'file' | 'folder' | 'link'
  /** A file's content or a link's target. */
  read(): Buffer
}

const NOTHING = Buffer.alloc(0)
const LINK_ATTRIBUTES = ((constants.S_IFLNK | 0o777) << 16) >>> 0

// With one time for all entries, equal files give equal bundles and so equal checksums.
const ENTRY_TIME = new Date(2000, 0, 1)

export const isZip = (bytes: Buffer): boolean =>
  ['PK\x03\x04', 'PK\x05\x06'].includes(bytes.toString('latin1', 0, 4))

export function writeZip(entries: Iterable<BundleEntry>): Buffer {
  const zip = openZip()
  for (const entry of entries) {
    const added = zip.addFile(entry.kind === 'folder' ? `${entry.path}/` : entry.path, entry.read())
    added.header.time = ENTRY_TIME
    if (entry.kind === 'link') added.attr = LINK_ATTRIBUTES
  }
  return zip.toBuffer()
}

/** The entries of the service in a zip, without any folders that wrap it. */
export function readZip(bytes: Buffer): BundleEntry[] {
  const entries = refusingDamage(() => {
    const zip = openZip(bytes)
    checkUnpackedSize(zip.getEntryCount(), 0)
    const all = zip.getEntries()
    checkUnpackedSize(
      all.length,
      all.reduce((sum, entry) => sum + entry.header.size, 0),
    )
    return all.map(toEntry).filter(({ path }) => path !== '' && !isDesktopLitter(path))
  })
  const root = serviceRoot(entries)
  return entries
    .filter(({ path }) => path.startsWith(root))
    .map((entry) => ({ ...entry, path: entry.path.slice(root.length) }))
}

function refusingDamage<T>(read: () => T): T {
  try {
    return read()
  } catch (error) {
    if (error instanceof ArangoError) throw error
    throw badBundle(`the zip file is damaged (${messageOf(error)})`, error)
  }
}

function toEntry(entry: AdmZip.IZipEntry): BundleEntry {
  const name = entry.entryName
  // Some Windows tools write backslashes.
  const parts = name.split(/[/\\]/)
  if (/^([/\\]|[a-z]:)/i.test(name) || parts.includes('..') || name.includes('\0')) {
    throw badBundle(`the entry "${name}" leaves the service's folder`)
  }
  const isLink = ((entry.attr >>> 16) & constants.S_IFMT) === constants.S_IFLNK
  return {
    path: parts.filter((part) => part !== '' && part !== '.').join('/'),
    kind: parts.at(-1) === '' ? 'folder' : isLink ? 'link' : 'file',
    // The library holds an entry to its declared size, except to a size of zero.
    read: () => (entry.header.size === 0 ? NOTHING : refusingDamage(() => entry.getData())),
  }
}

const isDesktopLitter = (path: string): boolean => /(^|\/)(__MACOSX(\/|$)|(\.DS_Store|\._[^/]*)$)/.test(path)

function serviceRoot(entries: BundleEntry[]): string {
  const [nearest, next] = entries
    .map(({ path }) => path.split('/'))
    .filter((parts) => parts.at(-1) === MANIFEST_FILE && !parts.includes('node_modules'))
    .sort((a, b) => a.length - b.length)
  if (!nearest) throw arangoError('SERVICE_MANIFEST_NOT_FOUND', `the service bundle has no ${MANIFEST_FILE}`)
  if (next?.length === nearest.length && nearest.length > 1) {
    throw badBundle(`it holds several services, such as ${nearest.join('/')} and ${next.join('/')}`)
  }
  return nearest.join('/').slice(0, -MANIFEST_FILE.length)
}
