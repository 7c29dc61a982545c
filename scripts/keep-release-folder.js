// Writes a data folder with this build into test/fixtures/releases/NAME, for every later release to open.
// Run it once for each new storage format. Build first.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { spawnServer } from '#support/server.js'
import { tempFolder } from '#support/temp-folder.js'
import { write } from '../test/reliability/release-content.js'

const [name] = process.argv.slice(2)
if (!name) throw new Error('usage: node scripts/keep-release-folder.js format-N')
const target = join('test', 'fixtures', 'releases', name)
// Fails if the folder exists: the one of a released format is never replaced.
mkdirSync(target)

const data = tempFolder()
const server = await spawnServer(['--data', data, '--no-queues'])
await write(server.request).finally(() => server.stop())
for (const file of readdirSync(data).filter((entry) => entry.includes('.sqlite'))) {
  writeFileSync(join(target, `${file}.gz`), gzipSync(readFileSync(join(data, file))))
}
