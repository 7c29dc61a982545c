// Compiles src/ and console/ into dist/. Types are checked by `npm run typecheck`, not here.
import { execSync } from 'node:child_process'
import { rmSync } from 'node:fs'
import { buildConsole } from './build-console.js'
import { bundleEntries } from './bundle.js'

rmSync('dist', { recursive: true, force: true })
execSync('npx tsc --noCheck', { stdio: 'inherit' })
await bundleEntries()
buildConsole()
