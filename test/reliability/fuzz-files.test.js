import assert from 'node:assert/strict'
import { rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { after, test } from 'node:test'
import { inspect } from 'node:util'
import { FUNCTION_FAMILIES } from '#dist/aql/functions/index.js'
import { extractBundle } from '#dist/foxx/bundle/extract.js'
import { readManifest } from '#dist/foxx/manifest/read.js'
import { restore } from '#dist/transfer/restore.js'
import { importFile } from '#dist/transfer/import.js'
import { ArangoError } from '#dist/values/errors.js'
import { openTestEngine } from '#support/engine.js'
import { COLLECTIONS, randomDocuments, randomQuery } from '#support/random-queries.js'
import { seededRandom } from '#support/random.js'
import { folderOf, zipOf } from '#support/services.js'
import { tempFolder } from '#support/temp-folder.js'
import { INTERNAL_ERRORS, mutateBytes, mutateText, mutateValue } from './mutations.js'
import { scaled, SEED } from '#support/scale.js'

const engine = openTestEngine()
const { db } = engine
after(() => engine.close())

const SILENT = { note() {}, refusal() {}, progress: () => ({ advance() {}, end() {} }) }

/** `read` may take the input or refuse it, but only with an error of the catalogue. */
function fuzz(name, count, makeInput, read) {
  test(`${name}: only catalogued errors come out (seed ${SEED})`, async (t) => {
    const random = seededRandom(SEED)
    const faults = new Map()
    let refused = 0
    for (let round = 0; round < count; round++) {
      const input = makeInput(random)
      try {
        await read(input)
      } catch (error) {
        if (error instanceof ArangoError && !INTERNAL_ERRORS.has(error.errorNum)) refused++
        else faults.set(String(error).slice(0, 60), `${inspect(input, { depth: 6 })}\n${inspect(error)}`)
      }
    }
    assert.equal([...faults.values()].join('\n\n'), '')
    t.diagnostic(`${count} inputs, ${refused} refused`)
  })
}

const QUERIES = [
  'FOR d IN FULLTEXT(texts, "text", "prefix:re,|complete:fox,-hen,+red") RETURN d',
  'FOR v, e, p IN 1..2 ANY "left/k1" edges PRUNE v.a == 1 OPTIONS { order: "bfs" } RETURN p.edges[*]._key',
  'FOR p IN OUTBOUND K_SHORTEST_PATHS "left/k1" TO "left/k2" edges OPTIONS { weightAttribute: "w" } LIMIT 2 RETURN p',
  'FOR d IN left WINDOW { preceding: 1 } AGGREGATE s = SUM(d.a) COLLECT k = s INTO g KEEP d RETURN DISTINCT { k, g }',
  'UPSERT { a: 1 } INSERT { a: 1 } UPDATE { b: OLD.b + 1 } IN right OPTIONS { keepNull: false } RETURN NEW',
  'LET a = [[1, 2], { "b": 0x1f }] RETURN a[** FILTER CURRENT != 1 LIMIT 1 RETURN CURRENT] ANY IN a[? 1..2] ? a[-1].b : "x" =~ "^(x|y)+$"',
]
const KEYWORDS =
  'FOR IN LET FILTER SORT LIMIT COLLECT INTO RETURN DISTINCT WITH OPTIONS NOT LIKE ALL NONE GRAPH NEW CURRENT null .. [*] ::'
    .split(' ')
    .map((word) => ` ${word} `)
const LIMITS = { maxRuntime: 0.5, memoryLimit: 2 ** 24 }

for (const name of COLLECTIONS) db.createCollection(name).insert(randomDocuments(seededRandom(SEED)))
db.createCollection('texts').ensureIndex({ type: 'fulltext', fields: ['text'] })
db.collection('texts').insert([{ text: 'red fox' }])
db.createCollection('edges', { type: 3 }).insert([{ _from: 'left/k1', _to: 'left/k2', w: 1 }])

fuzz(
  'AQL',
  scaled(2000, 200_000),
  (random) => {
    const { query, bindVars } = random.chance(0.5) ? { query: random.pick(QUERIES) } : randomQuery(random)
    return { query: mutateText(random, query, KEYWORDS), bindVars: bindVars?.(), options: LIMITS }
  },
  (request) => {
    db.queries.parse(request.query)
    db.queries.explain(request)
    db.queries.run(request).take(100)
  },
)

const FUNCTIONS = Object.values(FUNCTION_FAMILIES)
  .flat()
  .filter(({ name }) => name !== 'SLEEP')
const ARGUMENTS = [
  2,
  'left',
  '2024-02-29T12:00:00Z',
  'day',
  'Europe/Berlin',
  '(a+)|[b-d]{2,}\\1',
  [3, 1, 2],
  {
    type: 'Polygon',
    coordinates: [
      [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 0],
      ],
    ],
  },
]

