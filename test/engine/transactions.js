import assert from 'node:assert/strict'
import { once } from 'node:events'
import { test } from 'node:test'
import { Worker } from 'node:worker_threads'
import { releaseThread } from '#dist/engine/index.js'
import { rowsOf } from '#support/queries.js'
import { assertSound, contentOf, error, insert, keysOf, newCollection, update } from './helpers.js'

export function transactionTests({ db, share }) {
  const { transactions } = db
  const writing = (...collections) => ({ collections: { write: collections.map((c) => c.info().name) } })
  const startWriter = (thread, task, collection) =>
    new Worker(new URL('../fixtures/engine/writer.js', import.meta.url), {
      workerData: { share, thread, task, name: collection.info().name },
    })

  test('a throw takes back all of a transaction, and a failed query only itself', () => {
    const [a, b] = [newCollection(db), newCollection(db)]
    a.ensureIndex({ type: 'persistent', fields: ['n'] })
    assert.throws(
      () => transactions.run(writing(a, b), () => [insert(a, { n: 1 }), b.truncate(), insert(b, 1)]),
      error(1227),
    )
    transactions.run(writing(a), () => {
      insert(a, { _key: 'kept' })
      const text = 'FOR k IN ["lost", "kept"] INSERT { _key: k } INTO @@c'
      assert.throws(() => rowsOf(db, text, { '@c': a.info().name }), error(1210))
    })
    assert.deepEqual([keysOf(a), a.count()], [['kept'], 1])
    assertSound(db)
  })

  test('a transaction keeps to what it has declared', () => {
    const [a, b] = [newCollection(db), newCollection(db)]
    const within = (options, action) => () => transactions.run({ ...writing(a), ...options }, action)
    assert.throws(
      within({}, () => insert(b, {})),
      error(1652),
    )
    assert.throws(
      within({ allowImplicit: false }, () => b.count()),
      error(1652),
    )
    assert.throws(
      within(
        {},
        within({}, () => {}),
      ),
      error(1651),
    )
    assert.throws(
      within({}, () => db.createCollection('inside')),
      error(1653),
    )
    assert.throws(
      within({ maxTransactionSize: 50 }, () => insert(a, { text: 'x'.repeat(50) })),
      error(32),
    )
    assert.throws(
      within({ collections: { read: ['missing'] } }, () => {}),
      error(1203),
    )
  })

  test('what is derived from a collection does not keep a rolled-back write', () => {
    const register = () => {
      db.functions.register('gone::soon', 'function () { return 1 }')
      assert.deepEqual(rowsOf(db, 'RETURN gone::soon()'), [1])
      throw new Error('undo')
    }
    assert.throws(() => transactions.atomically(['_aqlfunctions'], register), /undo/)
    assert.deepEqual(db.functions.list(), [])
  })

  test('a stream transaction sees its snapshot and its own writes, and blocks nobody', () => {
    const c = newCollection(db)
    insert(c, { _key: 'old' })
    const stream = transactions.begin(writing(c))
    insert(c, { _key: 'outside' })
    stream.run(() => [insert(c, { _key: 'own', n: 1 }), c.remove(['old'])])
    c.ensureIndex({ type: 'persistent', fields: ['n'] })
    assert.deepEqual([stream.run(() => keysOf(c)), keysOf(c)], [['own'], ['old', 'outside']])
    assert.deepEqual(transactions.list(), [{ id: stream.id, state: 'running' }])
    transactions.get(stream.id).commit()
    assert.deepEqual([keysOf(c), transactions.list()], [['outside', 'own'], []])
    assert.throws(() => stream.abort(), error(1653))
    assertSound(db)
  })

  test('a stream transaction that loses a race writes nothing', () => {
    const c = newCollection(db)
    c.ensureIndex({ type: 'persistent', fields: ['n'], unique: true })
    insert(c, { _key: 'a', n: 0 })
    const [first, second, third, fourth] = [1, 2, 3, 4].map(() => transactions.begin(writing(c)))
    first.run(() => update(c, { _key: 'a', n: 1 }))
    second.run(() => [insert(c, { n: 9 }), update(c, { _key: 'a', n: 2 })])
    third.run(() => insert(c, { n: 1 }))
    first.commit()
    assert.throws(() => second.commit(), error(1200))
    assert.throws(() => third.commit(), error(1210))
    assert.throws(() => fourth.run(() => update(c, { _key: 'a' })), error(1200))
    fourth.abort()
    assert.throws(() => second.run(() => {}), error(1654))
    assert.deepEqual([keysOf(c), contentOf(c, 'a')], [['a'], { n: 1 }])
  })

  test('stream transactions that cannot see each other get different keys', () => {
    const c = newCollection(db, { keyOptions: { type: 'autoincrement' } })
    const streams = [1, 2].map(() => transactions.begin(writing(c)))
    insert(c, {})
    for (const stream of streams) stream.run(() => insert(c, {}))
    insert(c, {})
    for (const stream of streams) stream.commit()
    assert.deepEqual(keysOf(c), ['1', '4', '2', '3'])
  })

  test('a stream transaction can swap unique values and truncate', () => {
    const [c, emptied] = [newCollection(db), newCollection(db)]
    c.ensureIndex({ type: 'persistent', fields: ['n'], unique: true })
    c.insert([
      { _key: 'a', n: 1 },
      { _key: 'b', n: 2 },
    ])
    emptied.insert([{}, {}])
    const stream = transactions.begin(writing(c, emptied))
    stream.run(() => [
      c.update([
        { _key: 'a', n: 0 },
        { _key: 'b', n: 1 },
        { _key: 'a', n: 2 },
      ]),
      emptied.truncate(),
    ])
    stream.commit()
    assert.deepEqual([contentOf(c, 'a'), contentOf(c, 'b'), emptied.count()], [{ n: 2 }, { n: 1 }, 0])
    assertSound(db)
  })

  test('an exclusive stream transaction keeps writers out of its collection only', () => {
    const [held, free] = [newCollection(db), newCollection(db)]
    const stream = transactions.begin({ collections: { exclusive: [held.info().name] } })
    stream.run(() => insert(held, {}))
    assert.throws(() => insert(held, {}), error(18))
    insert(free, {})
    stream.commit()
    insert(held, {})
    assert.equal(held.count(), 2)
  })

  test('threads that update one document lose nothing and get no conflict', async () => {
    const c = newCollection(db)
    insert(c, { _key: 'counter', n: 0 })
    await Promise.all([1, 2, 3].map((thread) => once(startWriter(thread, 'count', c), 'exit')))
    assert.equal(contentOf(c, 'counter').n, 3 * 20 * 2)
    assert.deepEqual(
      rowsOf(db, 'FOR d IN @@c FILTER d.round != null RETURN d.n', { '@c': c.info().name }),
      Array(20).fill(3),
    )
    assertSound(db)
  })

  test('a writer waits only so long, and the lock of a dead thread is freed', async () => {
    const c = newCollection(db)
    const worker = startWriter(4, 'hang', c)
    await once(worker, 'message')
    assert.throws(() => transactions.run({ ...writing(c), lockTimeout: 0.05 }, () => {}), error(18))
    await worker.terminate()
    releaseThread(share, 4)
    insert(c, { _key: 'after' })
    assert.deepEqual(keysOf(c), ['after'])
  })
}
