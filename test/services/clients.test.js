import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { connect } from 'node:net'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { after, test } from 'node:test'
import { promisify } from 'node:util'
import { aql, Database } from 'arangojs'
import { basicAuthorization } from '#dist/http/basic-credentials.js'
import { ROOT_PASSWORD, runCommand, startServer } from '#support/server.js'
import { folderOf, foxxPath, withRouter } from '#support/services.js'
import { tempFolder } from '#support/temp-folder.js'

const { url, request, close } = await startServer()
after(close)

const reynard = (...args) =>
  runCommand(args, { env: { REYNARD_SERVER: url, REYNARD_PASSWORD: ROOT_PASSWORD } })

test('foxx-cli installs a folder, and arangojs reads what the service wrote', async (t) => {
  const folder = folderOf({
    'manifest.json': { main: 'index.js', scripts: { setup: 'setup.js' } },
    'setup.js': `require('@arangodb').db._create('visits')`,
    'index.js': withRouter(
      `router.post('/:name', (req, res) => res.json(db.visits.save({ name: req.pathParams.name })))`,
    ),
    password: ROOT_PASSWORD,
  })
  const foxx = createRequire(import.meta.url).resolve('foxx-cli/bin/foxx')
  const args = [
    'install',
    '/visits',
    folder,
    '--server',
    url,
    '--username',
    'root',
    '--password-file',
    join(folder, 'password'),
  ]
  await promisify(execFile)(process.execPath, [foxx, ...args], {
    env: { FOXXRC_PATH: join(tempFolder(), 'rc') },
  })
  await request('POST', '/visits/ada')

  const db = new Database({ url, auth: { username: 'root', password: ROOT_PASSWORD } })
  t.after(() => db.close())
  assert.deepEqual(await (await db.query(aql`FOR visit IN visits RETURN visit.name`)).all(), ['ada'])
})

test('init writes a service that installs and passes its own tests, and overwrites nothing', async () => {
  const folder = join(tempFolder(), 'library')
  assert.equal((await reynard('init', folder, '--collection', 'books')).code, 0)
  assert.match((await reynard('init', folder)).stderr, /exists already/)
  assert.equal((await reynard('install', '/library', folder)).code, 0)
  assert.equal((await request('POST', '/library/books', { name: 'Emma' })).status, 201)
  const { code, stdout } = await reynard('test', '/library')
  assert.match(stdout, /✓ creates one[^]*6 passing, 0 failing/)
  assert.equal(code, 0)
})

test('the commands take a service through its life', async () => {
  const folder = folderOf({
    'manifest.json': {
      name: 'shop',
      configuration: { size: { type: 'int' }, key: { type: 'password' } },
      dependencies: { others: { multiple: true, required: false } },
      scripts: { say: 'say.js' },
      tests: 'test.js',
    },
    'say.js': `console.warn('said\\x1b[2J'); module.exports = [module.context.argv[0], module.context.configuration.size]`,
    'test.js': `it('fails\x7f', () => { throw new Error() })`,
  })
  assert.match(
    (await reynard('install', '/shop', folder, '--config', 'key=a=b')).stderr,
    /reynard config \/shop size=/,
  )
  const refused = await reynard('config', '/shop', 'size=big')
  assert.deepEqual([refused.code, refused.stderr], [1, 'reynard: "size" must be an integer\n'])
  assert.equal((await reynard('config', '/shop', 'size=5')).stdout, 'size  5\nkey   (hidden)\n')
  assert.equal((await reynard('deps', '/shop', 'others=/a,/b', '--json')).stdout, '{"others":["/a","/b"]}\n')
  await reynard('upgrade', '/shop', folder, '--development')
  assert.equal((await reynard('run', '/shop', 'say', '{"a":1}')).stdout, '[{"a":1},5]\n')
  assert.match((await reynard('logs', '/shop')).stdout, /Z WARN said\\x1b\[2J\n$/)
  assert.match((await reynard('list')).stdout, /^\/shop +shop +- +development$/m)
  assert.equal((await reynard('test', '/shop', '--reporter', 'tap')).code, 1)
  const events = (await reynard('test', '/shop', '--reporter', 'stream')).stdout.trimEnd().split('\n')
  assert.deepEqual(
    events.map((line) => JSON.parse(line)[0]),
    ['start', 'fail', 'end'],
  )
  assert.equal(JSON.parse((await reynard('test', '/shop', '--json')).stdout).failures[0].title, 'fails\x7f')
  assert.equal((await reynard('uninstall', '/shop')).code, 0)
  const missing = await reynard('production', '/shop')
  assert.deepEqual([missing.code, missing.stderr], [1, 'reynard: no service is installed at /shop\n'])
})

test('.foxxignore is read as foxx-cli reads it, and only for an upload', async () => {
  const paths = [
    'docs/a.md',
    'docs/keep.md',
    'lib/docs.js',
    'lib/top.txt',
    'node_modules/a/index.js',
    'top.txt',
  ]
  const folder = folderOf({
    ...Object.fromEntries(paths.map((path) => [path, ''])),
    '.foxxignore': '!keep.md\r\ndocs/\r\n/top.txt\r\nnode_modules\r\n',
    'manifest.json': {},
  })
  const missingAt = async (mount) => {
    const { body } = await request('GET', foxxPath('/service', mount))
    return paths.filter((path) => !existsSync(join(body.path, path)))
  }
  await reynard('install', '/uploaded', folder)
  assert.deepEqual(await missingAt('/uploaded'), ['docs/a.md', 'top.txt'])
  await request('POST', foxxPath('', '/read'), { source: folder })
  assert.deepEqual(await missingAt('/read'), [])
})

test('a grant that is sent right behind its new user does not overtake it', async () => {
  const { port, hostname } = new URL(url)
  const socket = connect(port, hostname)
  const message = (start, body, connection) =>
    `${start} HTTP/1.1\r\nhost: ${hostname}\r\nauthorization: ${basicAuthorization('root', ROOT_PASSWORD)}\r\n` +
    `connection: ${connection}\r\ncontent-length: ${body.length}\r\n\r\n${body}`
  socket.write(message('POST /_api/user', '{"user":"hasty","passwd":"pw"}', 'keep-alive'))
  socket.write(message('PUT /_api/user/hasty/database/_system', '{"grant":"rw"}', 'close'))
  assert.deepEqual((await text(socket)).match(/HTTP\/1.1 \d+/g), ['HTTP/1.1 201', 'HTTP/1.1 200'])
})
