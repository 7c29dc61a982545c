import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { after, describe, test } from 'node:test'
import { createArangodbShare, openArangodb } from '#dist/remote/index.js'
import { REAL_ARANGODB, startArangodb } from '#support/arangodb.js'
import { startProxy } from '#support/arangodb4-proxy.js'
import { makeCertificate, NEEDS_OPENSSL } from '#support/certificate.js'
import { eventually } from '#support/eventually.js'
import { requester, runCommand, startServer } from '#support/server.js'
import { install, withRouter, zipOf } from '#support/services.js'

const arangodb = await startArangodb()
const nodes = []
after(async () => {
  await Promise.all(nodes.map((node) => node.close()))
  await arangodb.request('DELETE', '/_api/user/clerk')
  await arangodb.request('DELETE', `/_api/database/${DATABASE}`)
  await arangodb.close()
})

const DATABASE = 'reynard_beside'
const HERE = { database: DATABASE }

/** A request function whose paths lead into the test's database. */
const inDatabase = (request) => (method, path, body, options) =>
  request(method, path.startsWith('/_db/') ? path : `/_db/${DATABASE}${path}`, body, {
    auth: arangodb.root,
    ...options,
  })

async function startNode() {
  const node = await startServer({
    workers: 1,
    maxWorkers: 2,
    rootPassword: undefined,
    arangodb: { url: arangodb.url, timeout: 60 },
  })
  nodes.push(node)
  return { ...node, request: inDatabase(node.request) }
}

const direct = inDatabase(arangodb.request)
const rowsIn = async (query) => (await direct('POST', '/_api/cursor', { query })).body.result

await arangodb.request('POST', '/_api/database', { name: DATABASE })
// As ArangoDB 3.12 leaves a service behind.
const bundle = zipOf({
  'manifest.json': { main: 'index.js', configuration: { greeting: { type: 'string' } } },
  'index.js': withRouter("router.get('/', (req, res) => res.json(module.context.configuration.greeting))"),
})
for (const [name, document] of Object.entries({
  _appbundles: { _key: 'abc', _attachment: bundle.toString('base64') },
  _apps: { mount: '/old', checksum: 'abc', options: { configuration: { greeting: 'hello' } } },
})) {
  await direct('POST', '/_api/collection', { name, isSystem: true })
  await direct('POST', `/_api/document/${name}`, document)
}

const { request, url } = await startNode()

const SERVICE = {
  'manifest.json': { main: 'index.js', scripts: { setup: 'setup.js', note: 'note.js' } },
  'setup.js': `const { db } = require('@arangodb')
    db._create('accounts', { minReplicationFactor: 1 }).ensureUniqueConstraint('owner')
    db.accounts.ensureGeoIndex('lat', 'lon')
    db._createEdgeCollection('match')`,
  'note.js': "require('@arangodb').db.accounts.save({ _key: 'job', owner: module.context.argv[0] })",
  'index.js': withRouter(`router.post('/run', (req, res) => {
    try { res.json({ value: eval(req.body.toString()) }) }
    catch (error) { if (error.code === 503) throw error; res.json({ errorNum: error.errorNum, message: error.message }) }
  })`),
}

const run = async (code, options) => (await request('POST', '/bank/run', code, options)).body
const valueOf = async (code) => {
  const { value, message } = await run(code)
  assert.equal(message, undefined)
  return value
}

