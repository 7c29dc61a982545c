import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { writeZip } from '../../../foxx/bundle/zip.js'
import { MANIFEST_FILE } from '../../../foxx/manifest/read.js'
import { ownFilesOf } from '../../../foxx/paths.js'
import { usageError } from '../../flags.js'

const TEMPLATE = fileURLToPath(new URL('../../../../templates/service', import.meta.url))

/** The names that the template uses. In code they stand only inside strings. */
const TEMPLATE_NAMES = /\b(my-service|things)\b/g

/** The files of a new service that stores one collection, by path. */
export function templateFiles(name: string, collection: unknown): Map<string, string> {
  if (typeof collection !== 'string' || !/^[a-z]\w{0,63}$/i.test(collection)) {
    throw usageError('a collection name must start with a letter and hold only letters, digits and "_"')
  }
  const fill = (text: string): string =>
    text.replace(TEMPLATE_NAMES, (word) => (word === 'things' ? collection : name))
  return new Map(ownFilesOf(TEMPLATE).map((path) => [path, fill(readFileSync(join(TEMPLATE, path), 'utf8'))]))
}

/** The source `EMPTY`: a bundle with the template's routes, scripts and tests for each collection. */
export function generateBundle(options: Record<string, unknown>): Buffer {
  const { name = 'service', author, description, license } = options
  const collections = [options.collectionNames ?? []].flat() as string[]
  const forEach = (line: (collection: string) => string): string => `${collections.map(line).join('\n')}\n`
  const scripts = { setup: 'setup.js', teardown: 'teardown.js' }
  const manifest = {
    name,
    version: '0.0.1',
    author,
    description,
    license,
    main: 'index.js',
    scripts,
    tests: '*/test/*.js',
  }
  const files = [
    ...collections.flatMap((collection) =>
      [...templateFiles('service', collection)]
        .filter(([path]) => path === 'routes.js' || path.includes('/'))
        .map(([path, text]) => [`${collection}/${path}`, text] as const),
    ),
    ...Object.entries({
      [MANIFEST_FILE]: JSON.stringify(manifest, null, 2),
      'index.js':
        forEach((it) => `module.context.use('/${it}', require('./${it}/routes'))`) +
        "module.context.use('/docs', module.context.createDocumentationRouter())\n",
      'setup.js': forEach((it) => `require('./${it}/scripts/setup')`),
      'teardown.js': forEach((it) => `require('./${it}/scripts/teardown')`),
    }),
  ]
  return writeZip(files.map(([path, text]) => ({ path, kind: 'file', read: () => Buffer.from(text) })))
}
