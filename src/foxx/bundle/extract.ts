import { existsSync, mkdirSync, realpathSync, symlinkSync, unlinkSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { isWithin } from '../../modules/fs/paths.js'
import { codeOf } from '../../values/errors.js'
import { badBundle } from './limits.js'
import { readZip, type BundleEntry } from './zip.js'

const CLASHES = new Set(['EEXIST', 'EISDIR', 'ENOTDIR', 'ENAMETOOLONG'])

/** Unpacks a bundle into a new folder. After a failure the caller removes that folder. */
export function extractBundle(bundle: Buffer, folder: string): void {
  const entries = readZip(bundle)
  const links = entries.filter(({ kind }) => kind === 'link')
  // Links come last, so that nothing is ever written through one.
  forEachEntry(entries, (entry) => {
    const path = join(folder, entry.path)
    mkdirSync(entry.kind === 'folder' ? path : dirname(path), { recursive: true })
    if (entry.kind === 'file') writeFileSync(path, entry.read())
  })
  forEachEntry(links, (link) => {
    const path = join(folder, link.path)
    const target = link.read().toString()
    if (target.includes('\0') || !isWithin(folder, resolve(dirname(path), target))) throw escapes(link)
    symlinkSync(target, path)
  })
  // A target that looks harmless can still lead out by way of another link.
  const realFolder = realpathSync.native(folder)
  for (const link of links) {
    const path = join(folder, link.path)
    if (!existsSync(path)) unlinkSync(path)
    else if (!isWithin(realFolder, realpathSync.native(path))) throw escapes(link)
  }
}

const escapes = (link: BundleEntry): Error => badBundle(`the link "${link.path}" leaves the service's folder`)

function forEachEntry(entries: BundleEntry[], write: (entry: BundleEntry) => void): void {
  for (const entry of entries) {
    try {
      write(entry)
    } catch (error) {
      const code = codeOf(error)
      if (!CLASHES.has(code)) throw error
      throw badBundle(`the entry "${entry.path}" cannot be written beside the others (${code})`, error)
    }
  }
}
