import assert from 'node:assert/strict'
import { after, test } from 'node:test'
import { setTimeout as delay } from 'node:timers/promises'
import { BESIDE_ARANGODB } from '#support/arangodb.js'
import { eventually } from '#support/eventually.js'
import { startServer } from '#support/server.js'
import { foxxPath, install, tryInstall, upgrade, withRouter } from '#support/services.js'

const { request, close } = await startServer()
after(close)

const get = async (path) => (await request('GET', path)).body
const answering = (expression) => withRouter(`router.get((req, res) => res.json(${expression}))`)

/** What an expression gives in a service of these files. */
async function evaluate(expression, files = {}, manifest = {}) {
  const mount = `/evaluated-${++evaluations}`
  await install(request, mount, {
    'manifest.json': { main: 'index.js', ...manifest },
    'index.js': answering(expression),
    ...files,
  })
  return get(mount)
}

let evaluations = 0

test('the context describes the service', async () => {
  await install(request, '/my-app/v1', {
    'a.txt': 'text',
    'index.js':
      answering(`(({ context: c }) => [c === module.context, c.mount, c.baseUrl, c.collectionName('a-b'),
      c.collection('none'), c.file('a.txt', 'utf8'), c.isProduction, c.argv, c.basePath.split('/').slice(-5, -1).join('/'),
      c.fileName('x') === __dirname + '/x'])(require('@arangodb/locals'))`),
  })
  assert.deepEqual(await get('/my-app/v1'), [
    true,
    '/my-app/v1',
    '/_db/_system/my-app/v1',
    'my_app_v1_a_b',
    null,
    'text',
    true,
    [],
    '_db/_system/my-app/v1',
    true,
  ])
})

test('configuration has types and defaults, and a service waits for what is required', async () => {
  const configuration = {
    key: { type: 'password' },
    size: { type: 'integer', default: 10 },
    ratio: { type: 'number', required: false },
    on: { type: 'bool', default: false },
    extra: { type: 'json', required: false },
  }
  const files = {
    'manifest.json': { main: 'index.js', configuration },
    'index.js': answering('module.context.configuration'),
  }
  const change = async (method, values) =>
    (await request(method, foxxPath('/configuration', '/conf'), values)).body
  await install(request, '/conf', files)
  const waiting = await request('GET', '/conf')
  assert.deepEqual([waiting.status, waiting.body.errorNum], [503, 3010])
  assert.match(waiting.body.errorMessage, /configuration: key$/)

  await change('PATCH', { key: '123', ratio: '0.5', on: 'true', extra: '{"a":[1]}' })
  const values = { key: '123', size: 10, ratio: 0.5, on: true, extra: { a: [1] } }
  assert.deepEqual(await get('/conf'), values)
  assert.deepEqual(await change('PATCH', { size: 1.5, other: 1 }), {
    values,
    warnings: { size: 'must be an integer', other: 'is not allowed' },
  })
  await upgrade(request, '/conf', files)
  assert.deepEqual(await get('/conf'), values)
  assert.deepEqual((await change('PUT', { size: 3 })).warnings, { key: 'is required' })
  assert.equal((await get('/conf')).code, 503)
})

test('dependencies give the exports of other services, and follow their upgrades', async () => {
  const provider = (value) => ({
    'index.js': `module.exports = { value: ${value}, mount: module.context.mount }`,
  })
  const dependencies = {
    one: 'provider:^1.0.0',
    many: { multiple: true, required: false },
    none: { required: false },
  }
  await install(request, '/consumer', {
    'manifest.json': { main: 'index.js', dependencies },
    'index.js': `const { one, many, none } = module.context.dependencies\n${answering('{ one, many: many.length, none }')}`,
  })
  assert.match((await get('/consumer')).errorMessage, /dependencies: one$/)
  await install(request, '/provider', provider(1))
  await request('PUT', foxxPath('/dependencies', '/consumer'), {
    one: '/provider',
    many: ['/provider', '/provider'],
  })
  assert.deepEqual(await get('/consumer'), { one: { value: 1, mount: '/provider' }, many: 2 })
  await upgrade(request, '/provider', provider(2))
  assert.equal((await get('/consumer')).one.value, 2)
  await request('DELETE', foxxPath('/service', '/provider'))
  assert.equal((await get('/consumer')).code, 503)
  assert.match(
    (await get(foxxPath('/logs', '/consumer')))[0].message,
    /no service is installed at \/provider/,
  )
})

