// Installs the dependencies when they are missing or differ from the lock file, so that
// `npm start` and `npm test` work on a fresh clone.
import { execSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'

const packagesOf = (file) => (existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).packages : {})

const installed = packagesOf('node_modules/.package-lock.json')
const isCurrent = Object.entries(packagesOf('package-lock.json')).every(
  ([path, wanted]) => path === '' || wanted.optional || installed[path]?.version === wanted.version,
)

if (!isCurrent) {
  console.error('Installing dependencies. SQLite may be compiled, which takes a few minutes.')
  execSync('npm ci --include=dev', { stdio: 'inherit' })
}
