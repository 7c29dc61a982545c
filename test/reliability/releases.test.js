import assert from 'node:assert/strict'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { test } from 'node:test'
import { fileURLToPath } from 'node:url'
import { gunzipSync } from 'node:zlib'
import { ROUTES } from '#dist/api/routes/index.js'
import { COMMANDS } from '#dist/cli/commands/index.js'
import { flagOf } from '#dist/cli/flags.js'
import * as library from '#dist/index.js'
import { startServer } from '#support/server.js'
import { tempFolder } from '#support/temp-folder.js'
import { check } from './release-content.js'

const RELEASES = fileURLToPath(new URL('../fixtures/releases', import.meta.url))
const PUBLIC_NAMES = new URL('../fixtures/public-names.txt', import.meta.url)

for (const release of readdirSync(RELEASES)) {
  test(`the data folder of ${release} opens whole`, async (t) => {
    const data = tempFolder()
    for (const file of readdirSync(join(RELEASES, release))) {
      writeFileSync(
        join(data, basename(file, '.gz')),
        gunzipSync(readFileSync(join(RELEASES, release, file))),
      )
    }
    const server = await startServer({ data })
    t.after(() => server.close())
    await check(server.request)
  })
}

async function publicNames() {
  const manifest = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'))
  const app = await library.open()
  const names = [
    ...Object.keys(manifest.exports).map((path) => `entry ${path}`),
    ...Object.keys(library).map((name) => `export ${name}`),
    ...Object.keys(app).map((name) => `library ${name}`),
    ...ROUTES.map(({ method, path }) => `route ${path.replace(/:\w+/g, ':')} ${method}`),
  ]
  await app.close()
  for (const [command, entry] of Object.entries(COMMANDS)) {
    const { flags } = await entry.load()
    names.push(
      `command ${command}`,
      ...Object.keys(flags).map((name) => `command ${command} ${flagOf(name)}`),
    )
  }
  return new Set(names)
}

test('no public export, flag or route has disappeared', async () => {
  const current = await publicNames()
  const promised = new Set(readFileSync(PUBLIC_NAMES, 'utf8').split('\n').filter(Boolean))
  assert.deepEqual(
    [...promised].filter((name) => !current.has(name)),
    [],
    'programs rely on these',
  )
  const added = [...current].filter((name) => !promised.has(name))
  if (process.env.UPDATE_GOLDEN)
    writeFileSync(PUBLIC_NAMES, `${[...current].sort((a, b) => (a < b ? -1 : 1)).join('\n')}\n`)
  else assert.deepEqual(added, [], 'to promise these too, run the test with UPDATE_GOLDEN=1')
})
