// AQL against SQL over the same JSON, in process. Every run of every side must give the same answer.
// Flags: --sizes 200000,2000000  --rounds 5  --only REGEX  --without DuckDB,PostgreSQL
import assert from 'node:assert/strict'
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { seededRandom } from '#support/random.js'
import { CASES } from './cases.js'
import { randomChange } from './data.js'
import { printGrowth, printResults } from './report.js'
import { openDuckdb } from './sides/duckdb.js'
import { openPostgres } from './sides/postgres.js'
import { openReynard } from './sides/reynard.js'
import { openSqlite } from './sides/sqlite.js'

const SIDES = { Reynard: openReynard, SQLite: openSqlite, PostgreSQL: openPostgres, DuckDB: openDuckdb }
const COLD_ROUNDS = 3
const WARM_UP_ROUNDS = 3

const text = (value) => ({ type: 'string', default: value })
const { values: flags } = parseArgs({
  options: { sizes: text('200000,2000000'), rounds: text('5'), only: text(''), without: text('') },
})

const fingerprint = (rows) => rows.map(String).sort().join('\n')

/** Gives each side the same runs, starting with another side each round. Returns the mean milliseconds of each. */
async function sample(sides, round, name, runs) {
  const times = {}
  let expected
  for (const side of sides.map((_, position) => sides[(position + round) % sides.length])) {
    const answers = []
    let total = 0
    for (const { parameters, change } of runs) {
      if (change) await side.change(change)
      const start = performance.now()
      const rows = await side.run(name, parameters)
      total += performance.now() - start
      answers.push(fingerprint(rows))
    }
    assert.deepEqual(answers, (expected ??= answers), `${side.name} gives another answer for: ${name}`)
    times[side.name] = total / runs.length
  }
  return times
}

async function measure(sides, { name, repeats, parameters, collection = 'users' }, size) {
  const random = seededRandom(size)
  async function rounds(count, { length = repeats, isCold, hasWrites }) {
    const samples = []
    for (let round = 0; round < count; round++) {
      if (isCold) for (const side of sides) await side.reopen()
      const runs = Array.from({ length }, () => ({
        parameters: parameters(random, size),
        change: hasWrites && randomChange(random, collection, size),
      }))
      samples.push(await sample(sides, round, name, runs))
    }
    return samples
  }
  const cold = await rounds(COLD_ROUNDS, { length: 1, isCold: true })
  await rounds(WARM_UP_ROUNDS, {})
  return {
    cold,
    repeated: await rounds(Number(flags.rounds), {}),
    written: await rounds(Number(flags.rounds), { hasWrites: true }),
  }
}

async function measureAll(size) {
  const folder = mkdtempSync(join(tmpdir(), 'reynard-bench-'))
  const sides = []
  try {
    for (const [name, open] of Object.entries(SIDES).filter(
      ([each]) => !flags.without.split(',').includes(each),
    )) {
      console.error(`Loading ${size} documents into ${name}`)
      mkdirSync(join(folder, name))
      sides.push({ name, ...(await open(join(folder, name), size)) })
      await sides.at(-1).load()
    }
    const results = []
    for (const each of CASES.filter(({ name }) => new RegExp(flags.only).test(name))) {
      console.error(`Measuring ${each.name}`)
      const taking = sides.filter(({ onlyScans }) => !onlyScans || each.kind === 'scan')
      results.push({ ...each, ...(await measure(taking, each, size)) })
    }
    return results
  } finally {
    await Promise.all(sides.map(async (side) => side.close()))
    rmSync(folder, { recursive: true, force: true })
  }
}

const bySize = []
for (const size of flags.sizes.split(',').map(Number)) {
  bySize.push({ size, results: await measureAll(size) })
  printResults(bySize.at(-1))
}
bySize.sort((a, b) => a.size - b.size)
if (bySize.length > 1) printGrowth(bySize[0], bySize.at(-1))
