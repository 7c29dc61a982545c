// An unchanged Foxx service against its rewrites. Each side has a process of its own; this one makes the load.
import assert from 'node:assert/strict'
import { parseArgs } from 'node:util'
import { newPostgresDatabase, startPostgres } from '#support/postgres.js'
import { seededRandom } from '#support/random.js'
import { requester } from '#support/server.js'
import { tempFolder } from '#support/temp-folder.js'
import { startChild } from '../support/child.js'
import { runLoad } from '#support/load.js'
import { geometricMean, median, quantile } from '../support/statistics.js'
import { figure, printTable, ratio, withSpread } from '../support/table.js'
import { keysOf } from './data.js'
import { ROUTES } from './routes.js'

const SIDES = {
  reynard: { title: 'Reynard', script: 'reynard' },
  sqlite: { title: 'Fastify, SQLite', script: 'fastify-sqlite' },
  pg: { title: 'Fastify, pg', script: 'fastify-postgres', usesPostgres: true },
  'reynard-pg': { title: 'Reynard on PostgreSQL', script: 'reynard', usesPostgres: true },
  empty: { title: 'Empty node:http', script: 'empty' },
}

const COMPARISONS = [
  ['reynard', 'sqlite'],
  ['reynard', 'pg'],
  ['reynard-pg', 'pg'],
]

const WARM_UP_FACTOR = 3

const DEFAULTS = {
  documents: '200000',
  connections: '32',
  seconds: '2',
  rounds: '5',
  sides: Object.keys(SIDES).join(),
  routes: Object.keys(ROUTES).join(),
}

const { values: flags } = parseArgs({
  options: Object.fromEntries(
    Object.entries(DEFAULTS).map(([name, text]) => [name, { type: 'string', default: text }]),
  ),
})
const documents = Number(flags.documents)
const routes = flags.routes.split(',')
const keys = keysOf(documents)

/** What every side must agree on. The order of a traversal is free, and only Reynard has revisions. */
function comparable(body) {
  if (!Array.isArray(body)) return { ...body, _id: undefined, _rev: undefined, _oldRev: undefined }
  return body[0]?.key ? body.map(({ key, name }) => `${key} ${name}`).sort() : body.map(comparable)
}

async function answersOf({ port }) {
  const request = requester(`http://127.0.0.1:${port}`)
  const options = { auth: null, headers: { 'content-type': 'application/json' } }
  const random = seededRandom(3)
  const someKeys = keys.slice(0, 20)
  const answers = [(await request('POST', '/app/users', '{"age": -1}', options)).status]
  for (let round = 0; round < 20; round++) {
    for (const makeRequest of Object.values(ROUTES)) {
      const { method, path, body } = makeRequest(random, someKeys)
      const answer = await request(method, path, body, options)
      answers.push({ path, status: answer.status, body: comparable(answer.body) })
    }
  }
  return answers
}

async function measure({ port, child }, route, seed, seconds) {
  const random = seededRandom(seed)
  const busyBefore = await child.call('microseconds')
  const postgresBefore = postgres?.microseconds()
  const start = performance.now()
  const end = start + seconds * 1000
  const latencies = await runLoad(
    port,
    Number(flags.connections),
    () => performance.now() < end && ROUTES[route](random, keys),
  )
  return {
    rate: latencies.length / ((performance.now() - start) / 1000),
    p99: quantile(latencies, 0.99),
    cpu: ((await child.call('microseconds')) - busyBefore) / latencies.length,
    postgresCpu: (postgres?.microseconds() - postgresBefore) / latencies.length,
  }
}

/** The sides take turns, in a new order each round. Round 0 warms them up. */
async function measureAll(sides) {
  const seeds = seededRandom(4)
  for (let round = 0; round <= Number(flags.rounds); round++) {
    console.error(round === 0 ? 'warming up' : `round ${round}`)
    for (const route of routes) {
      const seed = seeds.below(2 ** 32)
      for (const turn of sides.keys()) {
        const side = sides[(turn + round) % sides.length]
        const result = await measure(
          side,
          route,
          seed,
          Number(flags.seconds) * (round === 0 ? WARM_UP_FACTOR : 1),
        )
        if (round > 0) (side.results[route] ??= []).push(result)
      }
    }
  }
}

function report(sides) {
  const series = (side, route, name) => side.results[route].map((result) => result[name])
  const table = (title, shown, cell) =>
    printTable(
      [title, ...shown.map(({ title }) => title)],
      routes.map((route) => [route, ...shown.map((side) => cell(side, route))]),
    )
  table('Requests per second', sides, (side, route) => withSpread(series(side, route, 'rate')))
  table('99th percentile, ms', sides, (side, route) => figure(median(series(side, route, 'p99'))))
  table('Processor time in Node, µs', sides, (side, route) => figure(median(series(side, route, 'cpu'))))
  const onPostgres = sides.filter((side) => side.usesPostgres)
  if (onPostgres.length > 0) {
    table('And in PostgreSQL, µs', onPostgres, (side, route) =>
      figure(median(series(side, route, 'postgresCpu'))),
    )
  }

  const pairs = COMPARISONS.map((names) =>
    names.map((name) => sides.find((side) => side.name === name)),
  ).filter((pair) => pair.every(Boolean))
  const rateRatio = ([ours, theirs], route) =>
    median(series(ours, route, 'rate').map((rate, round) => rate / series(theirs, route, 'rate')[round]))
  printTable(
    ['Ratio of rates', ...pairs.map(([ours, theirs]) => `${ours.title} ÷ ${theirs.title}`)],
    [
      ...routes.map((route) => [route, ...pairs.map((pair) => ratio(rateRatio(pair, route)))]),
      [
        'geometric mean',
        ...pairs.map((pair) => ratio(geometricMean(routes.map((route) => rateRatio(pair, route))))),
      ],
    ],
  )
}

const sides = flags.sides.split(',').map((name) => ({ name, ...SIDES[name], results: {} }))
// Like Reynard's own store, it syncs its log soon after a commit instead of before.
const settings = { fsync: 'on', synchronous_commit: 'off', shared_buffers: '512MB' }
const postgres = sides.some((side) => side.usesPostgres) ? await startPostgres({ settings }) : undefined
try {
  for (const side of sides) {
    console.error(`loading ${side.title}`)
    side.child = startChild(new URL(`sides/${side.script}.js`, import.meta.url))
    const place = side.usesPostgres
      ? { postgres: newPostgresDatabase(postgres.url) }
      : { folder: tempFolder() }
    side.port = await side.child.call('start', { documents, ...place })
  }
  const [expected, ...others] = await Promise.all(sides.filter(({ name }) => name !== 'empty').map(answersOf))
  for (const answers of others) assert.deepEqual(answers, expected)
  await measureAll(sides)
  report(sides)
} finally {
  await Promise.all(sides.flatMap(({ child }) => child?.stop() ?? []))
  await postgres?.close()
}
