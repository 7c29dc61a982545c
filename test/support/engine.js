import { rmSync } from 'node:fs'
import { createEngineShare, openEngine } from '#dist/engine/index.js'
import { postgresForTest } from './postgres.js'
import { tempFolder } from './temp-folder.js'

/**
 * An engine on a new folder, which `close` removes. `db` is `_system`, as the superuser sees it.
 * The options are those of `createEngineShare` and `openEngine`.
 */
export function openTestEngine(options = {}) {
  const directory = tempFolder()
  const postgres = 'postgres' in options ? options.postgres : postgresForTest()
  const owner = createEngineShare({ dataDirectory: directory, ...options, postgres })
  const backend = openEngine(owner.share, 0, options)
  return {
    backend,
    db: backend.database('_system'),
    share: owner.share,
    directory,
    close: () => {
      backend.close()
      owner.close()
      rmSync(directory, { recursive: true, force: true })
    },
  }
}
