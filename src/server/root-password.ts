import { randomBytes } from 'node:crypto'
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

/** A password that the server made, since none was given. */
export interface StoredPassword {
  password: string
  file: string
  /** Made at this start. */
  isNew: boolean
}

/** `ensureRoot` creates root, sets its password if one is given, and tells whether it has one. */
export async function settleRootPassword(
  folder: string,
  given: string | undefined,
  ensureRoot: (password?: string) => Promise<boolean> | boolean,
): Promise<StoredPassword | undefined> {
  const file = join(folder, 'root-password')
  const hasPassword = await ensureRoot(given)
  if (given !== undefined) rmSync(file, { force: true })
  if (hasPassword) {
    return existsSync(file) ? { password: readFileSync(file, 'utf8').trim(), file, isNew: false } : undefined
  }
  // The file comes first: a crash in between must not leave root with a password that nobody knows.
  const password = randomBytes(16).toString('hex')
  rmSync(file, { force: true })
  writeFileSync(file, `${password}\n`, { mode: 0o600, flag: 'wx' })
  await ensureRoot(password)
  return { password, file, isNew: true }
}
