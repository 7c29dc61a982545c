import assert from 'node:assert/strict'
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { after, test } from 'node:test'
import { readZip } from '#dist/foxx/bundle/zip.js'
import { basicAuthorization } from '#dist/http/basic-credentials.js'
import { eventually } from '#support/eventually.js'
import { postgresForTest } from '#support/postgres.js'
import { ROOT_PASSWORD, startServer } from '#support/server.js'
import {
  folderOf,
  foxxPath,
  install,
  replace,
  tryInstall,
  upgrade,
  withRouter,
  zipOf,
} from '#support/services.js'
import { tempFolder } from '#support/temp-folder.js'

const data = tempFolder()
const { url, request, close } = await startServer({
  data,
  postgres: postgresForTest(),
  allowInstallFromRemote: true,
})
after(close)

const answering = (value) => ({
  'index.js': withRouter(`router.get((req, res) => res.json(${JSON.stringify(value)}))`),
})
const get = async (path) => (await request('GET', path, undefined, { auth: null })).body
const post = (mount, body, type) =>
  request('POST', foxxPath('', mount), body, { headers: type && { 'content-type': type } })
const hasCollection = async (name) => (await request('GET', `/_api/collection/${name}`)).status === 200

const STORING = {
  'manifest.json': { main: 'index.js', scripts: { setup: 'setup.js', teardown: 'teardown.js' } },
  'setup.js': `const { db } = require('@arangodb'), name = module.context.collectionName('notes')
    if (!db._collection(name)) db._create(name)`,
  'teardown.js': `require('@arangodb').db._drop(module.context.collectionName('notes'))`,
  'index.js': withRouter(`const notes = module.context.collection('notes')
    router.get((req, res) => res.json(notes.count()))
    router.post((req, res) => res.json(notes.save({})))`),
}

test('a service answers without credentials, under its database and for _system at the root', async () => {
  const service = await install(request, '/hello', answering('hello'))
  assert.equal(await get('/hello'), 'hello')
  assert.equal(await get('/_db/_system/hello/'), 'hello')
  assert.equal(service.path, join(data, '_db/_system/hello/APP'))
  assert.deepEqual(readdirSync(service.path), ['index.js', 'manifest.json'])
  assert.equal((await tryInstall(request, '/hello', answering(2))).body.errorNum, 3011)
})

test('the longest mount wins, and removing the outer service keeps the inner', async () => {
  await install(request, '/outer', answering('outer'))
  await install(request, '/outer/inner', answering('inner'))
  assert.deepEqual([await get('/outer'), await get('/outer/inner')], ['outer', 'inner'])
  assert.equal((await get('/outer%2Finner')).code, 404)
  assert.equal((await request('DELETE', foxxPath('/service', '/outer'))).status, 204)
  assert.deepEqual([(await get('/outer')).code, await get('/outer/inner')], [404, 'inner'])
})

test('a source is a zip, a script, a path or a URL, in any kind of body', async (t) => {
  const host = createServer((_, response) => response.end(zipOf(answering('url')))).listen(0, '127.0.0.1')
  t.after(() => host.close().closeAllConnections())
  await new Promise((resolve) => host.once('listening', resolve))
  await post('/script', answering('script')['index.js'], 'application/javascript')
  await post('/path', { source: folderOf(answering('path')) })
  await post('/url', { source: `http://127.0.0.1:${host.address().port}/service.zip` })
  const body = new FormData()
  body.set('source', new Blob([zipOf(answering('form'))]))
  await fetch(url + foxxPath('', '/form'), {
    method: 'POST',
    body,
    headers: { authorization: basicAuthorization('root', ROOT_PASSWORD) },
  })
  const head = '--b\r\ncontent-disposition: form-data; name="source"\r\ncontent-type: application/zip\r\n\r\n'
  const nameless = [Buffer.from(head), zipOf(answering('nameless')), Buffer.from('\r\n--b--')]
  await post('/nameless', Buffer.concat(nameless), 'multipart/form-data; boundary=b')
  for (const name of ['script', 'path', 'url', 'form', 'nameless']) assert.equal(await get(`/${name}`), name)
})

test('the standard $schema and a byte-order mark are accepted in a manifest', async () => {
  const manifest = { $schema: 'http://json.schemastore.org/foxx-manifest', main: 'index.js' }
  await install(request, '/schema', { ...answering(1), 'manifest.json': `\uFEFF${JSON.stringify(manifest)}` })
  assert.equal(await get('/schema'), 1)
})

test('files may be UTF-16, and a manifest in a code page gets a warning', async () => {
  const wide = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')
  const manifest = JSON.stringify({ main: 'index.js', author: 'René' })
  await install(request, '/wide', {
    'manifest.json': wide(manifest),
    'index.js': wide(answering('é')['index.js']),
  })
  assert.equal(await get('/wide'), 'é')
  const { warnings } = await install(request, '/latin', {
    ...answering(1),
    'manifest.json': Buffer.from(manifest, 'latin1'),
  })
  assert.match(warnings[0], /"author".*not UTF-8/)
})

