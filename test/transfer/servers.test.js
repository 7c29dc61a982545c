import assert from 'node:assert/strict'
import { once } from 'node:events'
import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { after, test } from 'node:test'
import { gunzipSync, gzipSync } from 'node:zlib'
import { ROOT_PASSWORD, runCommand, startServer, succeeded } from '#support/server.js'
import { foxxPath, install, withRouter } from '#support/services.js'
import { tempFolder } from '#support/temp-folder.js'

async function start(options) {
  const server = await startServer({ workers: 1, ...options })
  after(server.close)
  const password = options?.rootPassword ?? ROOT_PASSWORD
  const run = (args, more) => runCommand([...args, '--server', server.url, '--password', password], more)
  return { ...server, run }
}

const source = await start()
const restored = await start()
const migrated = await start()

const DB = `/_db/${encodeURIComponent('Shop ü')}`
const ITEMS = 4500

const succeed = (server, ...args) => succeeded(server.request(...args))

const rowsOf = async (server, query, prefix = DB) =>
  (await succeed(server, 'POST', `${prefix}/_api/cursor`, { query })).result

for (const [path, body] of [
  ['/_api/database', { name: 'Shop ü' }],
  ['/_api/user', { user: 'clerk', passwd: 'secret' }],
  [`${DB}/_api/collection`, { name: 'items' }],
  [`${DB}/_api/cursor`, { query: `FOR n IN 1..${ITEMS} INSERT { _key: CONCAT('i', n), n } INTO items` }],
  [
    `${DB}/_api/index?collection=items`,
    { type: 'persistent', fields: ['n'], unique: true, name: 'by number' },
  ],
  [
    `${DB}/_api/collection`,
    {
      name: 'orders.1',
      keyOptions: { type: 'autoincrement', offset: 10, increment: 5, allowUserKeys: false },
      computedValues: [{ name: 'luck', expression: 'RETURN RAND()', overwrite: true }],
    },
  ],
  [`${DB}/_api/document/orders.1`, '[{"big":18446744073709551615,"__proto__":{"type":2302}},{}]'],
  [
    `${DB}/_api/gharial`,
    { name: 'g', edgeDefinitions: [{ collection: 'links', from: ['items'], to: ['items'] }] },
  ],
  [`${DB}/_api/document/links`, { _from: 'items/i1', _to: 'items/i2' }],
  [`${DB}/_api/document/_frontend`, { model: 'saved-query', name: 'All items' }],
  [`${DB}/_api/aqlfunction`, { name: 'shop::double', code: 'function (n) { return 2 * n }' }],
]) {
  await succeed(source, 'POST', path, body)
}
await succeed(source, 'DELETE', `${DB}/_api/document/orders.1/15`)
await succeed(source, 'PUT', `/_api/user/clerk/database/${encodeURIComponent('Shop ü')}`, { grant: 'ro' })
await install(
  source.request,
  '/shop',
  {
    'manifest.json': { main: 'index.js', configuration: { greeting: { type: 'string', default: '' } } },
    'index.js': withRouter(`require('@arangodb/foxx/queues').create('mail', 3)
    router.get('/', (req, res) => res.json([module.context.configuration.greeting, db.items.count()]))`),
  },
  { database: 'Shop ü' },
)
await succeed(source, 'PATCH', foxxPath('/configuration', '/shop', { database: 'Shop ü' }), {
  greeting: 'hello',
})

/** Every file below a folder, decompressed. */
function contentsOf(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  )
  const read = (name) =>
    (name.endsWith('.gz') ? gunzipSync : String)(readFileSync(join(folder, name))).toString()
  return Object.fromEntries(names.map((name) => [name, read(name)]))
}

async function dumpOf(server) {
  const folder = tempFolder()
  const { code, stderr } = await server.run(['dump', folder, '--all-databases', '--compress-output'])
  assert.deepEqual([code, stderr], [0, ''])
  return folder
}

const original = await dumpOf(source)