describe('services', () => {
  test('one that the database holds runs with its configuration', async () => {
    assert.equal((await request('GET', '/old')).body, 'hello')
  })

  test("a new one is kept in Reynard's own collections, and reaches other nodes", async () => {
    const other = await startNode()
    assert.equal((await other.request('POST', '/bank/run', '1')).status, 404)
    await install(request, '/bank', SERVICE, HERE)
    assert.deepEqual(await rowsIn('FOR s IN _apps RETURN s.mount'), ['/old'])
    assert.deepEqual(await rowsIn('FOR s IN _reynard_apps SORT s.mount RETURN s.mount'), ['/bank', '/old'])
    await eventually(async () => (await other.request('POST', '/bank/run', '1')).status === 200)
  })

  test('the database API works with what version 4 has', async () => {
    await valueOf(
      `db.accounts.save([{ _key: 'a', owner: 'ada', lat: 1, lon: 1 }, { _key: 'b', owner: 'bob', lat: 5, lon: 5 }])`,
    )
    assert.equal(
      await valueOf(
        "db.accounts.save({ _key: 'a', owner: 'ada', lat: 2, lon: 2 }, { overwrite: true })._key",
      ),
      'a',
    )
    assert.equal(await valueOf("db.accounts.firstExample({ owner: 'bob' })._key"), 'b')
    assert.equal(await valueOf("db.accounts.updateByExample({ owner: 'bob' }, { sum: 5 })"), 1)
    assert.equal(await valueOf("db.accounts.near(4, 4).limit(1).distance('m').next()._key"), 'b')
    assert.equal(
      await valueOf("db.match.save('accounts/a', 'accounts/b', {}); db.match.inEdges('accounts/b').length"),
      1,
    )
    assert.deepEqual(
      await valueOf(
        'db._query(\'FOR v IN OUTBOUND "accounts/a" match OPTIONS { bfs: true } RETURN v.sum + "1"\').toArray()',
      ),
      [6],
    )
    assert.equal(await valueOf("db._query('FOR n IN 1..25000 RETURN n').toArray().length"), 25000)
    assert.deepEqual(await valueOf('[db._path(), db.accounts.status()]'), ['none', 3])
    assert.equal((await run("db.accounts.save({ owner: 'ada' })")).errorNum, 1210)
  })

  test('a JavaScript transaction commits or rolls back whole', async () => {
    const transfer = (end) => `db._executeTransaction({ collections: { write: 'accounts' }, action() {
      db.accounts.update('a', { sum: 1 })
      db._query('UPDATE "b" WITH { sum: 4 } IN accounts')
      ${end}
    } })`
    assert.equal((await run(transfer("throw new Error('no')"))).message, 'no')
    assert.deepEqual(await rowsIn('FOR a IN accounts SORT a._key RETURN a.sum'), [null, 5])
    assert.equal(await valueOf(transfer("return db.accounts.document('b').sum")), 4)
    assert.deepEqual(await rowsIn('FOR a IN accounts SORT a._key RETURN a.sum'), [1, 4])
  })

  test('a queued job runs', async () => {
    await valueOf(
      "require('@arangodb/foxx/queues').create('q').push({ mount: '/bank', name: 'note' }, 'eve')",
    )
    await eventually(async () => (await rowsIn("FOR j IN _reynard_jobs RETURN j.status == 'complete'"))[0])
    assert.deepEqual(await rowsIn("RETURN DOCUMENT('accounts/job').owner"), ['eve'])
  })

  test('what cannot work says why', async () => {
    for (const code of [
      "require('@arangodb/aql/functions').register('a::b', () => 1)",
      "db.accounts.ensureFulltextIndex('owner')",
      "db._query('RETURN a::b()')",
    ]) {
      const { errorNum, message } = await run(code)
      assert.equal(errorNum, 9)
      assert.match(message, /ArangoDB 4/)
    }
  })

  test('long integers and odd keys pass through the HTTP API', async () => {
    await request(
      'POST',
      '/_api/document/match',
      '{"_key":"a%2F:+","_from":"x/y","_to":"x/z","n":9007199254740993,"error":true}',
    )
    for (const path of [
      `/_api/document/match/${encodeURIComponent('a%2F:+')}`,
      '/_api/edges/match?vertex=x/y',
    ]) {
      assert.match((await request('GET', path)).text, /"n":9007199254740993/)
    }
  })
})