/** @type {[name: string, files: object, errorNum: number, message: RegExp][]} */
const REFUSALS = [
  ['a manifest that is not JSON', { 'manifest.json': '{\n"main": "index.js",\n}' }, 3000, /manifest\.json:3/],
  ['faulty fields', { 'manifest.json': { main: 1, scripts: [] } }, 3001, /"main" must be.*"scripts" must be/],
  [
    'a bad schedule',
    { 'manifest.json': { schedules: { a: { cron: 'often', script: 'a' } } } },
    3001,
    /schedules\.a/,
  ],
  ['a missing main file', {}, 3100, /index\.js/],
  ['a missing module', { 'index.js': '\nrequire("left-pad")' }, 3100, /index\.js:2.*left-pad/],
  ['a syntax error', { 'index.js': 'require("./a")', 'a.js': '\n\nlet let' }, 3101, /a\.js:3/],
  [
    'a throw',
    { 'index.js': 'require("./lib/a")', 'lib/a.js': '\nthrow new Error("no")' },
    3103,
    /lib\/a\.js:2.*no/,
  ],
  ['a thrown string', { 'index.js': 'throw "text"' }, 3103, /index\.js.*text/],
  ['a failing setup', { ...STORING, 'setup.js': 'null.x' }, 3103, /setup\.js:1/],
]

for (const [name, files, errorNum, message] of REFUSALS) {
  test(`${name} is refused, and leaves nothing behind`, async () => {
    const { status, body } = await tryInstall(request, '/refused', files)
    assert.deepEqual([status, body.errorNum], [400, errorNum])
    assert.match(body.errorMessage, message)
    assert.ok(!body.errorMessage.includes(data))
    assert.equal((await request('GET', foxxPath('/service', '/refused'))).body.errorNum, 3009)
    assert.ok(!existsSync(join(data, '_db/_system/refused')))
  })
}

test('a body that is no zip is taken as JavaScript, and a damaged zip is refused', async () => {
  const text = await post(
    '/bad',
    '--boundary\r\nContent-Disposition: form-data; name="x"\r\n',
    'application/zip',
  )
  assert.deepEqual([text.status, text.body.errorNum], [400, 3101])
  const cut = await post('/bad', zipOf(answering(1)).subarray(0, 80), 'application/zip')
  assert.deepEqual([cut.status, cut.body.errorNum], [400, 3015])
  assert.equal((await post('/bad', { source: join(data, 'nowhere') })).body.errorNum, 3014)
})