test('a script gets its argument, gives its exports, and may be asynchronous', async () => {
  const scripts = { echo: 'echo.js', later: 'later.ts', refuse: 'refuse.js', 'send-mail': 'echo.js' }
  await install(request, '/scripts', {
    'manifest.json': { scripts },
    'echo.js': 'module.exports = module.context.argv',
    'later.ts': `import { context } from '@arangodb/locals'
      await new Promise<void>((resolve) => setTimeout(resolve, 20))
      export default context.argv[0]`,
    'refuse.js': `throw require('http-errors')(409, 'taken')`,
  })
  const run = (name, body) => request('POST', foxxPath(`/scripts/${name}`, '/scripts'), body)
  assert.deepEqual((await run('echo', [1, 2])).body, [[1, 2]])
  assert.deepEqual((await run('echo')).body, [])
  const concurrent = await Promise.all([1, 2, 3, 4].map((n) => run('later', n)))
  assert.deepEqual(
    concurrent.map(({ body }) => body),
    [1, 2, 3, 4],
  )
  assert.equal((await run('refuse')).status, 409)
  assert.equal((await run('constructor')).body.errorNum, 3016)
  assert.equal((await get(foxxPath('/scripts', '/scripts')))['send-mail'], 'Send Mail')
})

test('files are served with their type, cached, compressed, and never from outside their folder', async () => {
  const files = { static: 'public', notes: { path: 'notes.md', type: 'text/x-notes', gzip: true } }
  await install(request, '/site', {
    'manifest.json': { main: 'index.js', defaultDocument: 'static/index.html', files },
    'index.js': withRouter(`router.get('/:key', (req, res) => res.json('route'))`),
    'public/index.html': '<p>',
    'notes.md': 'notes',
  })
  assert.equal((await request('GET', '/site')).headers.location, '/_db/_system/site/static/index.html')
  const { text, headers } = await request('GET', '/site/static/index.html')
  assert.deepEqual([text, headers['content-type']], ['<p>', 'text/html; charset=utf-8'])
  assert.equal(
    (await request('GET', '/site/static/', undefined, { headers: { 'if-none-match': headers.etag } })).status,
    304,
  )
  const notes = await request('GET', '/site/notes')
  assert.deepEqual([notes.text, notes.headers['content-encoding']], ['notes', 'gzip'])
  assert.match(notes.headers['content-type'], /^text\/x-notes/)
  assert.equal(await get('/site/other'), 'route')
  for (const path of ['..%2Fmanifest.json', 'a%00b', 'index.html/x']) {
    assert.equal((await request('GET', `/site/static/${path}`)).status, 404, path)
  }
})

test('an unknown path with markup in it gets JSON that no browser sniffs', async () => {
  const { status, headers } = await request('GET', '/<script>alert(1)</script>')
  assert.deepEqual([status, headers['x-content-type-options']], [404, 'nosniff'])
  assert.match(headers['content-type'], /^application\/json/)
})

test("a name is looked for in the service's packages, among the bundled ones, and last in its folder", async () => {
  assert.equal(await evaluate(`require('joi').version`), '14.3.1')
  const files = {
    'node_modules/joi/index.js': 'exports.version = "own"',
    'semver.js': '',
    'lib/helper.js': 'module.exports = 1',
  }
  assert.deepEqual(
    await evaluate(`[require('joi').version, typeof require('semver').valid, require('lib/helper')]`, files),
    ['own', 'function', 1],
  )
  assert.equal(await evaluate('0', { 'dist/index.js': answering('"lib"') }, { lib: 'dist' }), 'lib')
})

test("joi's types work when taken off it, and a GraphQL input type may have resolvers", async () => {
  const detached = `(({ object, string }) => object({ a: string() }).validate({ a: 1 }).error.name)(require('joi'))`
  assert.equal(await evaluate(detached), 'ValidationError')
  const input = `((gql) => Object.keys(new gql.GraphQLInputObjectType({
    name: 'Input', fields: () => ({ id: { type: gql.GraphQLID, resolve() {} } }),
  }).getFields()))(require('graphql-sync'))`
  assert.deepEqual(await evaluate(input), ['id'])
})

