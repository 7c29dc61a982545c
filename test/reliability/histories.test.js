import assert from 'node:assert/strict'
import { test } from 'node:test'
import { startPostgres } from '#support/postgres.js'
import { seededRandom } from '#support/random.js'
import { startServer, succeeded } from '#support/server.js'
import { install, withRouter } from '#support/services.js'
import { anomaliesOf } from './anomalies.js'
import { scaled, SEED } from '#support/scale.js'

const HISTORIES = scaled(1, 20)
const CLIENTS = 8
const TRANSACTIONS_PER_CLIENT = scaled(30, 100)
const KEYS_PER_HISTORY = 6

const SERVICE = withRouter(`
  router.post('/', (req, res) => {
    const { id, keys, appended, aborts } = JSON.parse(req.body)
    const reads = {}
    try {
      db._executeTransaction({
        collections: appended.length > 0 ? { write: 'lists' } : { read: 'lists' },
        action() {
          for (const key of keys) reads[key] = db.lists.document(key).list
          for (const key of appended) db.lists.update(key, { list: [...reads[key], id] })
          if (aborts) throw new RangeError('aborted on purpose')
        },
      })
    } catch (error) {
      if (!(error instanceof RangeError)) throw error
    }
    res.json(reads)
  })`)

async function throughService(request, plan) {
  return { committed: !plan.aborts, reads: await succeeded(request('POST', '/lists', plan)) }
}

async function throughQuery(request, { id, keys, appended }) {
  const query = `
    LET reads = MERGE(FOR d IN lists FILTER d._key IN @keys RETURN { [d._key]: d.list })
    LET writes = (FOR key IN @appended UPDATE key WITH { list: PUSH(reads[key], @id) } IN lists)
    RETURN reads`
  const { result } = await succeeded(
    request('POST', '/_api/cursor', { query, bindVars: { id, keys, appended } }),
  )
  return { committed: true, reads: result[0] }
}

async function throughStream(request, { id, keys, appended, aborts }) {
  const { result } = await succeeded(
    request('POST', '/_api/transaction/begin', { collections: { write: 'lists' } }),
  )
  const options = { headers: { 'x-arango-trx-id': result.id } }
  const succeeds = async (answer) => answer.body.errorNum !== 1200 && Boolean(await succeeded(answer))
  const reads = {}
  for (const key of keys)
    reads[key] = (await succeeded(request('GET', `/_api/document/lists/${key}`, undefined, options))).list
  let committed = !aborts
  for (const key of appended) {
    if (
      await succeeds(
        await request('PATCH', `/_api/document/lists/${key}`, { list: [...reads[key], id] }, options),
      )
    )
      continue
    committed = false
    break
  }
  const end = await request(committed ? 'PUT' : 'DELETE', `/_api/transaction/${result.id}`)
  return { committed: committed && (await succeeds(end)), reads }
}

async function runHistory(servers, random, name) {
  const allKeys = Array.from({ length: KEYS_PER_HISTORY }, (_, at) => `${name}-${at}`)
  const [{ request }] = servers
  await succeeded(
    request(
      'POST',
      '/_api/document/lists',
      allKeys.map((_key) => ({ _key, list: [] })),
    ),
  )
  const history = []
  let lastId = 0
  const client = async () => {
    for (let count = 0; count < TRANSACTIONS_PER_CLIENT; count++) {
      const keys = [...new Set([1, 2, 3, 4].map(() => random.pick(allKeys)))]
      const plan = {
        id: ++lastId,
        keys,
        appended: keys.slice(0, random.below(3)),
        aborts: random.chance(0.15),
      }
      const run = random.pick([throughService, throughQuery, throughStream])
      history.push({ ...plan, ...(await run(random.pick(servers).request, plan)) })
    }
  }
  await Promise.all(Array.from({ length: CLIENTS }, client))
  const { reads } = await throughQuery(request, { id: 0, keys: allKeys, appended: [] })
  assert.deepEqual(anomaliesOf(history, reads), [])
  return history
}

async function runHistories(t, ...optionsOfServers) {
  const servers = []
  try {
    for (const options of optionsOfServers) {
      servers.push(await startServer(options))
      if (servers.length > 1) continue
      await succeeded(servers[0].request('POST', '/_api/collection', { name: 'lists' }))
      await install(servers[0].request, '/lists', { 'index.js': SERVICE })
    }
    const random = seededRandom(SEED)
    const all = []
    for (let count = 0; count < HISTORIES; count++)
      all.push(...(await runHistory(servers, random, `h${count}`)))
    t.diagnostic(`${all.length} transactions, ${all.filter(({ committed }) => committed).length} committed`)
  } finally {
    await Promise.all(servers.map((server) => server.close()))
  }
}

test('the judge of histories finds each anomaly', () => {
  const writer = { id: 1, committed: true, reads: {}, appended: ['a', 'b'] }
  const reader = (reads) => ({ id: 2, committed: true, reads, appended: [] })
  const kinds = (history, lists) => anomaliesOf(history, lists).map((line) => line.split(':')[0])
  assert.deepEqual(kinds([writer, reader({ a: [1], b: [1] })], { a: [1], b: [1] }), [])
  assert.deepEqual(kinds([writer], { a: [1], b: [] }), ['lost update'])
  assert.deepEqual(kinds([{ ...writer, committed: false }], { a: [1], b: [] }), ['aborted write'])
  assert.deepEqual(kinds([reader({ a: [1] })], { a: [] }), ['dirty read'])
  assert.deepEqual(kinds([writer, reader({ a: [1], b: [] })], { a: [1], b: [1] }), ['read skew'])
})

test(`concurrent histories on SQLite show no anomaly (seed ${SEED})`, (t) =>
  runHistories(t, { postgres: undefined }))

test(`concurrent histories through two nodes on PostgreSQL show no anomaly (seed ${SEED})`, async (t) => {
  const server = await startPostgres()
  t.after(() => server.close())
  await runHistories(t, { postgres: server.url }, { postgres: server.url })
})
