// Work goes to the workers in batches, responses come back through shared memory, writes move to one worker
// while they collide, and connections map and unmap the file. None of it may change an answer.
import assert from 'node:assert/strict'
import { test } from 'node:test'
import { Mailbox } from '#dist/server/mailbox.js'
import { useServices } from '#support/inline-services.js'
import { seededRandom } from '#support/random.js'
import { SEED } from '#support/scale.js'
import { succeeded } from '#support/server.js'

const services = useServices({ workers: 3, authentication: false })

test(`the mailbox gives back what it took, in order, as a list would (seed ${SEED})`, () => {
  const random = seededRandom(SEED)
  const writer = new Mailbox()
  const reader = new Mailbox(writer.buffer)
  const list = []
  let refusals = 0
  for (let ticket = 0; ticket < 8000; ticket++) {
    if (random.chance(0.48)) {
      assert.deepEqual(reader.take(), list.shift())
      continue
    }
    const text = random.pick(['a', 'é', '€', '😀']).repeat(random.below(random.pick([2, 100, 20_000])))
    const body = random.chance(0.1) ? undefined : text
    const response = [
      'response',
      ticket,
      200,
      { a: ['\xe9', '"'] },
      body,
      true,
      random.pick([undefined, 'a\nb']),
    ]
    if (writer.put(response)) list.push(response)
    else refusals++
  }
  assert.ok(refusals > 20 && refusals < 2000, `${refusals} responses found no room`)
})

test('a response does not wait for the request that blocks its worker next', async () => {
  const call = await services.serve(({ router, db, require }) => {
    if (!db._collection('seen')) db._create('seen')
    router.get('/quick', (req, res) => res.json('quick'))
    router.get('/wait/:round', (req, res) => {
      while (!db.seen.exists(req.pathParams.round)) require('internal').sleep(0.01)
      res.json('done')
    })
  })
  for (let round = 0; round < 5; round++) {
    const quick = Array.from({ length: 6 }, () => call.get('/quick'))
    const waiting = [call.get(`/wait/${round}`), call.get(`/wait/${round}`)]
    assert.deepEqual(await Promise.all(quick.map(succeeded)), Array(6).fill('quick'))
    await services.request('POST', '/_api/document/seen', { _key: String(round) })
    assert.deepEqual(await Promise.all(waiting.map(succeeded)), ['done', 'done'])
  }
})

test(`each client reads what it last committed, in rushes of writes and of reads (seed ${SEED})`, async () => {
  const { request } = services
  await request('POST', '/_api/collection', { name: 'cells' })
  const write = (_key, value, headers) =>
    succeeded(request('POST', '/_api/document/cells?overwriteMode=replace', { _key, value }, { headers }))
  const read = async (key, headers) =>
    (await succeeded(request('GET', `/_api/document/cells/${key}`, undefined, { headers }))).value

  async function client(key, random, writeShares) {
    let committed = -1
    await write(key, committed)
    for (const [value, share] of writeShares.entries()) {
      if (!random.chance(share)) {
        assert.equal(await read(key), committed)
      } else if (random.chance(0.7)) {
        await write(key, (committed = value))
      } else if (random.chance(0.5)) {
        const query = 'FOR n IN 1..2 UPDATE @key WITH { value: n == 2 ? FAIL("late") : "undone" } IN cells'
        assert.ok((await request('POST', '/_api/cursor', { query, bindVars: { key } })).body.error)
      } else {
        const begun = await succeeded(
          request('POST', '/_api/transaction/begin', { collections: { write: 'cells' } }),
        )
        const inside = { 'x-arango-trx-id': begun.result.id }
        await write(key, value, inside)
        assert.deepEqual([await read(key, inside), await read(key)], [value, committed])
        const commits = random.chance(0.5)
        await succeeded(request(commits ? 'PUT' : 'DELETE', `/_api/transaction/${begun.result.id}`))
        if (commits) committed = value
      }
    }
    assert.equal(await read(key), committed)
  }

  const writeShares = [0.9, 0, 0.3].flatMap((share) => Array(70).fill(share))
  await Promise.all(
    Array.from({ length: 16 }, (_, index) =>
      client(`c${index}`, seededRandom(SEED * 100 + index), writeShares),
    ),
  )
})
