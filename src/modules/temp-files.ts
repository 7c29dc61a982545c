import { mkdirSync, unlinkSync } from 'node:fs'
import { join } from 'node:path'
import { codeOf } from '../values/errors.js'

/** A folder inside the instance's temporary one, which only its owner can enter. */
export function tempFolder(tempDirectory: string, ...names: string[]): string {
  const path = join(tempDirectory, ...names)
  mkdirSync(path, { recursive: true, mode: 0o700 })
  return path
}

/** False if there was no such file. Of several threads that try at once, exactly one gets true. */
export function takeFile(path: string): boolean {
  try {
    unlinkSync(path)
    return true
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return false
    throw error
  }
}
