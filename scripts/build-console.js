import { buildSync } from 'esbuild'
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { basename, extname, join } from 'node:path'

const TARGET = 'dist/console'

/** The licence of each package that has code in the bundle. */
function licencesOf(inputs) {
  const folders = inputs.map((path) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]).filter(Boolean)
  return [...new Set(folders)].map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name))
    return `== ${folder.split('node_modules/').at(-1)} ==\n\n${readFileSync(join(folder, file), 'utf8')}`
  })
}

/** Bundles console/ into dist/console. The script and the styles are named by their content. */
export function buildConsole() {
  rmSync(TARGET, { recursive: true, force: true })
  const { metafile } = buildSync({
    entryPoints: { console: 'console/src/main.tsx', styles: 'console/styles/index.css' },
    entryNames: '[name]-[hash]',
    outdir: TARGET,
    bundle: true,
    minify: true,
    format: 'esm',
    target: ['es2022', 'chrome123', 'firefox121', 'safari17.5'],
    legalComments: 'none',
    metafile: true,
  })
  const outputs = Object.keys(metafile.outputs)
  const page = readFileSync('console/index.html', 'utf8').replace(/\{bundle(\.\w+)\}/g, (_, extension) =>
    basename(outputs.find((path) => extname(path) === extension)),
  )
  copyFileSync('console/icon.svg', join(TARGET, 'icon.svg'))
  writeFileSync(join(TARGET, 'licenses.txt'), licencesOf(Object.keys(metafile.inputs)).join('\n'))
  writeFileSync(join(TARGET, 'index.html'), page)
}
