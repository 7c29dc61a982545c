import assert from 'node:assert/strict'
import { after, describe, test } from 'node:test'
import { deflateSync, gunzipSync, gzipSync } from 'node:zlib'
import { Database } from 'arangojs'
import { basicAuthorization } from '#dist/http/basic-credentials.js'
import { eventually } from '#support/eventually.js'
import { sendRaw } from '#support/raw-http.js'
import { bearer, ROOT_PASSWORD, startServer } from '#support/server.js'

const TRUSTED = 'https://app.example'
const { url, request, close } = await startServer({
  trustedOrigins: [TRUSTED],
  compressResponseThreshold: 2000,
})
const db = new Database({ url, auth: { username: 'root', password: ROOT_PASSWORD } })
const authorization = basicAuthorization('root', ROOT_PASSWORD)
after(() => (db.close(), close()))

test('the server describes itself as drivers expect', async () => {
  const version = await db.version(true)
  assert.equal(version.server, 'arango')
  assert.match(version.version, /^3\.12\./)
  assert.equal(version.details['node-version'], process.versions.node)
  assert.equal((await db.engine()).name, 'rocksdb')
  assert.equal((await db.status()).serverInfo.role, 'SINGLE')
  assert.ok(Math.abs((await db.time()) - Date.now()) < 60_000)
  assert.deepEqual((await request('GET', '/_api/endpoint')).body, [{ endpoint: url }])
  assert.equal((await request('PUT', '/_admin/server/mode', { mode: 'other' })).status, 400)
})

test('readiness needs no credentials', async () => {
  const { status, body } = await request('GET', '/_admin/server/availability', undefined, { auth: null })
  assert.deepEqual([status, body.mode], [200, 'default'])
})

test('echo gives the request back', async () => {
  const { body } = await request('POST', '/_admin/echo/a%20b?x=1&__proto__=2', 'hi', {
    headers: { cookie: 'k=v' },
  })
  assert.deepEqual(
    [body.user, body.requestBody, body.suffix, body.rawSuffix, body.cookies, Object.entries(body.parameters)],
    [
      'root',
      'hi',
      ['a b'],
      ['a%20b'],
      { k: 'v' },
      [
        ['x', '1'],
        ['__proto__', '2'],
      ],
    ],
  )
})

describe('users', () => {
  test('set the results cache only with write access to their database', async () => {
    await db.createDatabase('cached', { users: [{ username: 'kim', passwd: 'one' }] })
    const configure = () =>
      request('PUT', '/_db/cached/_api/query-cache/properties', { mode: 'off' }, { auth: ['kim', 'one'] })
    assert.equal((await configure()).status, 200)
    await request('PUT', '/_api/user/kim/database/cached', { grant: 'ro' })
    assert.equal((await configure()).status, 403)
    await db.removeUser('kim')
    await db.dropDatabase('cached')
  })

  test('are created, changed and removed', async () => {
    await db.createUser('ada', { passwd: 'one', extra: { born: 1815 } })
    await assert.rejects(db.createUser('ada', 'two'), { code: 409, errorNum: 1702 })
    await assert.rejects(db.createUser('', 'two'), { code: 400, errorNum: 1700 })
    assert.deepEqual((await db.updateUser('ada', { active: false })).extra, { born: 1815 })
    assert.deepEqual((await db.updateUser('ada', { extra: { died: 1852 } })).extra, {
      born: 1815,
      died: 1852,
    })
    assert.deepEqual((await db.replaceUser('ada', { passwd: 'two' })).extra, {})
    assert.deepEqual(
      (await db.listUsers()).map(({ user }) => user),
      ['ada', 'root'],
    )
    await db.removeUser('ada')
    await assert.rejects(db.getUser('ada'), { code: 404, errorNum: 1703 })
  })

  test('have levels by database and collection, which end with what they name', async () => {
    await db.createUser('bob', 'secret')
    const shop = await db.createDatabase('shop')
    await shop.createCollection('orders')
    const levels = async () => [
      await db.getUserAccessLevel('bob', { database: 'shop' }),
      await db.getUserAccessLevel('bob', { database: 'shop', collection: 'orders' }),
    ]
    assert.deepEqual(await levels(), ['none', 'none'])
    await db.setUserAccessLevel('bob', { database: 'shop' }, 'ro')
    assert.deepEqual(await levels(), ['ro', 'ro'])
    await db.setUserAccessLevel('bob', { database: 'shop', collection: 'orders' }, 'rw')
    assert.deepEqual(await levels(), ['ro', 'rw'])
    assert.deepEqual(await db.getUserDatabases('bob'), { shop: 'ro' })
    assert.equal((await db.getUserDatabases('bob', true)).shop.collections.orders, 'rw')
    await assert.rejects(db.setUserAccessLevel('bob', { database: 'shop' }, 'all'), { code: 400 })

    await db.dropDatabase('shop')
    await db.createDatabase('shop')
    assert.deepEqual(await levels(), ['none', 'none'])
  })

  test('are managed from JavaScript too', async () => {
    const command = `
      const users = require('@arangodb/users')
      users.save('eve', 'secret')
      users.grantDatabase('eve', '_system', 'ro')
      const seen = [users.currentUser(), users.permission('eve', '_system'), users.isValid('eve', 'secret'), users.isValid('eve', '')]
      users.update('eve', undefined, undefined, { seen })`
    await request('POST', '/_api/tasks', { command, offset: 0 })
    const seen = await eventually(async () => (await request('GET', '/_api/user/eve')).body.extra?.seen)
    assert.deepEqual(seen, ['root', 'ro', true, false])
  })
})

