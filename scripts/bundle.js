// Node spends about half a millisecond on each ES module, and a worker has hundreds. So each entry of a
// thread is replaced by one file that holds all it imports. The other files stay, for helper threads and tests.
import { readFileSync } from 'node:fs'
import { dirname, relative, resolve, sep } from 'node:path'
import { build } from 'esbuild'

const ENTRIES = ['dist/index.js', 'dist/cli/main.js', 'dist/server/worker/main.js']

/** Lets each module go on finding files from where it was. */
const keepModuleUrls = (entry) => ({
  name: 'keep-module-urls',
  setup: (bundler) =>
    bundler.onLoad({ filter: /\.js$/ }, ({ path }) => {
      const origin = relative(dirname(resolve(entry)), path).replaceAll(sep, '/')
      const url = `new URL(${JSON.stringify(origin)}, import.meta.url).href`
      return { contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', url) }
    }),
})

/** What is imported on demand, such as a command, goes into further files beside the entry. */
const bundle = (entry) =>
  build({
    entryPoints: [entry],
    outdir: dirname(entry),
    chunkNames: 'bundled-[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    plugins: [keepModuleUrls(entry)],
    allowOverwrite: true,
  })

export const bundleEntries = () => Promise.all(ENTRIES.map(bundle))
