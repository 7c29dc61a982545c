import assert from 'node:assert/strict'
import { after, test } from 'node:test'
import { aql } from '#dist/modules/arangodb/aql.js'
import { openTestEngine } from '#support/engine.js'
import { openModules } from '#support/modules.js'

const engine = openTestEngine()
after(() => engine.close())
const { db, require, inScope, scope } = openModules({ backend: engine.backend })

let made = 0

function collectionOf(documents = [], properties) {
  const collection = db._create(`c${++made}`, properties)
  collection.insert(documents)
  return collection
}

const numbered = (count) => Array.from({ length: count }, (_, n) => ({ _key: `k${n}`, n, odd: n % 2 === 1 }))
const ns = (rows) => Array.from(rows, ({ n }) => n)
const keysOf = (documents) => documents.map(({ _key }) => _key).sort()

test('a collection is a property of db, until it is renamed or dropped', () => {
  const collection = db._createEdgeCollection('Zebra')
  assert.deepEqual(
    [db.Zebra.type(), 'Zebra' in db, db._collection(collection._id).name()],
    [3, true, 'Zebra'],
  )
  assert.equal(db._collections().at(-1).name(), 'Zebra')
  collection.rename('yak')
  assert.deepEqual([db.Zebra, db._collection('Zebra'), collection.name()], [undefined, null, 'yak'])
  assert.throws(() => db._create('yak'), { errorNum: 1207 })
  db._drop('yak')
  db._drop('yak')
  assert.throws(() => collection.count(), { errorNum: 1203 })
})

test('a document is named by its key, its id or itself', () => {
  const collection = collectionOf()
  const saved = collection.save({ _key: 'a', at: new Date(0), gone: undefined })
  const document = Object.assign({ at: '1970-01-01T00:00:00.000Z' }, saved)
  for (const selector of ['a', saved._id, saved]) assert.deepEqual(collection.document(selector), document)
  assert.deepEqual(
    [db._document(saved._id), db._exists(saved), collection.exists('b')],
    [document, saved, false],
  )
  assert.throws(() => collection.document('b'), { errorNum: 1202, isArangoError: true })
  assert.throws(() => collection.document('other/a'), { errorNum: 1213 })
  assert.throws(() => db._document('a'), { errorNum: 1205 })
})

test('a stale revision conflicts, unless overwrite is given', () => {
  const collection = collectionOf()
  const first = collection.save({ a: { b: 1 }, c: 2 })
  const second = collection.update(
    first,
    { a: { d: 2 }, c: null },
    { keepNull: false, returnNew: true, returnOld: true },
  )
  assert.deepEqual(
    [second._oldRev, second.old.c, second.new.a, 'c' in second.new],
    [first._rev, 2, { b: 1, d: 2 }, false],
  )
  for (const write of [
    () => collection.replace(first, {}),
    () => db._update(first, {}),
    () => collection.remove(first),
  ]) {
    assert.throws(write, { errorNum: 1200 })
  }
  assert.equal(collection.replace(first, { _rev: 'ignored', e: 1 }, true)._key, first._key)
  assert.equal(collection.remove(first, { overwrite: true, returnOld: true }).old.e, 1)
})

test('a batch reports its failures in place', () => {
  const collection = collectionOf(numbered(2))
  const outcomes = (results) => results.map((result) => result.errorNum ?? result._key)
  assert.deepEqual(outcomes(collection.insert([{ _key: 'k0' }, { _key: 'x' }, 5])), [1210, 'x', 1227])
  assert.deepEqual(outcomes(collection.update(['k0', 'no', 7], [{}, {}, {}])), ['k0', 1202, 1205])
  assert.deepEqual(outcomes(collection.document(['k1', 'no'])), ['k1', 1202])
  assert.deepEqual(collection.removeByKeys(['x', 'no']), { removed: 1, ignored: 1 })
  assert.equal(collection.insert({ _key: 'k1', m: 1 }, { overwriteMode: 'update', returnNew: true }).new.n, 1)
})

