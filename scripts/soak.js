// Runs the long forms of the reliability tests, or of those whose file name contains an argument.
import { spawnSync } from 'node:child_process'
import { randomInt } from 'node:crypto'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'

const FOLDER = join('test', 'reliability')
const filters = process.argv.slice(2)
const seed = process.env.REYNARD_SEED ?? String(randomInt(2 ** 31))
const files = readdirSync(FOLDER)
  .filter((name) => name.endsWith('.test.js'))
  .filter((name) => filters.length === 0 || filters.some((filter) => name.includes(filter)))
  .map((name) => join(FOLDER, name))

console.log(`REYNARD_SEED=${seed}`)
const { status } = spawnSync(process.execPath, ['--test', '--test-reporter=spec', ...files], {
  stdio: 'inherit',
  env: { ...process.env, REYNARD_SOAK: '1', REYNARD_SEED: seed },
})
process.exitCode = status ?? 1