test('the aql tag is a global, and extendible is bundled', async () => {
  assert.deepEqual(await evaluate("[aql`RETURN ${1}`.query, typeof require('extendible')]"), [
    'RETURN @value0',
    'function',
  ])
})

test('joi also takes what its versions in earlier 3.x releases took', async () => {
  const checks = `((joi) => [
    joi.date().format('DD-MM-YYYY').validate('13-02-2020').value.getMonth(),
    joi.date().format('DD-MM-YYYY').raw().validate('01-02-2020').value,
    joi.date().format('DD-MM-YYYY').validate('2020-02-13').error.name,
    joi.date().validate('2020-02-13').value,
    joi.array(joi.string()).validate([1]).error,
    JSON.parse(JSON.stringify(joi.string().required()))._type,
  ])(require('joi'))`
  assert.deepEqual(await evaluate(checks), [
    1,
    '01-02-2020',
    'ValidationError',
    '2020-02-13T00:00:00.000Z',
    null,
    'string',
  ])
})

test('an example may be left out', async () => {
  assert.deepEqual(await evaluate(`[db._apps.firstExample().mount[0], db._apps.byExample().hasNext()]`), [
    '/',
    true,
  ])
})

test("fs is ArangoDB's in the service's own files, and Node's elsewhere", async () => {
  const files = { 'node_modules/a/index.js': `module.exports = typeof require('fs').isFile` }
  assert.deepEqual(
    await evaluate(`[typeof require('fs').isFile, typeof require('node:fs').isFile, require('a')]`, files),
    ['function', 'undefined', 'undefined'],
  )
})

test("one service's changes to modules stay with it", async () => {
  const names = `['lodash', 'joi', '@arangodb', '@arangodb/foxx/router', '@arangodb/crypto', 'path']`
  for (let thread = 0; thread < 2; thread++)
    await evaluate(`${names}.map((name) => (require(name).marked = true))`)
  assert.deepEqual(await evaluate(`${names}.filter((name) => require(name).marked)`), [])
})

test('TypeScript, ES modules and packages that have only those run without a build', async () => {
  await install(request, '/modern', {
    'manifest.json': { main: 'index.ts' },
    'index.ts': `import createRouter from '@arangodb/foxx/router'
      import { context } from '@arangodb/locals'
      import shout, { type Loud } from 'shout'
      import { Colour, fail } from './lib.js'
      const { late } = await import('./late.mjs')
      const router = createRouter()
      context.use(router)
      router.get('/', (req, res) => res.json([shout('a') as Loud, Colour.Red, late, import.meta.url.endsWith('index.ts')]))
      router.get('/fail', fail)`,
    'lib.ts':
      'export enum Colour { Red = "red" }\ninterface Unused {\n  a: 1\n}\nexport function fail(): never { throw new Error("here") }',
    'late.mjs': 'export const late = 1',
    'node_modules/shout/package.json': { type: 'module', exports: { import: './esm/index.js' } },
    'node_modules/shout/esm/index.js':
      'import { format } from "node:util"\nexport default (text) => format("%s!", text)',
  })
  assert.deepEqual(await get('/modern'), ['a!', 'red', 1, true])
  await get('/modern/fail')
  assert.match((await get(foxxPath('/logs', '/modern')))[0].message, /here\n.*lib\.ts:5:/)
  const { body } = await tryInstall(request, '/mistyped', {
    'manifest.json': { main: 'a.ts' },
    'a.ts': '\nconst a: = 1',
  })
  assert.deepEqual([body.errorNum, /a\.ts:2/.test(body.errorMessage)], [3101, true])
})

test('ES modules may import each other in a cycle, and re-export a CommonJS module', async () => {
  const files = {
    'a.mjs': `import { early } from './b.mjs'\nexport function one() { return 1 }\nexport const seen = early\nexport { default as path } from 'node:path'`,
    'b.mjs': `import { one } from './a.mjs'\nexport const early = one()`,
  }
  assert.deepEqual(await evaluate(`[require('./a.mjs').seen, require('./a.mjs').path.sep]`, files), [1, '/'])
})

