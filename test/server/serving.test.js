import assert from 'node:assert/strict'
import { once } from 'node:events'
import { connect } from 'node:net'
import { text } from 'node:stream/consumers'
import { after, before, describe, test } from 'node:test'
import { setTimeout as delay } from 'node:timers/promises'
import { gzipSync } from 'node:zlib'
import { eventually } from '#support/eventually.js'
import { runLoad } from '#support/load.js'
import { begun, letGo, PROBE } from '#support/probe.js'
import { openRaw, sendRaw } from '#support/raw-http.js'
import { startServer } from '#support/server.js'

/** A server with the probe at /probe, for the tests of one suite. */
function probeServer(options) {
  const started = {}
  before(async () => {
    Object.assign(started, await startServer({ authentication: false, ...options }))
    await started.server.mount('/probe', PROBE)
  })
  after(() => started.close())
  return started
}

const times = (count, make) => Promise.all(Array.from({ length: count }, (_, index) => make(index)))

describe('a pool that starts with one worker', () => {
  const app = probeServer({ workers: 1 })

  test('answers the calls that a handler makes to its own server', async () => {
    assert.equal((await app.request('GET', '/probe/self/2')).body, 2)
  })

  test('refuses such a call at once if only the blocked worker could answer it', async () => {
    assert.equal((await app.request('GET', '/probe/own-transaction')).body, 409)
  })

  test('answers others while a request sleeps for five seconds', async () => {
    let isAsleep = true
    const sleeper = app.request('GET', '/probe/sleep/5').finally(() => (isAsleep = false))
    await begun(app.request, 'sleep-5')
    const others = await times(20, () => app.request('GET', '/probe/hello'))
    assert.ok(isAsleep)
    assert.ok(others.every(({ status }) => status === 200))
    assert.deepEqual((await sleeper).body, { slept: true })
  })

  test('sends each request for a cursor to the worker that holds it', async () => {
    const readAll = async () => {
      let { body } = await app.request('POST', '/_api/cursor', {
        query: 'FOR n IN 1..5 RETURN n',
        batchSize: 1,
      })
      const rows = [...body.result]
      while (body.hasMore) {
        ;({ body } = await app.request('POST', `/_api/cursor/${body.id}`))
        rows.push(...body.result)
      }
      return rows
    }
    for (const rows of await times(12, readAll)) assert.deepEqual(rows, [1, 2, 3, 4, 5])
  })

  test('serves the commit of an exclusive transaction while writers wait for it', async () => {
    const { id } = (
      await app.request('POST', '/_api/transaction/begin', { collections: { exclusive: 'notes' } })
    ).body.result
    const writers = times(3, () => app.request('POST', '/_api/document/notes', {}))
    await delay(100)
    assert.equal((await app.request('PUT', `/_api/transaction/${id}`)).status, 200)
    assert.deepEqual(
      (await writers).map(({ status }) => status),
      [202, 202, 202],
    )
  })
})

describe('a worker with several stream transactions', () => {
  const app = probeServer({ workers: 1, maxWorkers: 1 })
  const begin = async (options) =>
    (await app.request('POST', '/_api/transaction/begin', options)).body.result.id

  test('lets a commit wait for an exclusive transaction that began later, up to its lock timeout', async () => {
    const ids = await times(2, (index) =>
      begin({ collections: { write: 'notes' }, lockTimeout: index ? 0.05 : 60 }),
    )
    for (const id of ids)
      await app.request('POST', '/_api/document/notes', {}, { headers: { 'x-arango-trx-id': id } })
    const exclusive = await begin({ collections: { exclusive: 'notes' } })
    const [patient, impatient] = ids.map((id) => app.request('PUT', `/_api/transaction/${id}`))
    assert.equal((await impatient).body.errorNum, 18)
    await app.request('PUT', `/_api/transaction/${exclusive}`)
    assert.equal((await patient).body.result.status, 'committed')
    assert.equal((await app.request('GET', '/_api/collection/notes/count')).body.count, 1)
  })
})