test('edges are saved in the old way too, and found by their vertices', () => {
  const edges = db._createEdgeCollection('edges')
  edges.save({ _id: 'v/a' }, 'v/b', { _key: 'ab' })
  edges.save({ _key: 'bc', _from: 'v/b', _to: 'v/c' })
  assert.deepEqual(
    [edges.inEdges('v/b'), edges.outEdges({ _id: 'v/b' }), edges.edges(['v/a', 'v/c'])].map(keysOf),
    [['ab'], ['bc'], ['ab', 'bc']],
  )
})

test('first and last go by the time of the latest write', () => {
  assert.deepEqual([collectionOf().first(), collectionOf().last(2)], [null, []])
  const collection = collectionOf(numbered(4))
  collection.update('k0', { touched: true })
  assert.deepEqual(
    [collection.first().n, ns(collection.first(2)), ns(collection.last(2))],
    [1, [1, 2], [0, 3]],
  )
})

test('simple queries skip, limit and count', () => {
  const collection = collectionOf([...numbered(6), { nested: { name: 'x' } }])
  const odd = collection.byExample({ odd: true }).skip(1).limit(1)
  assert.deepEqual([odd.count(), odd.count(true), ns(odd)], [3, 1, [3]])
  assert.deepEqual(
    [ns(collection.range('n', 1, 3)), ns(collection.closedRange('n', 1, 3))],
    [
      [1, 2],
      [1, 2, 3],
    ],
  )
  assert.equal(collection.firstExample('nested.name', 'x').nested.name, 'x')
  assert.deepEqual([collection.firstExample({ n: 99 }), collectionOf().any()], [null, null])
  assert.equal(collection.firstExample({ n: aql`doc.n` }), null)
  assert.equal(collection.updateByExample({ odd: true }, { seen: 1 }, { limit: 2 }), 2)
  assert.equal(collection.replaceByExample({ seen: 1 }, { fresh: true }), 2)
  assert.deepEqual([collection.removeByExample({ fresh: true }), collection.count()], [2, 5])
})

test('geo and fulltext queries use the indexes of the old ensure methods', () => {
  const places = collectionOf(
    [0, 1, 2].map((n) => ({ n, lat: n, lon: 0, text: n ? 'red fox' : 'grey wolf' })),
  )
  places.ensureGeoIndex('lat', 'lon')
  places.ensureFulltextIndex('text')
  assert.deepEqual(ns(places.near(2.1, 0).limit(2)), [2, 1])
  assert.deepEqual(
    places
      .within(0, 0, 120_000)
      .distance('metres')
      .toArray()
      .map(({ metres }) => Math.round(metres / 1000)),
    [0, 111],
  )
  assert.deepEqual(ns(places.fulltext('text', 'prefix:wo')), [0])
})

test('an index is made once, enforced and dropped', () => {
  const collection = collectionOf([{ email: 'a' }])
  const index = collection.ensureUniqueConstraint('email')
  assert.deepEqual(
    [index.isNewlyCreated, collection.ensureUniqueConstraint('email').isNewlyCreated],
    [true, false],
  )
  assert.throws(() => collection.save({ email: 'a' }), { errorNum: 1210 })
  assert.deepEqual(db._index(index.id).fields, ['email'])
  assert.deepEqual(
    [collection.dropIndex(index), collection.dropIndex(index), collection.dropIndex('primary')],
    [true, false, false],
  )
})

test('queries take text, the aql tag and aqb', () => {
  const collection = collectionOf(numbered(4))
  const cursor = db._query(aql`FOR d IN ${collection} FILTER d.n > ${0} SORT d.n LIMIT 2 RETURN d.n`, {
    fullCount: true,
  })
  assert.deepEqual([cursor.count(), cursor._documents, cursor.getExtra().stats.fullCount], [2, [1, 2], 3])
  assert.deepEqual(
    [cursor.next(), cursor.toArray(), cursor.hasNext(), cursor.next()],
    [1, [2], false, undefined],
  )
  assert.deepEqual(db._query({ toAQL: () => 'RETURN @a' }, { a: 1 }).toArray(), [1])
  assert.deepEqual(
    inScope(() => require('@arangodb').query`RETURN ${'x'}`.toArray()),
    ['x'],
  )
  const streamed = db._query('FOR n IN 1..2500 RETURN n', {}, { stream: true })
  assert.deepEqual([streamed.count(), [...streamed].length], [undefined, 2500])
})

