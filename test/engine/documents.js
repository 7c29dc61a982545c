import assert from 'node:assert/strict'
import { test } from 'node:test'
import { contentOf, error, insert, keysOf, newCollection, numbers, update } from './helpers.js'

export function documentTests({ db }) {
  test('a batch stores its good documents and names the fault of each other', () => {
    const c = newCollection(db)
    const circular = {}
    circular.self = circular
    const outcomes = c.insert([
      { _key: 'a' },
      { _key: 'a' },
      { _key: 'a b' },
      { _key: 1 },
      [],
      null,
      circular,
      {},
    ])
    assert.deepEqual(numbers(outcomes), [0, 1210, 1221, 1221, 1227, 1227, 10, 0])
    assert.equal(c.count(), 2)
    assert.deepEqual(numbers(c.update([{ _key: 'b' }, {}, 'a'])), [1202, 1221, 1227])
    assert.deepEqual(
      numbers(c.remove(['other/a', 7, outcomes[0]._id, outcomes[7], 'a'])),
      [1202, 1205, 0, 0, 1202],
    )
    assert.equal(c.count(), 0)
  })

  test('long integers and the attribute __proto__ outlast an update and a renaming', () => {
    const c = newCollection(db)
    insert(c, { _key: 'a', _id: 'x/y', big: 12345678901234567891n, ...JSON.parse('{"__proto__":{"x":1}}') })
    const { _rev } = update(c, { _key: 'a', date: new Date(0), gone: undefined })
    c.rename('renamed')
    assert.deepEqual(c.read(['a']), [
      `{"_key":"a","_id":"renamed/a","_rev":"${_rev}","big":12345678901234567891,"__proto__":{"x":1},"date":"1970-01-01T00:00:00.000Z"}`,
    ])
  })

  test('an update merges as its options say', () => {
    const c = newCollection(db)
    const after = (options) => {
      const { _key } = insert(c, { a: 1, o: { x: 1, y: 2 } })
      update(c, { _key, a: null, o: { y: null, z: 3 } }, options)
      return contentOf(c, _key)
    }
    assert.deepEqual(after({}), { a: null, o: { x: 1, y: null, z: 3 } })
    assert.deepEqual(after({ keepNull: false }), { o: { x: 1, z: 3 } })
    assert.deepEqual(after({ mergeObjects: false }), { a: null, o: { y: null, z: 3 } })
  })

  test('an insert overwrites as its mode says', () => {
    const c = newCollection(db)
    const first = insert(c, { _key: 'a', x: 1 })
    assert.deepEqual(insert(c, { _key: 'a', y: 2 }, { overwriteMode: 'ignore', returnNew: true }), first)
    const second = insert(c, { _key: 'a', y: 2 }, { overwriteMode: 'update', returnOld: true })
    assert.deepEqual(
      [second._oldRev, JSON.parse(second.oldJson).x, contentOf(c, 'a')],
      [first._rev, 1, { x: 1, y: 2 }],
    )
    insert(c, { _key: 'a', z: 3 }, { overwriteMode: 'replace' })
    assert.deepEqual(contentOf(c, 'a'), { z: 3 })
  })

  test('a revision is checked only on request, and kept only by a restore', () => {
    const c = newCollection(db)
    const stale = insert(c, { _key: 'a' })
    const { _rev } = update(c, stale)
    assert.equal(c.revision(), _rev)
    for (const write of ['update', 'replace', 'remove']) {
      const [{ errorNum, details }] = c[write]([stale], { ignoreRevs: false })
      assert.deepEqual([errorNum, details._rev], [1200, _rev])
    }
    assert.notEqual(insert(c, { _rev })._rev, _rev)
    assert.equal(insert(c, { _rev }, { isRestore: true })._rev, _rev)
  })

  test('with a version attribute, only a newer document is written', () => {
    const c = newCollection(db)
    insert(c, { _key: 'a', v: 2 })
    const versions = [1, 2.9, 3, 'text'].map((v) => {
      update(c, { _key: 'a', v }, { versionAttribute: 'v' })
      return contentOf(c, 'a').v
    })
    assert.deepEqual(versions, [2, 2, 3, 'text'])
  })

  test('edges need both ends, and are found by them', () => {
    const c = newCollection(db, { type: 3 })
    const edge = (_key, from, to) => ({ _key, _from: `v/${from}`, _to: `v/${to}` })
    const outcomes = c.insert([
      edge('ab', 'a', 'b'),
      edge('aa', 'a', 'a'),
      edge('ca', 'c', 'a'),
      { _from: 'v/a' },
      edge('x', 'a', ''),
    ])
    assert.deepEqual(numbers(outcomes), [0, 0, 0, 1233, 1233])
    assert.deepEqual(
      numbers([...c.replace([{ _key: 'ab' }]), ...c.update([{ _key: 'ab', _to: null }])]),
      [1233, 1233],
    )
    update(c, { _key: 'ca', _to: 'v/b' })
    const found = (vertex, direction) =>
      c.edges([`v/${vertex}`], direction).map((json) => JSON.parse(json)._key)
    assert.deepEqual(
      [found('a', 'any'), found('a', 'in'), found('b', 'in')],
      [['ab', 'aa'], ['aa'], ['ab', 'ca']],
    )
    assert.throws(() => newCollection(db).edges(['v/a'], 'any'), error(1218))
  })

  test('each key generator gives its kind of key, and stays clear of the keys that users take', () => {
    const keys = (keyOptions, documents = [{}, {}]) => {
      const c = newCollection(db, { keyOptions })
      c.insert(documents)
      return keysOf(c)
    }
    assert.deepEqual(keys({ type: 'autoincrement' }), ['1', '2'])
    assert.deepEqual(
      keys({ type: 'autoincrement', offset: 10, increment: 5 }, [{}, {}, { _key: '22' }, {}]),
      ['10', '15', '22', '25'],
    )
    assert.match(keys({ type: 'padded' }).join(), /^[\da-f]{16},[\da-f]{16}$/)
    assert.match(keys({ type: 'uuid' })[0], /^[\da-f-]{36}$/)
    assert.ok(Number(keys({}, [{ _key: '9000000000' }, {}])[1]) > 9e9)
    assert.deepEqual(
      numbers(newCollection(db, { keyOptions: { allowUserKeys: false } }).insert([{ _key: 'a' }, {}])),
      [1222, 0],
    )
    assert.throws(() => keys({ type: 'other' }), error(1232))
    assert.throws(() => keys({ type: 'autoincrement', increment: 0 }), error(1232))
  })

  test("a generator takes any last value of ArangoDB's, and passes over the highest keys of users", () => {
    const c = newCollection(db, { keyOptions: { type: 'autoincrement', lastValue: 1.5e18 } })
    const taken = [2 ** 48, 2 ** 48 + 1].map(String)
    assert.deepEqual(numbers(c.insert([...taken.map((_key) => ({ _key })), {}])), [0, 0, 0])
    assert.deepEqual(keysOf(c), [...taken, String(2 ** 48 + 2)])
  })

  test('a schema is applied at its level', () => {
    const rule = {
      properties: { n: { type: 'number', maximum: 5, exclusiveMaximum: true } },
      additionalProperties: false,
    }
    const outcomesAt = (level) => {
      const c = newCollection(db)
      c.insert([
        { _key: 'good', n: 1 },
        { _key: 'bad', n: 9 },
      ])
      c.changeProperties({ schema: { rule, level } })
      return numbers([
        ...c.insert([{ n: 5 }, { n: 4 }]),
        ...c.update([
          { _key: 'good', n: 9 },
          { _key: 'bad', n: 8 },
        ]),
      ])
    }
    assert.deepEqual(outcomesAt('none'), [0, 0, 0, 0])
    assert.deepEqual(outcomesAt('new'), [1620, 0, 0, 0])
    assert.deepEqual(outcomesAt('moderate'), [1620, 0, 1620, 0])
    assert.deepEqual(outcomesAt('strict'), [1620, 0, 1620, 1620])

    const c = newCollection(db, { schema: { rule, message: 'too much' } })
    assert.throws(() => insert(c, { n: 9 }), error(1620, 'too much'))
    insert(c, { n: 9 }, { skipDocumentValidation: true })
    assert.throws(() => c.changeProperties({ schema: { rule: { $ref: 'other.json' } } }), error(1621))
    c.changeProperties({ schema: {} })
    assert.equal(c.properties().schema, null)
  })

  test('computed values fill in, overwrite and remove attributes', () => {
    const computedValues = [
      { name: 'title', expression: 'RETURN "none"', overwrite: false, computeOn: ['insert'] },
      {
        name: 'double',
        expression: 'RETURN @doc.n > 0 ? @doc.n * 2 : null',
        overwrite: true,
        keepNull: false,
      },
    ]
    const c = newCollection(db, { computedValues })
    c.insert([
      { _key: 'a', n: 1, double: 0 },
      { _key: 'b', n: 2, title: 'own' },
    ])
    update(c, { _key: 'b', n: 0 })
    assert.deepEqual(
      [contentOf(c, 'a'), contentOf(c, 'b')],
      [
        { n: 1, double: 2, title: 'none' },
        { n: 0, title: 'own' },
      ],
    )
    for (const wrong of [{ name: '_key' }, { expression: 'FOR d IN x RETURN d' }, { computeOn: ['never'] }]) {
      assert.throws(
        () => c.changeProperties({ computedValues: [{ ...computedValues[0], ...wrong }] }),
        error(10),
      )
    }
  })

  test('a checksum depends on what it is asked to, and not on order', () => {
    const [a, b] = [newCollection(db), newCollection(db)]
    a.insert([{ _key: 'x', p: 1, q: 2 }, { _key: 'y' }])
    b.insert([{ _key: 'y' }, { _key: 'x', q: 2, p: 1 }])
    assert.equal(a.checksum({ withData: true }), b.checksum({ withData: true }))
    assert.notEqual(a.checksum({ withRevisions: true }), b.checksum({ withRevisions: true }))
    update(b, { _key: 'x', p: 0 })
    assert.equal(a.checksum(), b.checksum())
    assert.notEqual(a.checksum({ withData: true }), b.checksum({ withData: true }))
  })

  test('the change feed has committed changes only, in order, and tells a reader who fell behind', () => {
    const c = newCollection(db, { changeFeed: true, changeFeedRetention: 5 })
    const collections = { write: [c.info().name] }
    const seen = (since) =>
      c
        .changes(since, 99)
        .map(({ sequence, json }) => `${sequence} ${JSON.parse(json).type} ${JSON.parse(json).key}`)
    const stream = db.transactions.begin({ collections })
    stream.run(() => insert(c, { _key: 'late' }))
    insert(c, { _key: 'a' })
    assert.throws(
      () => db.transactions.run({ collections }, () => [c.remove(['a']), insert(c, [])]),
      error(1227),
    )
    update(c, { _key: 'a' })
    stream.commit()
    c.remove(['a'])
    c.truncate()
    assert.deepEqual(seen(0), [
      '1 insert a',
      '2 update a',
      '3 insert late',
      '4 remove a',
      '5 truncate undefined',
    ])

    c.insert([{}, {}, {}, {}, {}])
    assert.throws(() => seen(4), error(410))
    assert.deepEqual([seen(5).length, seen(10), c.lastChange()], [5, [], 10])
    c.changeProperties({ changeFeed: false })
    assert.throws(() => seen(10), error(36))
    c.changeProperties({ changeFeed: true })
    assert.throws(() => seen(10), error(410))
    const now = c.lastChange()
    insert(c, { _key: 'b' })
    assert.deepEqual(seen(now), [`${now + 1} insert b`])
  })
}