async function assertIsCopy(server) {
  assert.deepEqual(contentsOf(await dumpOf(server)), contentsOf(original))
  assert.deepEqual(await succeed(server, 'GET', `${DB}/shop`), ['hello', ITEMS])
  assert.deepEqual(
    await rowsOf(server, "FOR v IN OUTBOUND 'items/i1' GRAPH 'g' RETURN shop::double(v.n)"),
    [4],
  )
  assert.deepEqual(await rowsOf(server, 'FOR saved IN _frontend RETURN saved.name'), ['All items'])
  const { text } = await server.request('GET', `${DB}/_api/document/orders.1/10`, undefined, {
    auth: ['clerk', 'secret'],
  })
  assert.match(text, /"big":18446744073709551615,"__proto__"/)
  assert.equal((await succeed(server, 'POST', `${DB}/_api/document/orders.1`, {}))._key, '20')
}

test('dump, restore and dump again gives equal dumps, and all that was restored works', async () => {
  const { code, stderr } = await restored.run(['restore', original])
  assert.deepEqual([code, stderr], [0, ''])
  await assertIsCopy(restored)
})

test('a restore replaces documents only with --overwrite, and not from a damaged dump', async () => {
  const orders = () => rowsOf(restored, 'RETURN LENGTH(`orders.1`)')
  assert.match((await restored.run(['restore', original])).stderr, /already has documents.*--overwrite/)
  const damaged = tempFolder()
  cpSync(original, damaged, { recursive: true })
  const file = join(
    damaged,
    Object.keys(contentsOf(damaged)).find((name) => /items_.*gz$/.test(name)),
  )
  writeFileSync(file, readFileSync(file).subarray(0, 5000))
  assert.match((await restored.run(['restore', damaged, '--overwrite'])).stderr, /incomplete gzip/)
  assert.deepEqual(await orders(), [2])
  assert.equal((await restored.run(['restore', original, '--overwrite', 'true'])).code, 0)
  assert.deepEqual(await orders(), [1])
})

/** Passes requests on to a server, unless `answer` gives `[status, body]` for one. */
async function proxyTo(server, answer) {
  const requests = []
  const proxy = createServer(async (req, res) => {
    const body = await buffer(req)
    requests.push({ line: `${req.method} ${req.url.replace(/^\/_db\/[^/]+/, '')}`, body: body.toString() })
    const own = answer(requests.at(-1), requests)
    const passed = own
      ? undefined
      : await server.request(req.method, req.url, body.length > 0 ? body : undefined)
    res
      .writeHead(own?.[0] ?? passed.status, { 'content-type': 'application/json' })
      .end(own?.[1] ?? passed.text)
  }).listen(0, '127.0.0.1')
  await once(proxy, 'listening')
  after(() => proxy.close())
  return { url: `http://127.0.0.1:${proxy.address().port}`, requests }
}

const refusal = (code) => [
  code,
  JSON.stringify({ error: true, code, errorNum: code, errorMessage: 'not now' }),
]

test('a user who was kept out of a collection stays out when a restore replaces it', async () => {
  const folder = tempFolder()
  await succeed(restored, 'POST', '/_api/database', { name: 'staff', users: [{ username: 'intern' }] })
  await succeed(restored, 'POST', '/_db/staff/_api/collection', { name: 'pay' })
  await succeed(restored, 'POST', '/_db/staff/_api/document/pay', { _key: 'boss' })
  await succeed(restored, 'PUT', '/_api/user/intern/database/staff/pay', { grant: 'none' })
  for (const command of ['dump', 'restore']) {
    const { code, stderr } = await restored.run([command, folder, '--database', 'staff', '--overwrite'])
    assert.equal(code, 0, stderr)
  }
  const read = (auth) => restored.request('GET', '/_db/staff/_api/document/pay/boss', undefined, { auth })
  assert.deepEqual([(await read()).status, (await read(['intern', ''])).status], [200, 403])
  await succeed(restored, 'DELETE', '/_api/database/staff')
  await succeed(restored, 'DELETE', '/_api/user/intern')
})