test('a login gives a token, and a wrong one says nothing of the cause', async () => {
  const logIn = (username, password) => request('POST', '/_open/auth', { username, password }, { auth: null })
  const { jwt } = (await logIn('root', ROOT_PASSWORD)).body
  assert.equal((await request('GET', '/_admin/echo', undefined, bearer(jwt))).body.user, 'root')
  const [wrong, unknown] = [await logIn('root', 'wrong'), await logIn('nobody', 'wrong')]
  assert.equal(wrong.status, 401)
  assert.deepEqual(unknown.body, wrong.body)
  assert.equal((await logIn('root')).status, 400)
})

test('an access token works as a password until it is removed, with the sessions made from it', async () => {
  const valid_until = Math.floor(Date.now() / 1000) + 3600
  const { id, token } = (await request('POST', '/_api/token/root', { name: 'ci', valid_until })).body
  const { jwt } = (await request('POST', '/_open/auth', { password: token }, { auth: null })).body
  const statuses = async () => [
    (await request('GET', '/_api/version', undefined, { auth: ['', token] })).status,
    (await request('GET', '/_api/version', undefined, bearer(jwt))).status,
  ]
  assert.deepEqual(await statuses(), [200, 200])
  assert.equal((await request('POST', '/_api/token/root', { name: 'ci', valid_until })).status, 409)
  const endless = (await request('POST', '/_api/token/root', { name: 'endless' })).body
  assert.equal(
    (await request('GET', '/_api/version', undefined, { auth: ['root', endless.token] })).status,
    200,
  )
  assert.ok(!(await request('GET', '/_api/token/root')).text.includes(token))
  await request('DELETE', `/_api/token/root/${id}`)
  assert.deepEqual(await statuses(), [401, 401])
})

describe('asynchronous jobs', () => {
  const startJob = async (query) => {
    const { status, headers } = await request(
      'POST',
      '/_api/cursor',
      { query },
      { headers: { 'x-arango-async': 'store' } },
    )
    assert.equal(status, 202)
    return headers['x-arango-async-id']
  }
  const done = (id) => eventually(async () => (await db.listCompletedJobs()).includes(id))

  test('keep their result for one fetch', async () => {
    const id = await startJob('RETURN 6 * 7')
    await done(id)
    const { status, headers, body } = await request('PUT', `/_api/job/${id}`)
    assert.deepEqual([status, headers['x-arango-async-id'], body.result], [201, id, [42]])
    assert.equal((await request('PUT', `/_api/job/${id}`)).status, 404)
  })

  test('can be canceled', async () => {
    const id = await startJob('RETURN SLEEP(600)')
    assert.equal((await request('GET', `/_api/job/${id}`)).status, 204)
    assert.equal((await request('GET', '/_api/job/running')).status, 400)
    const headers = { 'x-arango-async': 'true' }
    assert.equal((await request('GET', '/_db/nowhere/_api/collection', undefined, { headers })).status, 404)
    assert.deepEqual(await db.listPendingJobs(), [id])
    await db.job(id).cancel()
    await done(id)
    assert.equal((await request('PUT', `/_api/job/${id}`)).body.errorNum, 21)
  })

  test('are hidden from other users, and need credentials', async () => {
    const id = await startJob('RETURN 1')
    assert.equal(
      (await request('GET', `/_api/job/${id}`, undefined, { auth: ['eve', 'secret'] })).status,
      404,
    )
    const anonymous = { auth: null, headers: { 'x-arango-async': 'store' } }
    assert.equal((await request('GET', '/_api/version', undefined, anonymous)).status, 401)
    await done(id)
    await db.deleteAllJobResults()
    assert.deepEqual(await db.listCompletedJobs(), [])
  })
})