test('a statement is bound and run again', () => {
  const statement = db._createStatement({ query: 'RETURN @a * 2', count: true })
  const results = [1, 2].map((a) => (statement.bind('a', a), statement.execute().next()))
  assert.deepEqual([results, statement.getCount()], [[2, 4], true])
})

test('a failed transaction leaves no document and no index entry', () => {
  const collection = collectionOf()
  collection.ensureIndex({ type: 'persistent', fields: ['n'], unique: true })
  const run = (action, collections = { write: collection.name() }) =>
    db._executeTransaction({ collections, action, params: 1 })
  assert.throws(() => run((n) => (collection.save({ n }), collection.save({ n }))), { errorNum: 1210 })
  assert.throws(() => run((n) => collection.save({ n }), { read: collection.name() }), { errorNum: 1652 })
  assert.throws(() => run(() => run(() => {})), { errorNum: 1651 })
  assert.throws(() => run(async (n) => collection.save({ n })), /must be synchronous/)
  assert.equal(collection.count(), 0)
  assert.equal(
    run(
      `function (n) { return require('@arangodb').db.${collection.name()}.save({ n }, { returnNew: true }).new.n }`,
    ),
    1,
  )
})

test("a stream transaction's writes are its own until it commits", () => {
  const collection = collectionOf()
  const transaction = db._createTransaction({ collections: { write: [collection] } })
  transaction.collection(collection).save({ n: 1 })
  assert.deepEqual([transaction.query(aql`RETURN LENGTH(${collection})`).next(), collection.count()], [1, 0])
  assert.deepEqual([transaction.commit().status, collection.count()], ['committed', 1])
})

test('only a shell may switch databases', (t) => {
  db._createDatabase('other')
  assert.throws(() => db._useDatabase('other'), { errorNum: 11 })
  t.after(() => Object.assign(scope, { database: '_system', canSwitchDatabase: false }))
  scope.canSwitchDatabase = true
  db._useDatabase('other')
  assert.deepEqual([db._name(), db.edges], ['other', undefined])
  assert.throws(() => db._databases(), { errorNum: 1230 })
})

/** The feed's timers do not keep a process alive. */
function stayAlive(t) {
  const timer = setInterval(() => {}, 1000)
  t.after(() => clearInterval(timer))
}

test('the change feed gives committed changes in order, and resumes', async (t) => {
  stayAlive(t)
  const collection = collectionOf([{ _key: 'before' }], { changeFeed: true })
  const changes = collection.changes()
  const waiting = changes.next()
  const failing = () => (collection.save({ _key: 'never' }), collection.document('missing'))
  assert.throws(() => db._executeTransaction({ collections: { write: collection }, action: failing }), {
    errorNum: 1202,
  })
  collection.save({ _key: 'a', n: 1 })
  db._query(aql`UPDATE 'a' WITH { n: 2 } IN ${collection}`)
  collection.remove('a')
  const seen = [(await waiting).value]
  for await (const change of changes) if (seen.push(change) === 3) break
  assert.deepEqual(
    seen.map(({ sequence, type, key, document }) => [sequence, type, key, document.n]),
    [
      [2, 'insert', 'a', 1],
      [3, 'update', 'a', 2],
      [4, 'remove', 'a', 2],
    ],
  )
  const resumed = collection.changes({ since: 3 })
  assert.deepEqual([(await resumed.next()).value, collection.lastChange()], [seen[2], 4])
  await resumed.return()
})

test('a waiting reader can be stopped, and is told when it cannot go on', async (t) => {
  stayAlive(t)
  const collection = collectionOf([], { changeFeed: true, changeFeedRetention: 2 })
  const controller = new AbortController()
  const [returned, aborted, overtaken] = [{}, { signal: controller.signal }, {}].map((options) =>
    collection.changes(options),
  )
  const waiting = [returned.next(), aborted.next()]
  await returned.return()
  controller.abort()
  assert.deepEqual(
    (await Promise.all(waiting)).map(({ done }) => done),
    [true, true],
  )
  collection.insert(numbered(9))
  await assert.rejects(overtaken.next(), { errorNum: 410 })
  const dropped = collection.changes().next()
  collection.drop()
  await assert.rejects(dropped, { errorNum: 1203 })
  assert.throws(() => collectionOf().changes(), /has no change feed/)
})
