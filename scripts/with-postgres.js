// Runs another script with a PostgreSQL of its own, in which throwaway engines and servers keep their data.
// Usage: node scripts/with-postgres.js SCRIPT [ARGUMENTS]
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { startPostgres } from '#support/postgres.js'

const postgres = await startPostgres()
const env = { ...process.env, REYNARD_TEST_POSTGRES: postgres.url }
const [code] = await once(spawn(process.execPath, process.argv.slice(2), { env, stdio: 'inherit' }), 'close')
await postgres.close()
process.exitCode = code ?? 1