fuzz(
  'arguments of AQL functions',
  scaled(3000, 200_000),
  (random) => {
    const values = random.list(4, () =>
      random.chance(0.5) ? random.pick(ARGUMENTS) : mutateValue(random, random.pick(ARGUMENTS)),
    )
    const query = `RETURN ${random.pick(FUNCTIONS).name}(${values.map((_, at) => `@values[${at}]`).join()})`
    return { query, bindVars: values.length > 0 ? { values } : {}, options: LIMITS }
  },
  (request) => db.queries.run(request).take(1),
)

const MANIFEST = {
  name: 'shop',
  version: '1.0.0',
  main: 'index.js',
  lib: '.',
  engines: { arangodb: '^3.0.0' },
  configuration: { size: { type: 'integer', default: 1, required: false } },
  dependencies: { mail: { name: 'mail', version: '^1', multiple: true }, log: 'log:*' },
  provides: { shop: '1.0.0' },
  scripts: { setup: 'index.js' },
  tests: ['*.js'],
  defaultDocument: 'index.js',
  files: { a: 'index.js', b: { path: 'index.js', gzip: true } },
  controllers: { '/': 'index.js' },
  exports: 'index.js',
  schedules: { nightly: { script: 'setup', cron: '0 3 * * *', timeZone: 'UTC' } },
}
const serviceFolder = folderOf({ 'index.js': '' })

fuzz(
  'manifests',
  scaled(300, 10_000),
  (random) =>
    random.chance(0.2)
      ? mutateText(random, JSON.stringify(MANIFEST))
      : JSON.stringify(mutateValue(random, MANIFEST)),
  (text) => {
    writeFileSync(join(serviceFolder, 'manifest.json'), text)
    readManifest(serviceFolder)
  },
)

const ZIP = zipOf({ 'index.js': 'exports.a = 1\n'.repeat(9), 'lib/deep/b.js': '' })
const unpacked = join(tempFolder(), 'service')

fuzz(
  'zips',
  scaled(150, 3000),
  (random) => mutateBytes(random, ZIP),
  (bytes) => {
    rmSync(unpacked, { recursive: true, force: true })
    extractBundle(bytes, unpacked)
  },
)

const DUMP = {
  'dump.json': { database: 'shop', useEnvelope: true, properties: { name: 'shop' } },
  'a.structure.json': {
    parameters: { name: 'a', type: 2, keyOptions: { type: 'traditional', lastValue: 7 } },
    indexes: [{ id: '1', type: 'hash', fields: ['n'], unique: true }],
  },
  'a.data.json': { type: 2300, data: { _key: 'k', _rev: '_aaaaaaa---', n: 1 } },
  'v.view.json': { name: 'v', type: 'arangosearch' },
}
const dumpFolder = tempFolder()

fuzz(
  'dumps',
  scaled(150, 3000),
  (random) => {
    const damaged = random.pick(Object.keys(DUMP))
    const damage = (value) =>
      random.chance(0.3)
        ? mutateText(random, JSON.stringify(value))
        : JSON.stringify(mutateValue(random, value))
    return Object.entries(DUMP).map(([name, value]) => [
      name,
      name === damaged ? damage(value) : JSON.stringify(value),
    ])
  },
  async (files) => {
    for (const [name, text] of files) writeFileSync(join(dumpFolder, name), text)
    const site = { backend: engine.backend, call: () => Promise.resolve('{"result":[]}') }
    await restore(site, { folder: dumpFolder, collections: [], overwrite: true }, SILENT)
  },
)

const TABLES = [
  'name;price\r\n"a ""b""";1,5\r\nc;2\r\n',
  '_key\tn\nk\t01\n',
  '[{"a":[1,{"b":"\\u00e9"}]},{"c":12345678901234567890}]',
  '{"a":1}\n{"b":"x"}\n',
]
const importedFile = join(tempFolder(), 'input')

fuzz(
  'imported files',
  scaled(150, 3000),
  (random) => (random.chance(0.5) ? mutateText : mutateBytes)(random, random.pick(TABLES)),
  (content) => {
    writeFileSync(importedFile, content)
    const reshaping = { merges: new Map(), removals: [], translations: new Map() }
    return importFile(
      db,
      { file: importedFile, collection: 'imported', create: 'document', overwrite: true, ...reshaping },
      SILENT,
    )
  },
)
