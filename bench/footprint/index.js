// How fast the server starts, how much memory it needs, and whether that grows.
import { execFileSync } from 'node:child_process'
import { appendFileSync, cpSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { seededRandom } from '#support/random.js'
import { spawnServer, succeeded } from '#support/server.js'
import { tempFolder } from '#support/temp-folder.js'
import { seedData } from '../services/data.js'
import { ROUTES } from '../services/routes.js'
import { runLoad } from '#support/load.js'
import { figure, printTable, withSpread } from '../support/table.js'

const { values: flags } = parseArgs({
  options: { requests: { type: 'string', default: '1000000' }, upgrades: { type: 'string', default: '500' } },
})

const STARTS = 7
const STEPS = 10
const IDLE_MS = 15_000

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url))
const EXAMPLE = ['--mount', `/bookmarks=${pathOf('../../examples/bookmarks')}`]
const SERVICE = pathOf('../services/service')

/** With the password that the server makes itself, as after a plain `reynard serve`. */
const serve = (data, ...args) =>
  spawnServer(['--data', data, '--workers', '2', ...args], { env: { REYNARD_ROOT_PASSWORD: undefined } })

const megabytesOf = ({ pid }) => Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)])) / 1024

const succeed = (server, ...args) => succeeded(server.request(...args))

async function timeStart(data, args) {
  const start = performance.now()
  const server = await serve(data, ...args)
  await succeed(server, 'GET', '/bookmarks/', undefined, { auth: null })
  const milliseconds = performance.now() - start
  await server.stop()
  return milliseconds
}

async function startTimes() {
  const [first, later] = [[], []]
  for (let round = 0; round < STARTS; round++) {
    const data = tempFolder()
    first.push(await timeStart(data, EXAMPLE))
    later.push(await timeStart(data, []))
  }
  const opens = Array.from({ length: STARTS }, () =>
    JSON.parse(execFileSync(process.execPath, [pathOf('open.js')])),
  )
  const phases = ["import('reynard')", 'the first open()', 'its first query', 'a later open()']
  printTable(
    ['Time', 'ms'],
    [
      ['start to first service response', withSpread(later)],
      ['the same, with a new folder and an install', withSpread(first)],
      ...phases.map((phase, index) => [phase, withSpread(opens.map((times) => times[index]))]),
    ],
  )
}

async function idleMemory() {
  const server = await serve(tempFolder(), ...EXAMPLE)
  try {
    // Enough at once to load the service on both workers.
    await Promise.all(
      Array.from({ length: 32 }, () => succeed(server, 'GET', '/bookmarks/', undefined, { auth: null })),
    )
    await delay(IDLE_MS)
    printTable(
      ['Resident memory', 'MB'],
      [['idle, with two workers and the example', figure(megabytesOf(server))]],
    )
  } finally {
    await server.stop()
  }
}

/** The resident memory after each tenth of the work. */
async function memoryOver(prepare) {
  const folder = tempFolder()
  cpSync(SERVICE, folder, { recursive: true })
  const server = await serve(tempFolder(), '--no-auth', '--mount', `/app=${folder}`)
  try {
    const { users, follows } = seedData(10_000)
    const edges = follows.map(([source, target]) => ({ _from: `users/${source}`, _to: `users/${target}` }))
    await succeed(server, 'POST', '/_api/document/users?silent=true', users)
    await succeed(server, 'POST', '/_api/document/follows?silent=true', edges)
    const random = seededRandom(5)
    const keys = users.map(({ _key }) => _key)
    const routes = [ROUTES.read, ROUTES.read, ROUTES.update, ROUTES.page, ROUTES.network]
    const load = (count) =>
      runLoad(Number(new URL(server.url).port), 16, () => count-- > 0 && random.pick(routes)(random, keys))
    const megabytes = []
    for (let step = 0; step < STEPS; step++) {
      await prepare({ server, folder, load })
      megabytes.push(figure(megabytesOf(server)))
    }
    return megabytes
  } finally {
    await server.stop()
  }
}

async function upgrade({ server, folder, load }) {
  for (let count = 0; count < flags.upgrades / STEPS; count++) {
    appendFileSync(join(folder, 'index.js'), '\n')
    await succeed(server, 'PATCH', '/_api/foxx/service?mount=/app', { source: folder })
    await load(32)
  }
}

await startTimes()
await idleMemory()
printTable(
  ['Resident MB after', ...Array.from({ length: STEPS }, (_, step) => `${((step + 1) * 100) / STEPS}%`)],
  [
    [
      `${figure(Number(flags.requests))} requests`,
      ...(await memoryOver(({ load }) => load(flags.requests / STEPS))),
    ],
    [`${flags.upgrades} upgrades`, ...(await memoryOver(upgrade))],
  ],
)