describe('32 clients that increment one counter 200 times each', () => {
  const app = probeServer({ workers: 3, maxWorkers: 3 })
  const ways = {
    AQL: (key) => [
      '/_api/cursor',
      {
        query: 'FOR n IN notes FILTER n._key == @key UPDATE n WITH { count: n.count + 1 } IN notes',
        bindVars: { key },
      },
    ],
    transaction: (key) => [
      '/_api/transaction',
      {
        collections: { write: 'notes' },
        params: key,
        action: `function (key) {
          const { notes } = require('@arangodb').db
          notes.update(key, { count: notes.document(key).count + 1 })
        }`,
      },
    ],
  }
  for (const [key, way] of Object.entries(ways)) {
    test(`end at 6,400 by ${key}`, async () => {
      await app.request('POST', '/_api/document/notes', { _key: key, count: 0 })
      const [path, body] = way(key)
      const increment = { method: 'POST', path, body: JSON.stringify(body) }
      await times(32, () => {
        let left = 200
        return runLoad(Number(new URL(app.url).port), 1, () => left-- > 0 && increment)
      })
      assert.equal((await app.request('GET', `/_api/document/notes/${key}`)).body.count, 6400)
    })
  }
})

describe('a single worker', () => {
  const app = probeServer({ workers: 1, maxWorkers: 1, workerMemory: 96 })
  const thread = async () => (await app.request('GET', '/probe/hello')).body.threadId

  test('serves other requests while one awaits', async () => {
    const waiting = app.request('GET', '/probe/await/one')
    await begun(app.request, 'one')
    await letGo(app.request, 'one')
    assert.equal((await waiting).body.threadId, await thread())
  })

  for (const path of ['reject', 'stray/rejection', 'stray/exception']) {
    test(`fails ${path} with a 500 and lives on`, async () => {
      const before = await thread()
      assert.equal((await app.request('GET', `/probe/${path}`)).status, 500)
      assert.equal(await thread(), before)
    })
  }

  test('holds 1,000 event streams and goes on answering', async () => {
    const streams = []
    while (streams.length < 1000) streams.push(...(await times(100, () => openRaw(app.url, '/probe/events'))))
    assert.equal((await app.request('GET', '/probe/hello')).status, 200)
    await app.request('POST', '/probe/release')
    for (const events of await Promise.all(streams.map(text))) assert.match(events, /first[^]*last/)
  })

  test('produces no more than a slow reader takes, and stops when the reader leaves', async () => {
    const state = async () => (await app.request('GET', '/probe/streams')).body
    const response = await openRaw(app.url, '/probe/flood')
    const stalledAt = await eventually(async () => {
      const { chunks } = await state()
      await delay(200)
      return chunks === (await state()).chunks && chunks
    })
    response.resume()
    await eventually(async () => (await state()).chunks > stalledAt)
    response.destroy()
    await eventually(async () => (await state()).open === 0)
  })

  test('breaks the connection when a stream fails, so that it cannot pass for whole', async () => {
    await assert.rejects(text(await openRaw(app.url, '/probe/broken-stream')), { code: 'ECONNRESET' })
  })

  test('refuses a query that is too long or needs too much memory, and lives on', async () => {
    const before = await thread()
    for (const query of [`RETURN [${'1,'.repeat(2 ** 22)}1]`, 'FOR n IN 1..1e9 RETURN { n }']) {
      assert.equal((await app.request('POST', '/_api/cursor', { query })).body.errorNum, 32)
    }
    assert.equal(await thread(), before)
  })

  for (const kind of ['exit', 'heap']) {
    test(`is replaced after the fault '${kind}', with its transaction undone and its lock freed`, async () => {
      const bystander = app.request('GET', `/probe/await/${kind}`)
      await begun(app.request, kind)
      assert.equal((await app.request('GET', `/probe/fault/${kind}`)).status, 503)
      assert.equal((await bystander).status, 503)
      assert.equal((await app.request('POST', '/_api/document/notes', { _key: `half-${kind}` })).status, 202)
    })
  }
})

