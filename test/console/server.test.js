import assert from 'node:assert/strict'
import { after, test } from 'node:test'
import { serveConsole } from '#dist/server/worker/console-page.js'
import { startServer } from '#support/server.js'
import { tempFolder } from '#support/temp-folder.js'

const { request, close } = await startServer({ authenticateServices: true })
after(close)

const anonymous = (path) => request('GET', path, undefined, { auth: null })
const fileWith = (aql) => ({ routes: [{ method: 'get', path: '/', aql }] })

test('the root of the server or of a database leads to the console', async () => {
  const targetOf = async (path) =>
    new URL((await anonymous(path)).headers.location, `http://proxy/prefix${path}`).href
  assert.equal(await targetOf('/'), 'http://proxy/prefix/_console/')
  assert.equal(await targetOf('/_console'), 'http://proxy/prefix/_console/')
  assert.equal(await targetOf('/_db/a%20b/'), 'http://proxy/prefix/_console/#/a%20b')
})

test('the page needs no login, and runs only its own script', async () => {
  const { text, headers } = await anonymous('/_console/')
  const [, script, nonce] = /<script type="module" src="(.+?)" nonce="(.+?)">/.exec(text)
  assert.match(
    headers['content-security-policy'],
    new RegExp(`^default-src 'none'; script-src 'nonce-${nonce}';.*frame-ancestors 'none'`),
  )
  assert.doesNotMatch((await anonymous('/_console/')).text, new RegExp(nonce))
  assert.match((await anonymous(`/_console/${script}`)).headers['cache-control'], /immutable/)
  assert.equal((await anonymous('/_console/..%2Findex.js')).status, 404)
})

test('a package without the bundle says so', () => {
  const page = { url: '/_console/', segments: ['_console'] }
  assert.throws(() => serveConsole(page, tempFolder()), { code: 503, message: /console is not built/ })
})

test('routes are saved as an upgrade, which a stale revision or a faulty query leaves undone', async () => {
  const routes = '/_api/foxx/routes?mount=/plain'
  assert.equal((await request('POST', routes, { file: fileWith('RETURN 1') })).status, 201)
  const { revision } = (await request('GET', routes)).body
  assert.match(
    (await request('PUT', routes, { file: fileWith('RETURN ('), revision })).body.errorMessage,
    /line 1/,
  )
  assert.deepEqual((await request('GET', '/plain')).body, [1])
  assert.equal((await request('PUT', routes, { file: fileWith('RETURN 2'), revision })).status, 200)
  assert.equal((await request('PUT', routes, { file: fileWith('RETURN 3'), revision })).status, 409)
  assert.equal((await request('PUT', routes, { revision })).status, 400)
  assert.deepEqual((await request('GET', '/plain')).body, [2])
})

test('traffic is counted by method and route', async () => {
  const file = {
    routes: ['get', 'post'].map((method) => ({ method, path: '/:n', aql: 'RETURN @path.n == "1"' })),
  }
  await request('POST', '/_api/foxx/routes?mount=/counted', { file })
  for (const [method, n] of [
    ['GET', 1],
    ['GET', 2],
    ['POST', 1],
  ])
    await request(method, `/counted/${n}`)
  const { routes } = (await request('GET', '/_api/foxx/traffic?mount=/counted')).body
  const total = (slots, figure) => slots.reduce((sum, slot) => sum + slot[figure], 0)
  assert.deepEqual(
    routes.map(({ route, slots }) => [route, total(slots, 'requests'), total(slots, 'clientErrors')]),
    [
      ['GET /:n', 2, 1],
      ['POST /:n', 1, 0],
    ],
  )
})

test('only a failed job can be retried', async () => {
  await request('POST', '/_api/document/_jobs', {
    _key: 'done',
    queue: 'default',
    type: 'any',
    status: 'complete',
  })
  assert.equal((await request('POST', '/_api/foxx/jobs/done/retry')).status, 409)
  assert.equal((await request('POST', '/_api/foxx/jobs/none/retry')).status, 404)
})

test('a user who may only read can neither see nor change routes, traffic and jobs', async () => {
  await request('POST', '/_api/user', { user: 'reader', passwd: 'secret' })
  await request('PUT', '/_api/user/reader/database/_system', { grant: 'ro' })
  for (const [method, path] of [
    ['GET', 'routes'],
    ['POST', 'routes'],
    ['PUT', 'routes'],
    ['GET', 'traffic'],
    ['POST', 'jobs/done/retry'],
  ]) {
    const { status } = await request(method, `/_api/foxx/${path}?mount=/plain`, undefined, {
      auth: ['reader', 'secret'],
    })
    assert.equal(status, 403, `${method} ${path}`)
  }
})