test('migrate only reads its source, and resumes after an interruption', async () => {
  let isDown = true
  const isNextBatch = ({ line }) => line.startsWith('POST /_api/cursor/')
  const proxy = await proxyTo(source, (request, all) =>
    isDown && isNextBatch(request) && all.filter(isNextBatch).length > 2 ? refusal(500) : undefined,
  )
  const migrate = () => migrated.run(['migrate', '--from', proxy.url, '--json'])
  assert.equal((await migrate()).code, 1)
  const [copied] = await rowsOf(migrated, 'RETURN LENGTH(items)')
  assert.ok(copied > 0 && copied < ITEMS)

  isDown = false
  const { code, stdout } = await migrate()
  const {
    written,
    documents,
    source: onSource,
  } = JSON.parse(stdout).collections.find(({ collection }) => collection === 'items')
  assert.deepEqual([code, written, documents, onSource], [0, ITEMS - copied, ITEMS, ITEMS])
  await assertIsCopy(migrated)
  const isRead = ({ line, body }) =>
    /^(GET |PUT .*onlyget=true|(POST|DELETE) \/_api\/cursor)/.test(line) && !/INSERT|UPDATE|REMOVE/.test(body)
  assert.deepEqual(
    proxy.requests.filter((request) => !isRead(request)),
    [],
  )
})

test('migrate fetches later changes, reports counts that differ, and spares its source', async () => {
  await rowsOf(source, "UPDATE 'i1' WITH { late: true } IN items")
  const from = ['--from', `${source.url}${DB}`, '--from-password', ROOT_PASSWORD]
  const { code, stdout } = await migrated.run(['migrate', ...from])
  assert.deepEqual([code, await rowsOf(migrated, "RETURN DOCUMENT('items/i1').late")], [1, [true]])
  assert.match(stdout, /orders\.1 +0 copied, 1 on the source, 2 here: DIFFERENT/)
  assert.match((await source.run(['migrate', ...from, '--overwrite'])).stderr, /the same server/)
})

test("ArangoDB's users come through its replication API, and whoever runs the command keeps their password", async () => {
  const accounts = await succeed(source, 'GET', '/_api/transfer/users')
  const lines = accounts.map((data) => JSON.stringify({ type: 2300, data })).join('\n')
  const arangodb = await proxyTo(source, ({ line }) => {
    if (line.includes('/_api/transfer/')) return refusal(404)
    if (line.includes('/_api/replication/dump?collection=_users&batchId=7')) return [200, lines]
    return line.includes('/_api/replication/batch') ? [200, '{"id":"7"}'] : undefined
  })
  const target = await start({ rootPassword: 'another' })
  const { code, stderr } = await target.run([
    'migrate',
    '--from',
    arangodb.url,
    '--database',
    '_system',
    '--collection',
    '_users',
  ])
  assert.deepEqual([code, /'root' .* keeps the present password/.test(stderr)], [0, true])
  const statusAs = async (...auth) =>
    (await target.request('POST', '/_open/auth', { username: auth[0], password: auth[1] })).status
  assert.deepEqual(
    [
      await statusAs('root', 'another'),
      await statusAs('root', ROOT_PASSWORD),
      await statusAs('clerk', 'secret'),
    ],
    [200, 401, 200],
  )
  const asClerk = await source.request('GET', `${DB}/_api/transfer/users`, undefined, {
    auth: ['clerk', 'secret'],
  })
  assert.equal(asClerk.status, 403)
})

function dumpFolder(files) {
  const folder = tempFolder()
  for (const [name, content] of Object.entries(files)) {
    const lines = [content].flat().map((line) => (typeof line === 'string' ? line : JSON.stringify(line)))
    const data = Buffer.isBuffer(content) ? content : lines.join('\n')
    writeFileSync(join(folder, name), name.endsWith('.gz') ? gzipSync(data) : data)
  }
  return folder
}

