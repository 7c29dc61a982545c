import { chmodSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

const SOURCE = new URL('../src/', import.meta.url)
const BUILT = new URL('../dist/', import.meta.url)

async function build() {
  const { transform } = await import('sucrase')
  const options = { transforms: ['typescript'], disableESTransforms: true, keepUnusedImports: true }
  const source = fileURLToPath(SOURCE)
  // Another process may be doing the same, so the folder appears whole or not at all.
  const draft = mkdtempSync(fileURLToPath(new URL('../dist-', import.meta.url)))
  try {
    for (const name of readdirSync(source, { recursive: true }).filter((name) => name.endsWith('.ts'))) {
      const target = join(draft, name.replace(/\.ts$/, '.js'))
      mkdirSync(dirname(target), { recursive: true })
      writeFileSync(target, transform(readFileSync(join(source, name), 'utf8'), options).code)
    }
    chmodSync(draft, 0o755)
    renameSync(draft, BUILT)
  } catch (error) {
    rmSync(draft, { recursive: true, force: true })
    if (!existsSync(BUILT)) throw error
  }
}

/**
 * Imports a module of the package. An install from git with scripts turned off leaves the package
 * unbuilt, and then its first use builds it.
 */
export async function load(path) {
  if (!existsSync(BUILT)) await build()
  return import(new URL(path, BUILT).href)
}
