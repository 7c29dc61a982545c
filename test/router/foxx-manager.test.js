import assert from 'node:assert/strict'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { dirname, join } from 'node:path'
import { test } from 'node:test'
import { useServices } from '#support/inline-services.js'
import { ROOT_PASSWORD, runCommand } from '#support/server.js'
import { folderOf, zipOf } from '#support/services.js'
import { tempFolder } from '#support/temp-folder.js'

const services = useServices()

const attempt = (...args) =>
  runCommand([
    'foxx-manager',
    ...args,
    '--server.endpoint',
    services.url.replace('http', 'tcp'),
    '--server.password',
    ROOT_PASSWORD,
  ])

async function manager(...args) {
  const { code, stdout, stderr } = await attempt(...args)
  assert.equal(code, 0, stderr)
  return stdout
}

const greeter = (version) => ({
  'manifest.json': {
    name: 'greeter',
    version,
    main: 'index.js',
    configuration: { word: { default: 'Hello' } },
  },
  'index.js': `const router = require('@arangodb/foxx/router')(); module.context.use(router)
    router.get((req, res) => res.json(module.context.configuration.word + ' ${version}'))`,
})

const greeting = async (mount) => (await services.request('GET', mount)).body

test('EMPTY generates routes and tests for each collection', async () => {
  await manager('install', 'EMPTY', '/shop', '{"name":"My shop","collectionNames":["orders","Customers"]}')
  assert.equal((await services.request('POST', '/shop/Customers', { name: 'Ada' })).status, 201)
  assert.match(await manager('tests', '/shop', '{"reporter":"tap"}'), /^ok 12 /m)
  await manager('uninstall', '/shop', 'teardown=false')
  assert.equal((await services.request('GET', '/_api/collection/shop_Customers/count')).body.count, 1)
})

test('a folder of services is a store', async () => {
  const store = tempFolder()
  for (const version of ['1.2.0', '1.10.0']) folderOf(greeter(version), join(store, version))
  await manager('install', 'greeter:1.2.0', '/local', 'word=Hi', 'development=true', '--store', store)
  assert.equal(await greeting('/local'), 'Hi 1.2.0')
  assert.match(await manager('listDevelopment'), /\/local +greeter +1\.2\.0/)
  await manager('update', 'greeter', '/local', '--store', store)
  await manager('configure', '/local', '{"word":"Hey"}')
  assert.equal(await greeting('/local'), 'Hey 1.10.0')
  assert.match(
    (await attempt('install', 'greter', '/x', '--store', store)).stderr,
    /has no greter; it has greeter/,
  )
})

test('the other verbs reach their commands', async () => {
  const { 'manifest.json': manifest, ...files } = greeter('3.0.0')
  const scripts = { setup: 'echo.js', teardown: 'echo.js', echo: 'echo.js' }
  const folder = folderOf(
    {
      ...files,
      'manifest.json': { ...manifest, scripts, dependencies: { peer: { required: false } } },
      'echo.js': 'module.exports = ["ran", ...module.context.argv]',
    },
    join(tempFolder(), 'greeter'),
  )
  const store = ['--store', dirname(folder)]
  const steps = [
    [['install', folder, '/all'], /\/all/],
    [['replace', folder, '/all', 'word=Yo'], /Replaced/],
    [['upgrade', folder, '/all'], /\/all/],
    [['configuration', '/all'], /word +Yo/],
    [['set-dependencies', '/all', 'peer=/other'], /peer +\/other/],
    [['dependencies', '/all'], /peer +\/other/],
    [['scripts', '/all'], /^echo/m],
    [['run', '/all', 'echo', '7'], /"ran",7/],
    [['setup', '/all'], /ran/],
    [['teardown', '/all'], /ran/],
    [['development', '/all'], /development/],
    [['production', '/all'], /production/],
    [['installed'], /\/all +greeter/],
    [['available', ...store], /greeter +3\.0\.0/],
    [['info', 'greeter', ...store], /greeter +3\.0\.0/],
    [['help'], /uninstall MOUNT/],
  ]
  for (const [args, expected] of steps) {
    const { code, stdout, stderr } = await attempt(...args)
    assert.equal(code, 0, stderr)
    assert.match(stdout + stderr, expected)
  }
})

test('an index at a URL is a store', async (t) => {
  const index = [{ name: 'greeter', version: '2.0.0', description: 'Says hello', source: 'greeter.zip' }]
  const files = { '/store/index.json': JSON.stringify(index), '/store/greeter.zip': zipOf(greeter('2.0.0')) }
  const host = createServer((req, res) => res.end(files[req.url])).listen(0, '127.0.0.1')
  await once(host, 'listening')
  t.after(() => host.close())
  const store = `http://127.0.0.1:${host.address().port}/store`
  assert.match(await manager('search', 'HELLO', '--store', store), /greeter +2\.0\.0 +Says hello/)
  await manager('install', 'greeter', '/remote', '--store', store)
  assert.equal(await greeting('/remote'), 'Hello 2.0.0')
})
