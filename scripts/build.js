// Compiles src/ into dist/. Types are checked by `npm run typecheck`, not here.
import { execSync } from 'node:child_process'
import { rmSync } from 'node:fs'
import { bundleEntries } from './bundle.js'

rmSync('dist', { recursive: true, force: true })
execSync('npx tsc --noCheck', { stdio: 'inherit' })
await bundleEntries()
