import { readdirSync } from 'node:fs'
import { join } from 'node:path'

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
