import assert from 'node:assert/strict'
import { createHmac } from 'node:crypto'
import { once } from 'node:events'
import { cpSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { after, describe, test } from 'node:test'
import { ROUTES } from '#dist/api/routes/index.js'
import { basicAuthorization } from '#dist/http/basic-credentials.js'
import { eventually } from '#support/eventually.js'
import { begun, letGo, PROBE } from '#support/probe.js'
import { sendRaw } from '#support/raw-http.js'
import { bearer, ROOT_PASSWORD, startServer, succeeded } from '#support/server.js'
import { tempFolder } from '#support/temp-folder.js'

const JWT_SECRET = 'shared secret'

// User JavaScript is allowed here, so that the engine's own checks are all that stands in its way.
const app = await startServer({
  workers: 1,
  allowUserJavascript: true,
  jwtSecret: JWT_SECRET,
  logLevel: 'trace',
})
const { url, request, log } = app
after(app.close)

const succeed = (...args) => succeeded(request(...args))

async function addUser(user, grants = {}) {
  const auth = [user, `password of ${user}`]
  await succeed('POST', '/_api/user', { user, passwd: auth[1] })
  for (const [target, grant] of Object.entries(grants))
    await succeed('PUT', `/_api/user/${user}/database/${target}`, { grant })
  return auth
}

const encode = (part) => Buffer.from(JSON.stringify(part)).toString('base64url')

function sign(alg, claims, key, hash = 'sha256') {
  const content = `${encode({ alg, typ: 'JWT' })}.${encode({ iss: 'arangodb', ...claims })}`
  return `${content}.${key === undefined ? '' : createHmac(hash, key).update(content).digest('base64url')}`
}

const SUPERUSER = bearer(sign('HS256', { server_id: 'test' }, JWT_SECRET))

const queryAll = async (query) => (await succeed('POST', '/_api/cursor', { query }, SUPERUSER)).result

await app.server.mount('/probe', PROBE)
await succeed('POST', '/_api/document/notes', { _key: 'kept', text: 'private' })
await succeed('POST', '/_api/gharial', {
  name: 'web',
  edgeDefinitions: [{ collection: 'links', from: ['notes'], to: ['notes'] }],
})
await succeed('POST', '/_api/aqlfunction', {
  name: 'test::write',
  code: `function () { return require('@arangodb').db.notes.insert({}) }`,
})
const stranger = await addUser('stranger')
const reader = await addUser('reader', { _system: 'ro' })

/** All that a write could change. */
async function state() {
  const paths = [
    'database',
    'collection',
    'tasks',
    'foxx',
    'index?collection=notes',
    'collection/notes/properties',
  ]
  const settings = [...paths, 'query/properties', 'query-cache/properties'].map((path) =>
    succeed('GET', `/_api/${path}`),
  )
  const collections = ['notes', 'links', '_users', '_graphs', '_aqlfunctions', '_apps', '_jobs', '_queues']
  const documents = queryAll(`RETURN [${collections.map((name) => `(FOR d IN ${name} RETURN d)`).join()}]`)
  return Promise.all([...settings, documents])
}

const stateAtFirst = await state()

describe('every route', () => {
  const SAMPLES = {
    collection: 'notes',
    key: 'kept',
    graph: 'web',
    user: 'root',
    database: '_system',
    name: 'test::write',
  }
  const SPELLINGS = [
    (path) => path,
    (path) => `/_db/_system${path}`,
    (path) => `/%5fdb/_system${path}`,
    (path) => `/_db/%5Fsystem${path.replaceAll('_', '%5f')}`,
    (path) => path.replaceAll('/', '//'),
    (path) => `/${path.slice(1).replaceAll('/', '%2f')}`,
    (path) => `/.${path}`,
    (path) => `/probe/..${path}`,
    (path) => `/_open/auth/%2e%2e/%2e%2e${path}`,
    (path) => `/_admin/server/availability/../../..${path}`,
    (path) => `http://localhost${path}`,
  ]
  const BODY = JSON.stringify({
    name: 'added',
    user: 'added',
    grant: 'rw',
    passwd: 'x',
    type: 'persistent',
    fields: ['a'],
  })

  const send = ({ method, path }, auth, spell = SPELLINGS[0]) =>
    sendRaw(
      url,
      `${spell(path.replace(/:(\w+)/g, (_, name) => SAMPLES[name] ?? '1').replace('*', 'x'))}?mount=/probe&collection=notes`,
      {
        method: method === 'ANY' ? 'POST' : method,
        headers: auth && { authorization: basicAuthorization(...auth) },
        body: /^(P|ANY)/.test(method) ? BODY : undefined,
      },
    )

  const isPublic = ({ access }) => access === 'public'
  const nameOf = ({ method, path }) => `${method} ${path}`

  async function assertRefused(routes, auth, statuses) {
    for (const route of routes) {
      const answers = await Promise.all(SPELLINGS.map((spell) => send(route, auth, spell)))
      assert.ok(statuses.includes(answers[0].status), `${nameOf(route)} gave ${answers[0].status}`)
      for (const [index, { status }] of answers.entries()) {
        assert.ok([...statuses, 404, 405].includes(status), `${SPELLINGS[index](route.path)} gave ${status}`)
      }
    }
  }

  test('is private, but for these', () => {
    assert.deepEqual(ROUTES.filter(isPublic).map(nameOf).sort(), [
      'GET /_admin/server/availability',
      'GET /_open/console',
      'POST /_open/auth',
    ])
  })

  test('refuses nobody, however its path is spelled', async () => {
    await assertRefused(
      ROUTES.filter((route) => !isPublic(route)),
      undefined,
      [401],
    )
  })

  test('refuses a user without rights, unless it is about their own login', async () => {
    const isOwn = ({ path }) => ['/_open/auth/renew', '/_api/database/user'].includes(path)
    await assertRefused(
      ROUTES.filter((route) => !isPublic(route) && !isOwn(route)),
      stranger,
      [401, 403],
    )
  })

  test('changes nothing for a read-only user', async () => {
    const needsWriting = ({ access }) => access === 'administer' || access === 'server'
    await assertRefused(ROUTES.filter(needsWriting), reader, [401, 403])
    for (const route of ROUTES) await send(route, reader)
    assert.deepEqual(await state(), stateAtFirst)
  })
})

describe('a read-only user cannot write', () => {
  const insert = `require('@arangodb').db.notes.insert({})`
  const WAYS = {
    'a document': ['POST', '/_api/document/notes', {}],
    'a batch': ['PATCH', '/_api/document/notes', [{ _key: 'kept', text: 'changed' }]],
    'a removal': ['DELETE', '/_api/document/notes/kept'],
    'a simple query': ['PUT', '/_api/simple/remove-by-example', { collection: 'notes', example: {} }],
    AQL: ['POST', '/_api/cursor', { query: 'UPSERT {} INSERT {} UPDATE { a: 1 } IN notes' }],
    'streamed AQL': ['POST', '/_api/cursor', { query: 'INSERT {} INTO notes', options: { stream: true } }],
    'a declared transaction': [
      'POST',
      '/_api/transaction',
      { collections: { write: 'notes' }, action: `function () { ${insert} }` },
    ],
    'an undeclared one': [
      'POST',
      '/_api/transaction',
      { collections: { read: 'notes' }, action: `function () { ${insert} }` },
    ],
    'a stream transaction': ['POST', '/_api/transaction/begin', { collections: { write: 'notes' } }],
    'a vertex': ['POST', '/_api/gharial/web/vertex/notes', {}],
    'an edge': ['POST', '/_api/gharial/web/edge/links', { _from: 'notes/kept', _to: 'notes/kept' }],
    'a graph': ['POST', '/_api/gharial', { name: 'other' }],
    'an import': ['POST', '/_api/import?collection=notes&type=list', [{}]],
    'a task': ['POST', '/_api/tasks', { name: 'write', offset: 0, command: insert }],
    'a new user function': ['POST', '/_api/aqlfunction', { name: 'test::other', code: 'function () {}' }],
    "another's user function": ['POST', '/_api/cursor', { query: 'RETURN test::write()' }],
    'their own rights': ['PUT', '/_api/user/reader/database/_system', { grant: 'rw' }],
  }
  for (const [name, [method, path, body]] of Object.entries(WAYS)) {
    test(`by ${name}`, async () => {
      const answer = await request(method, path, body, { auth: reader })
      assert.ok(answer.status >= 400 && ![401, 404, 405].includes(answer.status), answer.text)
      assert.deepEqual(await state(), stateAtFirst)
    })
  }

  test('by an asynchronous job', async () => {
    const options = { auth: reader, headers: { 'x-arango-async': 'store' } }
    const id = (await request('POST', '/_api/document/notes', {}, options)).headers['x-arango-async-id']
    await eventually(
      async () => (await request('GET', `/_api/job/${id}`, undefined, { auth: reader })).status === 200,
    )
    assert.equal((await request('PUT', `/_api/job/${id}`, undefined, { auth: reader })).status, 403)
  })

  test("by another user's stream transaction, nor end it or read their cursor", async () => {
    const { id } = (await succeed('POST', '/_api/transaction/begin', { collections: { write: 'notes' } }))
      .result
    const cursor = await succeed('POST', '/_api/cursor', { query: 'FOR u IN [1, 2] RETURN u', batchSize: 1 })
    const answers = [
      await request('POST', '/_api/document/notes', {}, { auth: reader, headers: { 'x-arango-trx-id': id } }),
      await request('PUT', `/_api/transaction/${id}`, undefined, { auth: reader }),
      await request('POST', `/_api/cursor/${cursor.id}`, undefined, { auth: reader }),
    ]
    for (const { status, text } of answers) assert.ok([403, 404].includes(status), text)
    await succeed('DELETE', `/_api/transaction/${id}`)
  })

  test('nor read the password hashes', async () => {
    for (const query of ['FOR u IN _users RETURN u', 'RETURN DOCUMENT(CONCAT("_us", "ers/", @key))']) {
      const bindVars = query.includes('@')
        ? { key: (await queryAll('FOR u IN _users RETURN u._key'))[0] }
        : {}
      const { text } = await request('POST', '/_api/cursor', { query, bindVars }, { auth: reader })
      assert.doesNotMatch(text, /authData/)
    }
  })
})

describe('rights', () => {
  test('are not taken from a field of the request', async () => {
    const claims = {
      databases: { _system: { permissions: { read: true, write: true } } },
      user: 'root',
      isSystem: true,
    }
    const headers = { 'x-arango-user': 'root', 'x-http-method-override': 'GET', 'x-arango-source': 'root' }
    await request('PATCH', '/_api/user/reader', claims, { auth: reader })
    assert.equal(
      (await request('POST', '/_api/document/notes?user=root', claims, { auth: reader, headers })).status,
      403,
    )
  })

  test('follow each request across its awaits', async () => {
    const users = { root: ['root', ROOT_PASSWORD], other: await addUser('other', { _system: 'rw' }) }
    const answers = Object.entries(users).map(([name, auth]) =>
      request('GET', `/probe/await/${name}`, undefined, { auth }),
    )
    for (const name of Object.keys(users)) await begun(request, name)
    for (const name of Object.keys(users)) await letGo(request, name)
    assert.deepEqual(
      (await Promise.all(answers)).map(({ body }) => body.user),
      Object.keys(users),
    )
  })

  test("of a task are its creator's", async () => {
    const writer = await addUser('writer', { _system: 'rw', '_system/notes': 'ro' })
    const command = `require('@arangodb').db.notes.insert({ _key: 'by-task' })`
    await succeed(
      'PUT',
      '/_api/tasks/mine',
      { offset: 0, command, isSystem: true, runAsUser: 'root', user: 'root' },
      { auth: writer },
    )
    await eventually(() => log.some(({ message }) => message.startsWith("task 'mine' failed")))
    assert.equal((await request('GET', '/_api/document/notes/by-task')).status, 404)
  })
})

describe('a token', () => {
  const statusWith = async (token) => (await request('GET', '/_api/version', undefined, bearer(token))).status
  const logIn = async ([username, password]) =>
    (await succeed('POST', '/_open/auth', { username, password })).jwt

  test('is accepted with the right secret and algorithm only', async () => {
    const root = { preferred_username: 'root' }
    assert.equal(await statusWith(sign('HS256', root, JWT_SECRET)), 200)
    const [header, , signature] = (await logIn(reader)).split('.')
    const forged = [
      sign('none', root),
      sign('HS256', root),
      sign('HS256', root, ''),
      sign('HS256', { server_id: 'x' }, 'undefined'),
      sign('RS256', root, JWT_SECRET),
      sign('HS512', root, JWT_SECRET, 'sha512'),
      sign('HS256', { ...root, exp: 1 }, JWT_SECRET),
      `${header}.${encode({ iss: 'arangodb', ...root })}.${signature}`,
    ]
    for (const token of forged) assert.equal(await statusWith(token), 401, token)
  })

  test('ends with a change of password, a deactivation or a removal', async () => {
    const changes = [['PATCH', { passwd: 'new' }], ['PATCH', { active: false }], ['DELETE']]
    for (const [index, [method, body]] of changes.entries()) {
      const auth = await addUser(`leaver${index}`, { _system: 'ro' })
      const token = await logIn(auth)
      assert.equal(await statusWith(token), 200)
      await succeed(method, `/_api/user/${auth[0]}`, body)
      assert.equal(await statusWith(token), 401)
      assert.equal((await request('GET', '/_api/version', undefined, { auth })).status, 401)
    }
  })
})

test('guessing passwords is throttled, by either way in, without locking others out', async () => {
  const guesses = {
    basic: (user, password) => request('GET', '/_api/version', undefined, { auth: [user, password] }),
    login: (username, password) => request('POST', '/_open/auth', { username, password }, { auth: null }),
  }
  for (const [name, guess] of Object.entries(guesses)) {
    let count = 0
    while ((await guess(name, `guess ${count}`)).status === 401 && count < 100) count++
    assert.ok(count >= 10 && count < 100, `${count} guesses`)
  }
  assert.equal((await request('GET', '/_api/version')).status, 200)
})

test('passwords are stored as salted scrypt hashes, and no secret is in the log', async () => {
  const [{ method, salt }] = await queryAll(
    'FOR u IN _users FILTER u.user == "reader" RETURN u.authData.simple',
  )
  assert.deepEqual([method, salt.length], ['scrypt', 32])
  const logged = JSON.stringify(log)
  for (const secret of [ROOT_PASSWORD, JWT_SECRET, 'password of', 'guess 1'])
    assert.ok(!logged.includes(secret))
})

test('a service cannot be installed from a URL, which would reach other hosts', async (t) => {
  let visits = 0
  const other = createServer((_, response) => response.end(String(visits++))).listen(0, '127.0.0.1')
  t.after(() => other.close())
  await once(other, 'listening')
  const source = `http://127.0.0.1:${other.address().port}/service.zip`
  assert.equal((await request('POST', '/_api/foxx?mount=/remote', { source })).status, 403)
  assert.equal(visits, 0)
})

test('static paths stay in their folder, and a file name is never markup', async () => {
  const folder = tempFolder()
  cpSync(PROBE, join(folder, 'public'), { recursive: true })
  writeFileSync(join(folder, 'secret.txt'), 'top secret')
  writeFileSync(
    join(folder, 'manifest.json'),
    JSON.stringify({ engines: { arangodb: '^3.0.0' }, files: { '/files': 'public' } }),
  )
  await app.server.mount('/static', folder)
  assert.equal((await sendRaw(url, '/static/files/setup.js')).status, 200)
  for (const name of [
    '../secret.txt',
    '%2e%2e/secret.txt',
    '..%2fsecret.txt',
    '..%5csecret.txt',
    'setup.js%00',
    '<script>.html',
  ]) {
    const { status, headers, bytes } = await sendRaw(url, `/static/files/${name}`)
    assert.ok(status >= 400 && status < 500 && !bytes.includes('top secret'), `${name} gave ${status}`)
    assert.match(headers['content-type'], /^application\/json/)
    assert.equal(headers['x-content-type-options'], 'nosniff')
  }
})

test("a client's text cannot add a header or touch a prototype", async () => {
  const split = await request('GET', `/probe/header?value=${encodeURIComponent('a\r\nx-added: 1')}`)
  assert.deepEqual([split.status, split.headers['x-added']], [500, undefined])

  const polluting = '{"__proto__": {"polluted": 1}, "constructor": {"prototype": {"polluted": 1}}}'
  await succeed('GET', '/probe/hello?__proto__[polluted]=1&constructor[prototype][polluted]=1')
  await succeed('PATCH', '/_api/document/notes/kept', polluting)
  await succeed('PATCH', '/_api/user/reader', `{"extra": ${polluting}}`)
  await request('PATCH', '/_api/foxx/configuration?mount=/probe', polluting)
  await request('PUT', '/_api/user/reader/database/__proto__/polluted', { grant: 'rw' })
  const action = 'function () { return "polluted" in {} }'
  assert.equal((await succeed('POST', '/_api/transaction', { collections: {}, action })).result, false)
})

describe('by default', () => {
  test('running JavaScript needs the right to install a service', async (t) => {
    const { request, close } = await startServer({ workers: 1 })
    t.after(close)
    await request('POST', '/_api/database', { name: 'own', users: [{ username: 'owner', passwd: 'x' }] })
    const ways = {
      transaction: { collections: {}, action: 'function () {}' },
      tasks: { name: 'task', offset: 0, command: '1' },
      aqlfunction: { name: 'a::b', code: 'function () {}' },
      'foxx?mount=/a': { source: PROBE },
    }
    for (const [path, body] of Object.entries(ways)) {
      assert.equal(
        (await request('POST', `/_db/own/_api/${path}`, body, { auth: ['owner', 'x'] })).status,
        403,
        path,
      )
    }
    for (const collection of ['_aqlfunctions', '_apps', '_appbundles', '_jobs']) {
      const query = `INSERT { code: "planted" } INTO ${collection}`
      assert.equal(
        (await request('POST', '/_db/own/_api/cursor', { query }, { auth: ['owner', 'x'] })).status,
        403,
        query,
      )
    }
  })

  test('a server without authentication refuses other origins, host names and proxies', async (t) => {
    const open = await startServer({ workers: 1, authentication: false })
    t.after(open.close)
    const statusWith = async (headers) => (await sendRaw(open.url, '/_api/version', { headers })).status
    assert.equal(await statusWith({ origin: open.url }), 200)
    const foreign = [
      { origin: 'https://other.example' },
      { origin: 'null' },
      { origin: 'http://127.0.0.1:1' },
      { host: 'rebound.example' },
      { host: '127.0.0.1.rebound.example' },
      { 'sec-fetch-site': 'cross-site' },
      { 'x-forwarded-for': '192.0.2.1' },
      { origin: 'https://other.example', 'x-arango-async': 'true' },
    ]
    for (const headers of foreign) assert.equal(await statusWith(headers), 403, JSON.stringify(headers))
  })
})