describe('limits', () => {
  const app = probeServer({
    workers: 1,
    maxWorkers: 1,
    maxQueueSize: 2,
    maxBodySize: 10_000,
    clientTimeout: 1,
  })

  test('overload is refused at once, and what was queued is served', async () => {
    const inside = await app.request('POST', '/_api/cursor', { query: 'RETURN 1' })
    assert.equal(inside.status, 201)
    const sleeper = app.request('GET', '/probe/sleep/2')
    await delay(300)
    const answers = await times(60, () => app.request('GET', '/probe/hello'))
    const refused = answers.filter(({ status }) => status !== 200)
    assert.ok(refused.length > 0 && refused.length < answers.length)
    for (const { status, headers, body } of refused) {
      assert.deepEqual([status, headers['retry-after'], body.errorNum], [503, '1', 21003])
    }
    await sleeper
  })

  test('a body that is too large is refused: announced, chunked or compressed', async () => {
    const large = 'x'.repeat(20_000)
    const post = async (body, headers) =>
      (await sendRaw(app.url, '/probe/notes', { method: 'POST', body, headers })).status
    assert.equal(await post(large), 413)
    assert.equal(await post(large, { 'transfer-encoding': 'chunked' }), 413)
    assert.equal(await post(gzipSync(large), { 'content-encoding': 'gzip' }), 413)
    assert.equal(await post(large.slice(10_000)), 200)
  })

  test('a long URL, long headers, deep JSON and an unknown method are refused', async () => {
    const socket = connect(new URL(app.url).port, '127.0.0.1')
    socket.write(`GET /probe/hello HTTP/1.1\r\nx-long: ${'x'.repeat(2 ** 20)}`)
    assert.match(await text(socket), /^HTTP\/1.1 431/)
    assert.equal((await app.request('GET', `/probe/hello?${'x'.repeat(20_000)}`)).status, 414)
    const { status, body } = await app.request(
      'POST',
      '/_api/document/notes',
      '['.repeat(4000) + ']'.repeat(4000),
    )
    assert.equal(status, 400)
    assert.match(body.errorMessage, /nested deeper/)
    assert.equal((await sendRaw(app.url, '/probe/hello', { method: 'TRACE' })).status, 405)
  })

  test('clients that stall are dropped', async () => {
    const openings = [
      '',
      'GET /probe/hello HTTP/1.1\r\n',
      'POST /probe/notes HTTP/1.1\r\ncontent-length: 9\r\n\r\nhalf',
    ]
    const sockets = openings.map((opening) => {
      const socket = connect(new URL(app.url).port, '127.0.0.1').resume()
      socket.write(opening)
      return socket
    })
    await Promise.all(sockets.map((socket) => once(socket, 'close')))
    assert.equal((await app.request('GET', '/probe/hello')).status, 200)
  })

  test('so is one that does not read its answer', async () => {
    const response = await openRaw(app.url, '/probe/flood')
    await eventually(async () => (await app.request('GET', '/probe/streams')).body.open === 0)
    await assert.rejects(text(response), { code: 'ECONNRESET' })
  })
})

describe('an endless loop', () => {
  const app = probeServer({ requestTimeout: 3 })

  test('ends at the request timeout and frees its lock, while other workers serve', async () => {
    const spinning = app.request('GET', '/probe/fault/spin')
    await eventually(async () => (await app.request('GET', '/_api/version')).status === 200)
    assert.equal((await spinning).status, 503)
    await eventually(() => app.log.some(({ message }) => message.includes('blocked for more than 3 s')))
    await eventually(
      async () => (await app.request('POST', '/_api/document/notes', { _key: 'half-spin' })).status === 202,
    )
  })
})