test('a zip cannot write outside the folder of its service', async () => {
  const zip = zipOf({ ...answering(1), 'xx/escaped.js': '' })
  const { body } = await post(
    '/bad',
    Buffer.from(zip.toString('latin1').replaceAll('xx/esc', '../esc'), 'latin1'),
    'application/zip',
  )
  assert.match(body.errorMessage, /leaves the service's folder/)
})

test('a mount must be a plain path that is not reserved', async () => {
  for (const mount of ['plain', '/', '/_api', '/a/../b', '/a b', '/a/APP', '/a//b']) {
    assert.equal((await tryInstall(request, mount, answering(1))).body.errorNum, 3007, mount)
  }
})

test('upgrade keeps the data, and replace and uninstall tear down', async () => {
  await install(request, '/store', STORING)
  await request('POST', '/store')
  assert.equal((await upgrade(request, '/store', STORING)).status, 200)
  assert.equal(await get('/store'), 1)
  await replace(request, '/store', STORING)
  assert.equal(await get('/store'), 0)
  await request('DELETE', foxxPath('/service', '/store'))
  assert.equal(await hasCollection('store_notes'), false)
  assert.equal((await upgrade(request, '/store', STORING)).body.errorNum, 3009)
  assert.equal((await upgrade(request, '/store', STORING, { force: true, setup: false })).status, 200)
  assert.equal(await hasCollection('store_notes'), false)
  await request('POST', foxxPath('/scripts/setup', '/store'))
  assert.equal(await get('/store'), 0)
})

test('a failed upgrade or replace leaves the old service running with its data', async () => {
  await install(request, '/kept', STORING)
  await request('POST', '/kept')
  for (const send of [upgrade, replace]) {
    for (const broken of [
      { 'index.js': 'throw new Error()' },
      { ...STORING, 'index.js': 'require("./gone")' },
    ]) {
      assert.equal((await send(request, '/kept', broken)).status, 400)
      assert.equal(await get('/kept'), 1)
    }
  }
})

/** Has all kinds of data, which its setup creates without looking and its teardown removes. */
const VARIED = {
  ...STORING,
  'setup.js': `const { db } = require('@arangodb'), graphs = require('@arangodb/general-graph')
    db._create('varied_notes', { keyOptions: { type: 'autoincrement', allowUserKeys: false } })
      .ensureIndex({ type: 'persistent', fields: ['n'], unique: true })
    graphs._create('varied', [graphs._relation('varied_links', 'varied_nodes', 'varied_nodes')])
    db.emptied.save({ seed: true })`,
  'teardown.js': `const { db, query } = require('@arangodb')
    require('@arangodb/general-graph')._drop('varied', true)
    module.context.collection('notes').drop()
    db._truncate('emptied')
    if (db.shared.remove('a').old) throw new Error('it did not ask for the old document')
    db.shared.removeByExample({ _key: 'b' })
    query\`LET gone = (FOR d IN \${db.shared} FILTER d._key == "c" REMOVE d IN \${db.shared}) RETURN 1\`
    db.renamed.rename('renamed_old')
    if (module.context.configuration.fails) throw new Error('half way')`,
}

test('what the scripts removed is put back when a later step fails', async () => {
  const manifest = { ...STORING['manifest.json'], configuration: { fails: { type: 'bool', default: false } } }
  const files = { ...VARIED, 'manifest.json': manifest }
  const save = (name, documents) => request('POST', `/_api/document/${name}`, documents)
  for (const name of ['emptied', 'shared', 'renamed']) await request('POST', '/_api/collection', { name })
  await install(request, '/varied', files)
  await save('varied_notes', '[{"n": 9007199254740993}, {"n": 2}]')
  await save('varied_nodes', { _key: 'x' })
  await save('varied_links', { _from: 'varied_nodes/x', _to: 'varied_nodes/x' })
  for (const name of ['shared', 'renamed'])
    await save(
      name,
      ['a', 'b', 'c', 'd'].map((_key) => ({ _key })),
    )
  await request('POST', '/_api/user', { user: 'outsider' })
  await request('PUT', '/_api/user/outsider/database/_system/varied_notes', { grant: 'none' })
  await request('PUT', '/_api/user/outsider/database/_system', { grant: 'rw' })

  const names = ['varied_notes', 'varied_nodes', 'varied_links', 'emptied', 'shared', 'renamed']
  const query = `RETURN [${names.map((name) => `(FOR d IN ${name} SORT d._key RETURN d)`).join()}]`
  const read = (path) => request('GET', path)
  const state = async () => ({
    documents: (await request('POST', '/_api/cursor', { query })).body.result,
    longInteger: (await read('/_api/document/varied_notes/1')).text,
    indexes: (await read('/_api/index?collection=varied_notes')).body.indexes.map(({ fields }) => fields),
    keys: (await read('/_api/collection/varied_notes/properties')).body.keyOptions,
    graph: (await read('/_api/gharial/varied')).body.graph.edgeDefinitions,
    access: (await read('/_api/user/outsider/database/_system/varied_notes')).body.result,
    answer: await get('/varied'),
  })
  const before = await state()
  assert.deepEqual([before.answer, before.access], [2, 'none'])

  const failures = [
    () => replace(request, '/varied', { ...files, 'index.js': 'throw new Error("half way")' }),
    () => replace(request, '/varied', { ...files, 'setup.js': `${files['setup.js']}; throw 'half way'` }),
    () => upgrade(request, '/varied', { ...files, 'setup.js': `${files['teardown.js']}; throw 'half way'` }),
    async () => {
      await request('PATCH', foxxPath('/configuration', '/varied'), { fails: true })
      return replace(request, '/varied', files)
    },
    () => request('DELETE', foxxPath('/service', '/varied')),
  ]
  for (const fail of failures) {
    assert.match((await fail()).body.errorMessage, /half way/)
    assert.deepEqual(await state(), before, String(fail))
  }
  assert.deepEqual(readdirSync(join(data, 'removed')), [])
})

test("a service finds the others' files from its basePath", async () => {
  await install(request, '/neighbour', { ...answering(1), 'a.txt': 'next door' })
  await install(request, '/editor', {
    'index.js': withRouter(`router.get((req, res) =>
      res.json(require('fs').read(module.context.basePath + '/../../neighbour/APP/a.txt')))`),
  })
  assert.equal(await get('/editor'), 'next door')
})

test('under load, each request sees one version whole and none fails', async () => {
  const version = (n) => ({
    ...STORING,
    'late.js': `module.exports = ${n}`,
    'n.txt': `${n}`,
    'index.js': withRouter(`router.get(async (req, res) => {
      const count = module.context.collection('notes').count()
      await new Promise((resolve) => setTimeout(resolve, 5))
      res.json([${n} + count, require('./late'), Number(module.context.file('n.txt'))])
    })`),
  })
  await install(request, '/busy', version(0))
  let isDone = false
  const seen = []
  const load = async () => {
    while (!isDone) seen.push(await get('/busy'))
  }
  const clients = [load(), load(), load()]
  for (let n = 1; n <= 6; n++) {
    assert.equal((await (n % 2 ? upgrade : replace)(request, '/busy', version(n))).status, 200)
    assert.deepEqual(await get('/busy'), [n, n, n])
  }
  isDone = true
  await Promise.all(clients)
  for (const answer of seen) assert.deepEqual(answer, [answer[0], answer[0], answer[0]])
})

test('development mode reloads on a change, shows stack traces, and production keeps the change', async () => {
  const { path } = await install(request, '/dev', answering(1))
  const edit = (code) => writeFileSync(join(path, 'index.js'), code)
  assert.equal((await request('POST', foxxPath('/development', '/dev'))).body.development, true)
  assert.equal(await get('/dev'), 1)
  edit('\nthrow new Error("on load")')
  assert.match((await get('/dev')).stacktrace.join('\n'), /on load[^]*index\.js:2/)
  edit(withRouter('router.get(() => { throw new Error("secret") })'))
  assert.match((await get('/dev')).stacktrace[0], /secret/)

  await request('DELETE', foxxPath('/development', '/dev'))
  assert.deepEqual(await get('/dev'), {
    error: true,
    code: 500,
    errorNum: 500,
    errorMessage: 'Internal Server Error',
  })
  const download = await fetch(url + foxxPath('/download', '/dev'), {
    method: 'POST',
    headers: { authorization: basicAuthorization('root', ROOT_PASSWORD) },
  })
  const entries = readZip(Buffer.from(await download.arrayBuffer()))
  assert.match(String(entries.find((entry) => entry.path === 'index.js').read()), /secret/)
})

test('files that are lost come back from the database', async () => {
  const { path } = await install(request, '/cached', { ...answering(1), 'README.md': 'Read me' })
  rmSync(join(data, '_db/_system/cached'), { recursive: true })
  assert.equal((await request('GET', foxxPath('/readme', '/cached'))).text, 'Read me')
  assert.equal(readFileSync(join(path, 'README.md'), 'utf8'), 'Read me')
})

test('services go with their database', async () => {
  const database = 'café 100%'
  const root = `/_db/${encodeURIComponent(database)}`
  await request('POST', '/_api/database', { name: database })
  const { path } = await install(request, '/own', answering('own'), { database })
  assert.equal(await get(`${root}/own`), 'own')
  assert.equal((await get('/own')).code, 404)
  await request('DELETE', `/_api/database/${encodeURIComponent(database)}`)
  await eventually(() => !existsSync(path))
  await request('POST', '/_api/database', { name: database })
  assert.equal((await get(`${root}/own`)).code, 404)
})

test("only an administrator installs, and a route runs with its user's rights", async () => {
  await request('POST', '/_api/database', { name: 'rights' })
  for (const [user, grant] of [
    ['writer', 'rw'],
    ['reader', 'ro'],
  ]) {
    await request('POST', '/_api/user', { user, passwd: 'pw' })
    await request('PUT', `/_api/user/${user}/database/rights`, { grant })
  }
  const as = (user) => (method, path, body, options) =>
    request(method, path, body, { ...options, auth: [user, 'pw'] })
  const query = { database: 'rights' }
  assert.equal((await tryInstall(as('writer'), '/app', STORING, query)).status, 403)
  await install(request, '/app', STORING, query)
  assert.equal((await as('reader')('GET', foxxPath('/configuration', '/app', query))).status, 403)
  assert.equal((await as('reader')('POST', '/_db/rights/app')).status, 500)
  assert.equal((await as('writer')('POST', '/_db/rights/app')).status, 200)
  assert.equal((await as('reader')('GET', '/_db/rights/app')).body, 1)
})

test('the management API can be switched off, services can need credentials, and remote sources are off', async (t) => {
  const [closed, guarded] = await Promise.all([
    startServer({ foxxApi: false, workers: 1 }),
    startServer({ authenticateServices: true, workers: 1 }),
  ])
  t.after(() => Promise.all([closed.close(), guarded.close()]))
  assert.equal((await closed.request('GET', '/_api/foxx')).body.errorNum, 3099)
  await install(guarded.request, '/private', answering(1))
  assert.equal((await guarded.request('GET', '/private', undefined, { auth: null })).status, 401)
  assert.equal((await guarded.request('GET', '/private')).body, 1)
  const { status, body } = await guarded.request('POST', foxxPath('', '/remote'), {
    source: `${closed.url}/service.zip`,
  })
  assert.equal(status, 403)
  assert.match(body.errorMessage, /--allow-install-from-remote/)
})
