// Runs the AQL conformance cases against a fresh server, with the optimizer on and then off.
// Usage: node scripts/conformance.js [--only REGEX] [flags of `reynard serve`, such as --postgres URL]
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, realpathSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { ROOT_PASSWORD, spawnServer, throwawayFlags } from '#support/server.js'

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url))

const runner = process.env.CONFORMANCE_RUNNER ?? pathOf('../../shared/conformance/run.mjs')
if (!existsSync(runner)) {
  console.error(`There is no conformance runner at ${runner}. Set CONFORMANCE_RUNNER to its path.`)
  process.exit(1)
}

const flags = process.argv.slice(2)
const selection = flags.includes('--only') ? flags.splice(flags.indexOf('--only'), 2) : []
const hasStorage = flags.some((flag) => /^--(data|temp|postgres|arangodb)\b/.test(flag))
const server = await spawnServer(hasStorage ? flags : [...throwawayFlags(), ...flags])
try {
  const common = [
    server.url,
    '--password',
    ROOT_PASSWORD,
    '--differences',
    pathOf('../test/aql-differences.tsv'),
    ...selection,
  ]
  for (const mode of [[], ['--no-optimizer']]) {
    console.log(`With the optimizer ${mode.length > 0 ? 'off' : 'on'}:`)
    // Started through a symbolic link, the runner would run no case and still succeed.
    const [code] = await once(
      spawn(process.execPath, [realpathSync(runner), ...common, ...mode], { stdio: 'inherit' }),
      'close',
    )
    if (code !== 0) process.exitCode = 1
  }
} finally {
  await server.stop()
}
