// Runs the test files whose path contains one of the arguments, or all of them and then
// the service tests again, on PostgreSQL and through --arangodb.
// Node 20's runner takes no globs, and left alone it would run the fixtures too.
import { spawnSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { join, sep } from 'node:path'

const filters = process.argv.slice(2)
const files = readdirSync('test', { recursive: true })
  .filter((name) => name.endsWith('.test.js') && !name.startsWith(`fixtures${sep}`))
  .map((name) => join('test', name))
  .filter((path) => filters.length === 0 || filters.some((filter) => path.includes(filter)))
  .sort()

if (files.length === 0) {
  console.error(`No test file matches ${filters.join(' or ')}.`)
  process.exit(1)
}
const flags = ['--test', '--test-reporter=spec', '--test-concurrency=2', '--test-timeout=300000']
const passes = (args, env) =>
  spawnSync(process.execPath, args, { stdio: 'inherit', env: { ...process.env, ...env } }).status === 0
const results = [passes([...flags, ...files])]
if (filters.length === 0) {
  const serviceTests = ['scripts/test.js', `services${sep}`]
  results.push(
    passes(['scripts/with-postgres.js', ...serviceTests]),
    passes(serviceTests, { REYNARD_TEST_ARANGODB: '1' }),
  )
}
process.exitCode = results.every(Boolean) ? 0 : 1