test('the log is filtered by level and text, and its levels can change', async () => {
  const say = (text) =>
    db.executeTransaction({}, `function () { console.debug('${text}'); console.warn('${text}') }`)
  const levelsOf = async (search) =>
    (await request('GET', `/_admin/log?upto=debug&search=${search}`)).body.level
  await say('first message')
  assert.deepEqual(await levelsOf('FIRST message'), [2])
  assert.equal((await db.setLogLevel({ general: 'DEBUG' })).general, 'DEBUG')
  await say('second message')
  assert.deepEqual(await levelsOf('second message'), [4, 2])
  assert.equal((await request('DELETE', '/_admin/log/level')).body.general, 'INFO')
  const { body } = await request('GET', '/_admin/log/entries?level=warning&sort=desc&size=1')
  assert.equal(body.messages[0].message, 'second message')
  assert.equal((await request('GET', '/_admin/log/entries?upto=loud')).status, 400)
})

test('statistics and metrics count the requests', async () => {
  const count = async () => (await request('GET', '/_admin/statistics')).body.http.requestsGet
  assert.equal((await count()) + 1, await count())
  const { figures } = (await request('GET', '/_admin/statistics-description')).body
  assert.ok(figures.some(({ group, identifier }) => group === 'client' && identifier === 'totalTime'))

  await request('GET', '/_admin/license')
  const { text } = await request('GET', '/_admin/metrics/v2')
  const labels = 'database="_system",service="",route="GET /_admin/license"'
  assert.ok(text.includes(`reynard_route_requests_total{${labels},status="200"} 1\n`))
  assert.ok(text.includes(`reynard_route_seconds_bucket{${labels},le="+Inf"} 1\n`))
  for (const line of text.trim().split('\n'))
    assert.match(line, /^(# (HELP|TYPE) \w+ .+|\w+\{.*\} [\d.e+-]+)$/)
})

test('a preflight needs no credentials, and only a trusted origin may send them', async () => {
  const preflight = (origin) =>
    sendRaw(url, '/_api/version', {
      method: 'OPTIONS',
      headers: { origin, 'access-control-request-headers': 'x-a' },
    })
  const { status, headers } = await preflight(TRUSTED)
  assert.equal(status, 200)
  assert.equal(headers['access-control-allow-origin'], TRUSTED)
  assert.equal(headers['access-control-allow-headers'], 'x-a')
  assert.equal(headers['access-control-allow-credentials'], 'true')
  assert.equal(
    (await preflight('https://other.example')).headers['access-control-allow-credentials'],
    'false',
  )
})

test('bodies are inflated, and large responses compressed for those who ask', async () => {
  const query = JSON.stringify({ query: 'RETURN 1..1000' })
  const send = (body, headers) =>
    sendRaw(url, '/_api/cursor', { method: 'POST', body, headers: { authorization, ...headers } })
  const zipped = await send(gzipSync(query), { 'content-encoding': 'gzip', 'accept-encoding': 'gzip' })
  assert.equal(JSON.parse(gunzipSync(zipped.bytes)).result[0].length, 1000)
  const plain = await send(deflateSync(query), {
    'content-encoding': 'deflate',
    'accept-encoding': 'gzip;q=0',
  })
  assert.equal(JSON.parse(plain.bytes).result[0].length, 1000)
  assert.equal((await send(query, { 'content-encoding': 'gzip' })).status, 400)
})

test('a connection is kept alive unless the client closes it', async () => {
  const clientPort = async (connection) =>
    JSON.parse((await sendRaw(url, '/_admin/echo', { headers: { authorization, connection } })).bytes).client
      .port
  assert.equal(await clientPort('keep-alive'), await clientPort('keep-alive'))
  assert.notEqual(await clientPort('close'), await clientPort('close'))
})
