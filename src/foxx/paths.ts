import { readdirSync, statSync, type Stats } from 'node:fs'
import { isAbsolute, join, relative, sep } from 'node:path'

/** Undefined for any path that leads nowhere, also one that goes through a file or holds a NUL. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false })
  } catch {
    return undefined
  }
}

export const isFile = (path: string): boolean => statOf(path)?.isFile() ?? false

export const isFolder = (path: string): boolean => statOf(path)?.isDirectory() ?? false

/** Whether the path is the folder or lies below it, going by the names alone. */
export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path)
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way)
}

/** UTF-8, unless a byte-order mark says that it is UTF-16, as PowerShell writes. */
export function decodeText(bytes: Buffer): string {
  const mark = bytes.toString('hex', 0, 2)
  return new TextDecoder(mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8').decode(bytes)
}

/** For a database's name or a mount. Different names give different file names. */
export const asFileName = (name: string): string =>
  name.replace(/[%/\\:*?"<>|]/g, (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`)

/** The files below a folder, sorted, with forward slashes. It leaves out packages and hidden entries. */
export function ownFilesOf(folder: string, prefix = ''): string[] {
  return readdirSync(join(folder, prefix), { withFileTypes: true })
    .filter(({ name }) => name !== 'node_modules' && !name.startsWith('.'))
    .flatMap((entry) =>
      entry.isDirectory() ? ownFilesOf(folder, `${prefix}${entry.name}/`) : prefix + entry.name,
    )
    .sort()
}
