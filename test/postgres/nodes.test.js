import assert from 'node:assert/strict'
import { after, test } from 'node:test'
import { setTimeout as delay } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { eventually } from '#support/eventually.js'
import { POSTGRES_PASSWORD, startPostgres } from '#support/postgres.js'
import { seededRandom } from '#support/random.js'
import { ROOT_PASSWORD, spawnServer } from '#support/server.js'

const BANK = fileURLToPath(new URL('../fixtures/bank', import.meta.url))

const postgres = await startPostgres()
const flags = ['--postgres', postgres.url, '--workers', '1', '--max-workers', '2', '--mount', `/bank=${BANK}`]
const starts = await Promise.allSettled([1, 2, 3].map(() => spawnServer(flags)))
const nodes = starts.flatMap(({ value }) => value ?? [])
const [a, b, c] = nodes
after(async () => {
  await Promise.all(nodes.map((node) => node.stop('SIGKILL')))
  await postgres.close()
})

async function query(node, text) {
  const { body } = await node.request('POST', '/_api/cursor', { query: text, batchSize: 1e6 })
  return body.result
}

const isReady = async (node) => (await node.request('GET', '/_admin/server/availability')).status === 200

test('three nodes can start at once on an empty database', () => {
  assert.deepEqual(
    starts.flatMap(({ reason }) => reason ?? []),
    [],
  )
})

test('what one node changes is live on the others', async () => {
  await a.request('POST', '/_api/collection', { name: 'fresh' })
  assert.equal((await b.request('POST', '/_api/document/fresh', { n: 1 })).status, 202)
  await a.request('POST', '/_api/index?collection=fresh', { type: 'persistent', fields: ['n'], unique: true })
  assert.equal((await b.request('POST', '/_api/document/fresh', { n: 1 })).body.errorNum, 1210)

  await a.request('POST', '/_api/aqlfunction', { name: 'bank::rate', code: 'function () { return 3 }' })
  await eventually(async () => (await query(b, 'RETURN bank::rate()'))?.[0] === 3)
  await a.request('PATCH', '/_api/foxx/configuration?mount=/bank', { currency: 'CHF' })
  await eventually(async () => (await c.request('GET', '/bank/currency')).body === 'CHF')
  await a.request('POST', '/_api/user', { user: 'clerk', passwd: 'pass' })
  await a.request('PUT', '/_api/user/clerk/database/_system', { grant: 'ro' })
  const { jwt } = (await a.request('POST', '/_open/auth', { username: 'clerk', password: 'pass' })).body
  const statusAtB = async () =>
    (
      await b.request('GET', '/_api/collection', undefined, {
        auth: null,
        headers: { authorization: `Bearer ${jwt}` },
      })
    ).status
  await eventually(async () => (await statusAtB()) === 200)
  await c.request('DELETE', '/_api/user/clerk', undefined, { auth: ['root', ROOT_PASSWORD] })
  await eventually(async () => (await statusAtB()) === 401)
})

test('a cursor or stream transaction of another node is refused with the reason', async () => {
  const cursor = (await a.request('POST', '/_api/cursor', { query: 'FOR n IN 1..3 RETURN n', batchSize: 1 }))
    .body
  assert.match((await b.request('POST', `/_api/cursor/${cursor.id}`)).body.errorMessage, /sticky/)
  const { id } = (await a.request('POST', '/_api/transaction/begin', { collections: {} })).body.result
  assert.match((await b.request('PUT', `/_api/transaction/${id}`)).body.errorMessage, /sticky/)
  await a.request('DELETE', `/_api/transaction/${id}`)
})

test('each job and each tick of a schedule runs on one node', async () => {
  const keys = ['once-1', 'once-2', 'once-3', 'once-4', 'once-5', 'once-6']
  for (const [at, key] of keys.entries()) {
    await nodes[at % 3].request('POST', '/bank/transfers/query', {
      key,
      from: 'a0',
      to: 'a1',
      amount: 1,
      wantsReceipt: true,
    })
  }
  await eventually(async () => (await query(a, 'RETURN COUNT(ticks) >= 3 AND COUNT(receipts) >= 6'))[0])
  assert.deepEqual(await query(b, 'FOR r IN receipts SORT r.transfer RETURN r.transfer'), keys)
  const seconds = await query(c, 'FOR t IN ticks RETURN t.second')
  assert.deepEqual(seconds, [...new Set(seconds)])
})

test('a killed node and a crash of PostgreSQL lose no acknowledged transfer or job', async () => {
  const acknowledged = []
  const refusals = new Set()
  let isRunning = true
  async function client(number) {
    const random = seededRandom(number)
    for (let count = 0; isRunning; count++) {
      const [from, to] = [random.below(5), 5 + random.below(5)]
        .map((n) => `a${n}`)
        [count % 2 ? 'reverse' : 'slice']()
      const transfer = {
        key: `${number}-${count}`,
        from,
        to,
        amount: 1 + random.below(9),
        wantsReceipt: count % 4 === 0,
      }
      const path = `/bank/transfers/${random.pick(['transaction', 'query'])}`
      const response = await nodes[number % 3].request('POST', path, transfer).catch(() => undefined)
      if (response?.status === 200) acknowledged.push(transfer)
      else if (response) refusals.add(response.status)
      await delay(response?.status === 200 ? 5 : 100)
    }
  }
  const moreTransfers = () => {
    const wanted = acknowledged.length + 40
    return eventually(() => acknowledged.length >= wanted)
  }
  const clients = [0, 1, 2, 3, 4, 5].map(client)
  try {
    await moreTransfers()
    await c.stop('SIGKILL')
    await moreTransfers()
    assert.deepEqual([...refusals], [])
    await postgres.crash()
    await eventually(() => refusals.size > 0)
    assert.equal(await isReady(a), false)
    await postgres.start()
    await moreTransfers()
  } finally {
    isRunning = false
    await Promise.all(clients)
  }
  assert.deepEqual([[...refusals], await isReady(a), await isReady(b)], [[503], true, true])

  const transfers = await query(a, 'FOR t IN transfers RETURN t')
  const balances = await query(b, 'FOR account IN accounts RETURN [account._key, account.balance]')
  assert.equal(
    balances.reduce((total, [, balance]) => total + balance, 0),
    1000,
  )
  for (const [key, balance] of balances) {
    const changes = transfers.map(
      ({ from, to, amount }) => (Number(to === key) - Number(from === key)) * amount,
    )
    assert.equal(
      balance,
      changes.reduce((sum, change) => sum + change, 100),
    )
  }
  const stored = new Set(transfers.map(({ _key }) => _key))
  assert.deepEqual(
    acknowledged.filter(({ key }) => !stored.has(key)),
    [],
  )
  await eventually(async () => {
    const receipts = new Set(await query(a, 'FOR r IN receipts RETURN r.transfer'))
    return acknowledged.every(({ key, wantsReceipt }) => !wantsReceipt || receipts.has(key))
  })
  assert.deepEqual((await b.request('POST', '/_admin/storage/verify')).body.result.problems, [])
  for (const { output } of nodes) assert.ok(!(output.stdout + output.stderr).includes(POSTGRES_PASSWORD))
})
