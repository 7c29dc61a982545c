import assert from 'node:assert/strict'
import { test } from 'node:test'
import { eventually } from '#support/eventually.js'
import { rowsOf } from '#support/queries.js'
import { assertSound, error, insert, keysOf, newCollection, numbers, update } from './helpers.js'

export function catalogTests({ backend, db }) {
  test('databases are apart, and one made anew under an old name is empty', () => {
    const name = 'shöp "1"; --'
    backend.createDatabase(name)
    const orders = backend.database(name).createCollection(`orders"'$$`)
    insert(orders, {})
    assert.equal(db.findCollection(orders.info().name), undefined)
    assert.throws(() => backend.createDatabase(name), error(1207))
    assert.throws(() => backend.createDatabase('a/b'), error(1208))
    assert.throws(() => backend.dropDatabase('_system'), error(11))
    backend.dropDatabase(name)
    assert.throws(() => orders.count(), error(1228))
    backend.createDatabase(name)
    assert.ok(
      backend
        .database(name)
        .collections()
        .every((c) => c.info().isSystem),
    )
    backend.dropDatabase(name)
    assert.deepEqual(backend.databaseNames(), ['_system'])
  })

  test('collections are checked, kept, renamed and dropped', () => {
    const c = db.createCollection('first', { numberOfShards: 3, waitForSync: true, unknown: 1 })
    assert.deepEqual(
      [c.properties().numberOfShards, c.properties().waitForSync, c.properties().unknown],
      [3, true, undefined],
    )
    assert.throws(() => db.createCollection('first'), error(1207))
    assert.throws(() => db.createCollection('_own'), error(1208))
    assert.throws(() => db.createCollection('other', { type: 7 }), error(1218))
    assert.throws(() => db.createCollection('other', { waitForSync: 'yes' }), error(10, /waitForSync/))
    c.rename('s'.repeat(200))
    assert.equal(db.collection(c.info().id).info().name.length, 200)
    assert.throws(() => db.collection('first'), error(1203))
    c.drop()
    assert.throws(() => insert(c, {}), error(1203))
    assert.throws(() => db.collection('_graphs').drop(), error(11))
    db.createCollection('_own', { isSystem: true }).drop({ isSystem: true })
  })

  test('an index is made once, named, and dropped', () => {
    const c = newCollection(db)
    const definition = { type: 'persistent', fields: ['a'], name: 'byA', storedValues: ['b'] }
    const { index, isNewlyCreated } = c.ensureIndex(definition)
    assert.deepEqual([isNewlyCreated, c.ensureIndex(definition)], [true, { index, isNewlyCreated: false }])
    assert.throws(() => c.ensureIndex({ ...definition, unique: true }), error(1005))
    assert.throws(() => c.ensureIndex({ type: 'persistent', fields: [] }), error(10))
    assert.throws(() => c.ensureIndex({ type: 'inverted', fields: ['a'] }), error(9))
    assert.throws(() => c.dropIndex('0'), error(11))
    assert.equal(c.dropIndex('byA'), index.id)
    assert.throws(() => c.dropIndex('byA'), error(1212))
  })

  test('a unique index refuses what it must, and a refusal leaves nothing behind', () => {
    const outcomesWith = (settings, documents) => {
      const c = newCollection(db)
      c.ensureIndex({ type: 'persistent', fields: ['other'] })
      c.ensureIndex({ type: 'persistent', unique: true, ...settings })
      return numbers(c.insert(documents))
    }
    const long = 'x'.repeat(5000)
    assert.deepEqual(
      outcomesWith({ fields: ['a'] }, [{}, { a: null }, { a: 1 }, { a: '1' }]),
      [0, 1210, 0, 0],
    )
    assert.deepEqual(
      outcomesWith({ fields: ['a'] }, [{ a: `${long}1` }, { a: `${long}2` }, { a: `${long}1` }]),
      [0, 0, 1210],
    )
    assert.deepEqual(
      outcomesWith({ fields: ['a', 'b.c'], sparse: true }, [
        { a: 1 },
        { a: 1 },
        { a: 1, b: { c: 1 } },
        { a: 1, b: { c: 1 } },
      ]),
      [0, 0, 0, 1210],
    )
    assert.deepEqual(
      outcomesWith({ fields: ['a[*].n'] }, [
        { a: [{ n: 1 }, { n: 1 }] },
        { a: [{ n: 2 }, { n: 1 }] },
        { a: [{ n: 2 }] },
        {},
        {},
      ]),
      [0, 1210, 0, 0, 0],
    )
    assert.deepEqual(
      outcomesWith({ fields: ['a[*]'], deduplicate: false }, [{ a: [1, 1] }, { a: [1] }]),
      [1210, 0],
    )
    assertSound(db)
  })

  test('a unique index is not built over duplicates, however far apart', () => {
    const c = newCollection(db)
    c.insert(Array.from({ length: 1101 }, (_, n) => ({ _key: `k${n}`, n: n % 1100 })))
    const definition = { type: 'hash', fields: ['n'], unique: true }
    assert.throws(() => c.ensureIndex(definition), error(1210, /conflicting key: k0$/))
    assert.equal(c.indexes().length, 1)
    update(c, { _key: 'k0', n: -1 })
    assert.equal(c.ensureIndex(definition).index.type, 'hash')
    assertSound(db)
    c.truncate()
    assertSound(db)
  })

  test('a TTL index removes what has expired, and nothing else', async () => {
    const c = newCollection(db)
    c.ensureIndex({ type: 'ttl', fields: ['at'], expireAfter: 3600 })
    assert.throws(() => c.ensureIndex({ type: 'ttl', fields: ['other'], expireAfter: 1 }), error(10))
    const now = Date.now() / 1000
    const times = {
      old: now - 3601,
      dated: '2020-01-01T10:00:00+02:00',
      recent: now - 60,
      text: 'yesterday',
      none: null,
    }
    c.insert(Object.entries(times).map(([_key, at]) => ({ _key, at })))
    await eventually(() => c.count() < 5)
    assert.deepEqual(keysOf(c), ['recent', 'text', 'none'])
  })

  test('a commit moves the change token and wakes watchers', async () => {
    const c = newCollection(db)
    const { name } = c.info()
    const token = db.changeToken(name)
    let calls = 0
    const stop = db.watch(name, () => calls++)
    insert(c, {})
    assert.notEqual(db.changeToken(name), token)
    await eventually(() => calls > 0)
    stop()
  })

  test('rights hold on every way in', () => {
    const [open, closed] = ['open', 'closed'].map((name) => db.createCollection(name))
    insert(open, { _key: 'a' })
    backend.users.create('reader')
    backend.users.grant('reader', 'ro', '_system')
    backend.users.grant('reader', 'none', '_system', 'closed')
    const own = backend.as('reader').database('_system')
    const c = own.collection('open')
    assert.deepEqual(rowsOf(own, 'FOR d IN open RETURN d._key'), ['a'])
    const collections = { write: ['open'] }
    const writes = [
      () => c.insert([{}]),
      () => c.remove(['a']),
      () => c.truncate(),
      () => rowsOf(own, 'INSERT {} INTO open'),
      () => own.transactions.run({ collections }, () => {}),
      () => own.transactions.begin({ collections }),
      () => own.functions.register('a::b', 'function () {}'),
    ]
    for (const write of writes) assert.throws(write, error(1004))
    const forbidden = [
      () => own.collection('closed').count(),
      () => own.collection('_users').read(['a']),
      () => rowsOf(own, 'RETURN DOCUMENT("closed/a")'),
      () => own.createCollection('new'),
      () => c.ensureIndex({ type: 'hash', fields: ['a'] }),
      () => c.drop(),
      () => own.verify(),
      () => backend.as('reader').createDatabase('new'),
      () => backend.as('reader').backUp('.'),
    ]
    for (const action of forbidden) assert.throws(action, error(11), String(action))
    assert.ok(!own.collections().some((visible) => visible.info().id === closed.info().id))
    const stream = db.transactions.begin({ collections })
    assert.throws(() => own.transactions.get(stream.id), error(1655))
    stream.abort()
  })
}
