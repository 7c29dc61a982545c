import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createEngineShare, openEngine } from '#dist/engine/index.js'
import { postgresForTest } from './postgres.js'

/**
 * An engine on a new folder, which `close` removes. `db` is `_system`, as the superuser sees it.
 * The options are those of `createEngineShare` and `openEngine`.
 */
export function openTestEngine(options = {}) {
  const directory = mkdtempSync(join(tmpdir(), 'reynard-test-'))
  const postgres = 'postgres' in options ? options.postgres : postgresForTest()
  const removeFolder = () => rmSync(directory, { recursive: true, force: true })
  let owner
  try {
    owner = createEngineShare({ dataDirectory: directory, ...options, postgres })
  } catch (error) {
    removeFolder()
    throw error
  }
  const backend = openEngine(owner.share, 0, options)
  return {
    backend,
    db: backend.database('_system'),
    share: owner.share,
    directory,
    close: () => {
      backend.close()
      owner.close()
      removeFolder()
    },
  }
}
