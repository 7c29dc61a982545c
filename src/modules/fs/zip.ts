import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import type AdmZip from 'adm-zip'
import { notImplemented } from '../../values/errors.js'
import { badParameter } from '../arguments.js'
import { requireBundled } from '../bundled.js'
import { isWithin } from './paths.js'

export const openZip = (bytes?: Buffer): AdmZip => new (requireBundled('adm-zip') as typeof AdmZip)(bytes)

/** The names in the zip are relative to `base`. */
export function zipFile(target: string, base: string, files: string[], password?: string): void {
  if (password) throw notImplemented('writing a zip file with a password')
  const zip = openZip()
  for (const file of files) {
    const source = path.resolve(base, file)
    const name = path.relative(base || path.parse(source).root, source)
    if (!statSync(source).isDirectory()) zip.addFile(name, readFileSync(source))
  }
  writeFileSync(target, zip.toBuffer(), { flag: 'wx' })
}

export function unzipFile(
  source: string,
  folder: string,
  skipPaths = false,
  overwrite = false,
  password?: string,
): void {
  const root = path.resolve(folder)
  const entries = openZip(readFileSync(source)).getEntries()
  const targets = entries.map((entry) => {
    const target = path.join(root, skipPaths ? path.basename(entry.entryName) : entry.entryName)
    if (!isWithin(root, target)) {
      throw badParameter(`the zip entry '${entry.entryName}' leads out of the target folder`)
    }
    return { entry, target }
  })
  for (const { entry, target } of targets) {
    if (entry.isDirectory) {
      if (!skipPaths) mkdirSync(target, { recursive: true })
    } else if (overwrite || !existsSync(target)) {
      mkdirSync(path.dirname(target), { recursive: true })
      writeFileSync(target, (entry.getData as (password?: string) => Buffer)(password))
    }
  }
}