test("a service's timers stop when it is removed", async () => {
  await request('POST', '/_api/collection', { name: 'ticks' })
  const count = async () => (await get('/_api/collection/ticks/count')).count
  await install(request, '/ticking', {
    'index.js': withRouter(`setInterval(() => db.ticks.save({}), 5)
      require('node:timers').setInterval(() => db.ticks.save({}), 5)
      const promises = require('node:timers/promises')
      void (async () => { for (;;) db.ticks.save(await promises.setTimeout(5, {})) })()
      void (async () => { for await (const tick of promises.setInterval(5, {})) db.ticks.save(tick) })()
      setTimeout(() => { throw new Error('in a timer') })`),
  })
  await eventually(async () => (await count()) > 2)
  const newestEntry = async () => (await get(foxxPath('/logs', '/ticking')))[0]
  await eventually(newestEntry)
  assert.match((await newestEntry()).message, /in a timer/)
  await request('DELETE', foxxPath('/service', '/ticking'))
  await eventually(async () => {
    const before = await count()
    await delay(100)
    return before === (await count())
  })
})

test('the console keeps a bounded log for each service, which a rollback does not undo', async () => {
  await install(request, '/chatty', {
    'index.js': withRouter(`
      router.post((req, res) => {
        console.debug('a %d', 1)
        console.custom('AUDIT', 5)('Audited')
        console.assert(false, 'not thrown')
        console.setTracing(true)
        try { db._executeTransaction({ collections: {}, action() { console.warn('undone'); throw 1 } }) } catch {}
        console.setTracing(false)
        console.setLogLevel('ERROR')
        console.info('dropped')
        res.json([console.logs.list({ minLevel: 'AUDIT' }), console.logs.searchByFileName('index.js')].map(([entry]) => entry.message))
      })
      router.post('/flood', () => { for (let n = 0; n < 300; n++) console.error(n, 'x'.repeat(10000)) })`),
  })
  const logs = (query) => get(foxxPath('/logs', '/chatty', query))
  assert.deepEqual((await request('POST', '/chatty')).body, ['Audited', 'undone'])
  assert.deepEqual(
    (await logs({ sort: 'asc' })).map(({ level }) => level),
    ['DEBUG', 'AUDIT', 'ERROR', 'WARN'],
  )
  assert.deepEqual(
    (await logs({ search: 'A 1' })).map(({ message }) => message),
    ['a 1'],
  )
  assert.equal((await logs({ minLevel: 'error' })).length, 2)
  await request('POST', '/chatty/flood')
  const kept = await logs()
  assert.match(kept[0].message, /^299 /)
  assert.ok(kept.length < 120)
})

test('the manager installs, configures and removes services from inside one', async () => {
  const child = {
    'child/manifest.json': {
      main: 'index.js',
      configuration: { n: { type: 'int' } },
      scripts: { n: 'index.js' },
    },
    'child/index.js': 'module.exports = module.context.configuration.n',
  }
  const steps = `((manager) => [
    manager.install(module.context.fileName('child'), '/child', { configuration: { n: 1 } }).mount,
    manager.requireService('/child'),
    manager.setConfiguration('/child', { configuration: { n: 2 } }),
    manager.runScript('n', '/child'),
    manager.uninstall('/child').mount,
    manager.mountPoints().includes('/child'),
  ])(require('@arangodb/foxx/manager'))`
  assert.deepEqual(await evaluate(steps, child), ['/child', 1, null, 2, '/child', false])
})

test(
  "a service of _system finds the server's statistics, and the bounds of their buckets",
  { skip: BESIDE_ARANGODB && "the collection is ArangoDB's own" },
  async () => {
    await install(request, '/monitor', {
      'index.js': answering(`db._statisticsRaw.toArray().map(({ client }) =>
      client.totalTime.counts.length - require('internal').requestTimeDistribution.length)[0] ?? 0`),
    })
    assert.equal(await eventually(() => get('/monitor')), 1)
  },
)