describe('credentials', () => {
  const CLERK = { auth: ['clerk', 'pen'] }

  test('ArangoDB checks the password and the rights', async () => {
    await request('POST', '/_api/user', { user: 'clerk', passwd: 'pen' })
    await request('PUT', `/_api/user/clerk/database/${DATABASE}`, { grant: 'ro' })
    await request('PUT', `/_api/user/clerk/database/${DATABASE}/match`, { grant: 'none' })
    assert.equal(
      (await request('GET', '/_api/collection', undefined, { auth: ['clerk', 'ink'] })).status,
      401,
    )
    assert.equal((await request('GET', '/_db/_system/_api/collection', undefined, CLERK)).status, 401)
    assert.equal((await request('GET', '/_api/document/accounts/a', undefined, CLERK)).status, 200)
    assert.equal((await request('POST', '/_api/document/accounts', {}, CLERK)).status, 403)
    const hidden = { query: "RETURN DOCUMENT(CONCAT('mat', 'ch/a%2F:+'))" }
    assert.equal((await request('POST', '/_api/cursor', hidden, CLERK)).status, 403)
  })

  test("Reynard's credentials stand in for a user who has not logged in only if they open nothing more", async (t) => {
    await direct('POST', '/_db/_system/_api/user', { user: 'deputy' })
    t.after(() => direct('DELETE', '/_db/_system/_api/user/deputy'))
    const grant = (where, level) =>
      direct('PUT', `/_db/_system/_api/user/deputy/database/${where}`, { grant: level })
    const count = () =>
      openArangodb(createArangodbShare({ url: arangodb.url }), 0, () => {})
        .as('deputy')
        .database(DATABASE)
        .collection('accounts')
        .count()
    await grant(DATABASE, 'rw')
    await grant(`${DATABASE}/*`, 'rw')
    assert.throws(count, /cannot write to '_system'/)
    await grant('_system', 'rw')
    assert.equal(count(), (await rowsIn('RETURN COUNT(accounts)'))[0])
    for (const closed of [`${DATABASE}/match`, `${DATABASE}/*`, DATABASE]) {
      await grant(closed, 'ro')
      assert.throws(count, { errorNum: 11 }, closed)
      await grant(closed, 'rw')
    }
  })

  test('its tokens are accepted, and no others', async () => {
    const { jwt } = (await requester(url)('POST', '/_open/auth', { username: 'clerk', password: 'pen' })).body
    const statusWith = async (token) =>
      (
        await request('GET', '/_api/document/accounts/a', undefined, {
          auth: null,
          headers: { authorization: `bearer ${token}` },
        })
      ).status
    assert.equal(await statusWith(jwt), 200)
    const [header, , signature] = jwt.split('.')
    for (const claims of [{ preferred_username: 'root' }, { server_id: 'x' }]) {
      const payload = Buffer.from(JSON.stringify({ iss: 'arangodb', ...claims })).toString('base64url')
      assert.equal(await statusWith([header, payload, signature].join('.')), 401)
    }
  })

  test('a start with a wrong password fails, and shows none', async () => {
    const address = new URL(arangodb.url)
    address.password = 'wrong-secret'
    for (const given of [address.href, address.href.replace('wrong-secret', 'wrong-secret/#')]) {
      const { code, stdout, stderr } = await runCommand([
        'serve',
        '--port',
        '0',
        '--arangodb-timeout',
        '60',
        '--arangodb',
        given,
      ])
      assert.equal(code, 1)
      assert.match(stderr, /does not let Reynard's user|percent-encoded/)
      assert.doesNotMatch(stdout + stderr, /wrong-secret/)
    }
  })
})

describe('faults', { skip: REAL_ARANGODB && 'they are made by the proxy' }, () => {
  const { proxy } = arangodb
  const readiness = async () =>
    (await request('GET', '/_admin/server/availability', undefined, { auth: null })).status
  const count = () => request('POST', '/bank/run', 'db.accounts.count()', { auth: null })

  test('an outage gives 503 and ends by itself', async () => {
    await proxy.setMode('down')
    const { status, text } = await count()
    assert.deepEqual([status, await readiness()], [503, 503])
    assert.doesNotMatch(text, /127\.0\.0\.1/)
    await proxy.setMode('up')
    await eventually(async () => (await readiness()) === 200 && (await count()).status === 200)
  })

  test('a write whose answer is lost is not repeated', async () => {
    await eventually(async () =>
      (await Promise.all([count(), count(), count()])).every(({ status }) => status === 200),
    )
    await proxy.setMode('losing-writes')
    let answer
    await eventually(
      async () =>
        (answer = await request('POST', '/_api/document/match', { _from: 'a/b', _to: 'a/lost' })).body
          .errorNum === 2003,
    )
    await proxy.setMode('up')
    assert.equal(answer.status, 503)
    assert.match(answer.body.errorMessage, /may or may not/)
    assert.deepEqual(await rowsIn("FOR e IN match FILTER e._to == 'a/lost' RETURN 1"), [1])
  })

  /** A worker's view of the database, and what it would log. */
  function open(options) {
    const logged = []
    const share = createArangodbShare({ password: arangodb.root[1], ...options })
    const backend = openArangodb(share, 0, (message) => logged.push(message))
    const ask = (query) => {
      try {
        return backend.database(DATABASE).queries.run({ query }).take(1)[0]
      } catch (error) {
        return error.code
      }
    }
    return { ask, logged }
  }

  test('a slow query is waited for, a silent coordinator is left, and two are given up', async (t) => {
    const second = await startProxy(arangodb.origin)
    t.after(second.close)
    const cluster = { url: `${arangodb.url},${second.url}`, timeout: 1 }
    const { ask } = open(cluster)
    await eventually(() => ask('RETURN [SLEEP(2)]')[0] === null)
    await proxy.setMode('silent')
    await eventually(() => ask('RETURN 1') === 1)
    await second.setMode('silent')
    // A new one, whose log cannot hold the broken sockets of the change of mode.
    const { ask: askAnew, logged } = open(cluster)
    assert.equal(askAnew('RETURN 1'), 503)
    await proxy.setMode('up')
    assert.match(logged.join(), /stopped answering/)
    assert.ok(!logged.join().includes(arangodb.root[1]))
  })

  test('TLS needs a certificate that is trusted', async (t) => {
    const files = makeCertificate()
    if (!files) return t.skip(NEEDS_OPENSSL)
    const [key, cert] = [files.key, files.cert].map((file) => readFileSync(file, 'utf8'))
    const secure = await startProxy(arangodb.origin, { tls: { key, cert } })
    t.after(secure.close)
    const doubting = open({ url: secure.url, timeout: 60 })
    assert.equal(doubting.ask('RETURN 1'), 503)
    assert.match(doubting.logged.join(), /self-signed/)
    assert.equal(open({ url: secure.url, timeout: 60, ca: cert }).ask('RETURN 1'), 1)
  })
})
