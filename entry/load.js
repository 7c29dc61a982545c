import { chmodSync, existsSync, mkdtempSync, renameSync, rmSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

const SOURCE = new URL('../src/', import.meta.url)
const BUILT = new URL('../dist/', import.meta.url)

async function build() {
  const esbuild = await import('esbuild')
  // Another process may be doing the same, so the folder appears whole or not at all.
  const draft = mkdtempSync(fileURLToPath(new URL('../dist-', import.meta.url)))
  try {
    const entryPoints = [`${fileURLToPath(SOURCE)}**/*.ts`]
    await esbuild.build({ entryPoints, outdir: draft, target: 'es2022', tsconfigRaw: {} })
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
