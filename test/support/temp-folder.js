import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

const tempFolders = []
process.on('exit', () => {
  for (const folder of tempFolders) rmSync(folder, { recursive: true, force: true })
})

/** A new folder that is removed when the test process ends. */
export function tempFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'reynard-test-'))
  tempFolders.push(folder)
  return folder
}
