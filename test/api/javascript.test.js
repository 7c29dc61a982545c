import assert from 'node:assert/strict'
import { after, test } from 'node:test'
import { Database } from 'arangojs'
import { basicAuthorization } from '#dist/http/basic-credentials.js'
import { eventually } from '#support/eventually.js'
import { ROOT_PASSWORD, startServer } from '#support/server.js'

const { url, request, close } = await startServer({ allowUserJavascript: true })
const db = new Database({ url, auth: { username: 'root', password: ROOT_PASSWORD } })
after(() => (db.close(), close()))

const READER = ['reader', 'secret']
await db.createUser(...READER)
await db.setUserAccessLevel('reader', { database: '_system' }, 'ro')

const saving = (collection) =>
  `function (key) { return require('@arangodb').db.${collection}.save({ _key: key })._key }`

test('a JavaScript transaction returns its result, or rolls back with its error', async () => {
  const ledger = await db.createCollection('ledger')
  assert.equal(await db.executeTransaction({ write: ['ledger'] }, saving('ledger'), { params: 'a' }), 'a')
  const failing = (thrown) =>
    db.executeTransaction(
      { write: ['ledger'] },
      `function () { (${saving('ledger')})('b'); throw ${thrown} }`,
    )
  await assert.rejects(failing("new Error('no luck')"), { code: 500, errorNum: 1650, message: /no luck/ })
  await assert.rejects(failing("Object.assign(new Error('mine'), { errorNum: 1234 })"), {
    errorNum: 1234,
    message: 'mine',
  })
  await assert.rejects(db.executeTransaction({}, 'function ('), { code: 400, errorNum: 10 })
  await assert.rejects(db.executeTransaction({ write: ['nowhere'] }, '() => 1'), {
    code: 404,
    errorNum: 1203,
  })
  assert.equal((await ledger.count()).count, 1)
})

test('a read-only user cannot write by a transaction, a task or a simple query', async () => {
  const guarded = await db.createCollection('guarded')
  await guarded.save({ n: 1 })
  const attempts = [
    [
      'POST',
      '/_api/transaction',
      { collections: { write: 'guarded' }, action: saving('guarded'), params: 'a' },
    ],
    ['POST', '/_api/tasks', { command: `(${saving('guarded')})('b')` }],
    ['PUT', '/_api/simple/remove-by-example', { collection: 'guarded', example: {} }],
  ]
  for (const attempt of attempts)
    assert.equal((await request(...attempt, { auth: READER })).status, 403, attempt[1])
  assert.equal((await guarded.count()).count, 1)
})

test('a task runs with its parameters until it is removed', async () => {
  const ticks = await db.createCollection('ticks')
  const definition = { period: 0.02, params: { n: 7 }, command: "require('@arangodb').db.ticks.save(params)" }
  const { body: task } = await request('PUT', '/_api/tasks/ticker', definition)
  assert.deepEqual([task.id, task.type, task.database], ['ticker', 'periodic', '_system'])
  assert.equal((await request('POST', '/_api/tasks/ticker', definition)).body.errorNum, 1851)
  await eventually(async () => (await ticks.count()).count >= 2)
  assert.deepEqual((await request('GET', '/_api/tasks')).body, [task])
  assert.equal((await request('DELETE', '/_api/tasks/ticker')).status, 200)
  assert.equal((await request('GET', '/_api/tasks/ticker')).body.errorNum, 1852)
  assert.equal((await request('PUT', '/_api/simple/any', { collection: 'ticks' })).body.document.n, 7)
})

test('simple queries page, find and write', async () => {
  const items = await db.createCollection('items')
  await items.saveAll([0, 1, 2, 3].map((n) => ({ _key: `k${n}`, n, odd: n % 2 === 1 })))
  const simple = async (name, fields) =>
    (await request('PUT', `/_api/simple/${name}`, { collection: 'items', ...fields })).body
  const ns = ({ result }) => result.map(({ n }) => n)

  const page = await simple('all', { skip: 1, batchSize: 2 })
  assert.deepEqual([page.code, page.count, ns(page), page.hasMore], [201, 3, [1, 2], true])
  assert.deepEqual(ns((await request('PUT', `/_api/cursor/${page.id}`)).body), [3])
  assert.deepEqual(ns(await simple('by-example', { example: { odd: true }, limit: 1 })), [1])
  assert.deepEqual(ns(await simple('range', { attribute: 'n', left: 1, right: 2, closed: true })), [1, 2])
  assert.equal((await simple('all-keys')).result[0], '/_db/_system/_api/document/items/k0')
  assert.equal((await simple('first-example', { example: { n: 9 } })).code, 404)
  assert.equal((await simple('lookup-by-keys', { keys: ['k2', 'no'] })).documents.length, 1)
  assert.equal(
    (await simple('update-by-example', { example: { odd: true }, newValue: { n: 5 }, options: { limit: 1 } }))
      .updated,
    1,
  )
  assert.equal((await simple('remove-by-example', { example: { n: 5 } })).deleted, 1)
  assert.equal((await simple('remove-by-keys', { keys: ['k0', 'no'] })).ignored, 1)
  assert.equal((await simple('all', { collection: 'nowhere' })).errorNum, 1203)
})

/** Opens the feed. `next()` gives the next event that has data, or undefined at the end of the stream. */
async function follow(t, query, headers) {
  const response = await fetch(`${url}/_api/changes?${query}`, {
    headers: { authorization: basicAuthorization(...READER), ...headers },
  })
  assert.match(response.headers.get('content-type'), /^text\/event-stream/)
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader()
  t.after(() => reader.cancel())
  let text = ''
  return async function next() {
    for (;;) {
      const [block, head, data] = /^(.*)\ndata: (.*)\n\n/m.exec(text) ?? []
      if (block) {
        text = text.slice(text.indexOf(block) + block.length)
        return { head, ...JSON.parse(data) }
      }
      const { done, value } = await reader.read()
      if (done) return undefined
      text += value
    }
  }
}

test('changes arrive as server-sent events, and resume after Last-Event-ID', async (t) => {
  const orders = await db.createCollection('orders', { changeFeed: true })
  await orders.save({ _key: 'old' })
  const live = await follow(t, 'collection=orders')
  await orders.save({ _key: 'new', note: 'two\n\nlines' })
  const event = await live()
  assert.deepEqual([event.head, event.type, event.document.note], ['id: 2', 'insert', 'two\n\nlines'])
  assert.equal((await (await follow(t, 'collection=orders&since=0'))()).key, 'old')
  assert.deepEqual(await (await follow(t, 'collection=orders&since=0', { 'last-event-id': '1' }))(), event)
})

test('the feed honours rights, also once it is open, and its retention', async (t) => {
  const secrets = await db.createCollection('secrets', { changeFeed: true, changeFeedRetention: 2 })
  const next = await follow(t, 'collection=secrets')
  await db.setUserAccessLevel('reader', { database: '_system', collection: 'secrets' }, 'none')
  await secrets.saveAll([{}, {}, {}, {}, {}, {}])
  const { head, code } = await next()
  assert.deepEqual([head, code, await next()], ['event: failure', 403, undefined])
  const statusOf = async (query, options) =>
    (await request('GET', `/_api/changes?${query}`, undefined, options)).status
  assert.equal(await statusOf('collection=secrets', { auth: READER }), 403)
  assert.equal(await statusOf('collection=secrets', { auth: null }), 401)
  assert.equal(await statusOf('collection=secrets&since=0'), 410)
  assert.equal(await statusOf('collection=secrets&since=soon'), 400)
  assert.equal(await statusOf('collection=nowhere'), 404)
})