test("arangodump's envelopes, logs and split files are read, and what cannot be taken is named", async () => {
  const stem = `new_${'0'.repeat(32)}`
  const folder = dumpFolder({
    'old.structure.json': {
      parameters: { name: 'old', type: 2, doCompact: true },
      indexes: [{ id: '9', type: 'geo2', fields: ['a', 'b'] }],
    },
    'old.data.json': [
      { type: 2300, key: 'a', rev: '11', data: { n: 1 } },
      { type: 2300, key: 'b', rev: '12', data: { n: 2 } },
      { type: 2300, key: 'a', rev: '13', data: { n: 3 } },
      { type: 2302, key: 'b', rev: '14' },
    ],
    [`${stem}.structure.json`]: {
      parameters: { name: 'new' },
      indexes: [{ type: 'inverted', fields: [{ name: 'n' }] }],
    },
    [`${stem}.0.data.json.gz`]: { _key: 'c', _rev: '_k0Ux3B----', type: 2302 },
    [`${stem}.1.data.json.gz`]: ['{"_key":', { _key: 'd', _rev: '_k0Ux3B---_' }],
    'search.view.json': { name: 'search', type: 'arangosearch' },
  })
  const { code, stdout, stderr } = await restored.run(['restore', folder, '--database', 'forms', '--json'])
  const { refused, leftOut } = JSON.parse(stdout)
  assert.deepEqual(
    [code, refused, leftOut.map((text) => /inverted|view 'search'/.exec(text)?.[0])],
    [1, 1, ['inverted', "view 'search'"]],
  )
  assert.match(stderr, /1\.data\.json\.gz, line 1: invalid JSON/)
  assert.deepEqual(
    await rowsOf(
      restored,
      'FOR d IN UNION((FOR o IN old RETURN o), (FOR n IN `new` RETURN n)) RETURN [d._key, d._rev]',
      '/_db/forms',
    ),
    [
      ['a', '13'],
      ['c', '_k0Ux3B----'],
      ['d', '_k0Ux3B---_'],
    ],
  )

  const unreadable = [
    [{ ENCRYPTION: 'aes-256-ctr', 'dump.json': '?' }, /encrypted.*--encryption\.keyfile/],
    [{ 'dump.json': {}, 'a.data.vpack.gz': '' }, /VelocyPack.*--dump-vpack false/],
    [{ 'dump.json': { reynardFormat: 2 } }, /newer Reynard/],
    [{ 'a.structure.json': Buffer.from('{"parameters":{"name":"Größe"}}', 'latin1') }, /not valid .*utf-8/],
  ]
  for (const [files, message] of unreadable)
    assert.match((await restored.run(['restore', dumpFolder(files)])).stderr, message)
})

test('properties that the server refuses cost no documents, and a computed value that cannot run is named', async () => {
  const restore = (parameters) => {
    const folder = dumpFolder({
      'kept.structure.json': { parameters: { name: 'kept', ...parameters } },
      'kept.data.json': { _key: 'a' },
    })
    return restored.run(['restore', folder, '--database', 'properties', '--overwrite'])
  }
  const computing = (expression) => ({ computedValues: [{ name: 'words', expression, overwrite: true }] })
  assert.equal((await restore({})).code, 0)
  for (const refused of [{ schema: { rule: { $ref: 'other.json' } } }, computing('RETURN NO_SUCH()')]) {
    assert.match((await restore(refused)).stderr, /cannot create 'kept' in 'properties': invalid/)
    assert.deepEqual(await rowsOf(restored, 'RETURN LENGTH(kept)', '/_db/properties'), [1])
  }
  const { code, stderr } = await restore(computing('RETURN tokens(@doc.text, "text_en")'))
  assert.deepEqual([code, /'words' of 'kept' calls TOKENS\(\)/.test(stderr)], [0, true])
  const { result } = await succeed(restored, 'GET', '/_db/properties/_api/collection?excludeSystem=true')
  assert.deepEqual(
    result.map(({ name }) => name),
    ['kept'],
  )
})

test('import reads standard input and counts what it refused, and export writes what was taken', async () => {
  const flags = ['--collection', 'people', '--create-collection', 'true', '--translate', 'id=_key']
  const imported = await restored.run(['import', '-', ...flags], {
    input: 'id;size\n1;1,5\n1;2\n2;9007199254740993\n',
  })
  assert.deepEqual([imported.code, imported.stdout], [1, '2 created, 0 updated, 0 ignored, 1 refused\n'])
  assert.match(imported.stderr, /^refused: standard input, line 3: unique constraint violated.*\n$/)
  const output = join(tempFolder(), 'people.csv.gz')
  await restored.run(['export', '--collection', 'people', '--fields', '_key,size', '--output', output])
  assert.equal(gunzipSync(readFileSync(output)).toString(), '_key,size\n"1",1.5\n"2",9007199254740993\n')
  assert.equal(
    (await restored.run(['export', '--query', 'RETURN { a: @a }', '--bind-vars', '{"a":1}'])).stdout,
    '{"a":1}\n',
  )
})
