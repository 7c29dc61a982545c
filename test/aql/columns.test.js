// Columns and rows in memory, cached plans, and what index entries carry are held against a thread that keeps no
// data in memory and plans without rules.
import assert from 'node:assert/strict'
import { once } from 'node:events'
import { test } from 'node:test'
import { Worker } from 'node:worker_threads'
import { openEngine } from '#dist/engine/index.js'
import { openTestEngine } from '#support/engine.js'
import { fill, NO_RULES, rowsOf, sameRows } from '#support/queries.js'
import { seededRandom } from '#support/random.js'

const KEYS = 2600
const ROUNDS = 60

/** Without rules a traversal still goes by the edge index, and a join is quadratic, so these have other oracles. */
const PLAIN_FORMS = new Map(
  [
    ['OUTBOUND', '_from', '_to'],
    ['INBOUND', '_to', '_from'],
  ].map(([direction, near, far]) => [
    `FOR n IN 0..${KEYS} LET id = CONCAT('items/k', n) FOR v, e IN ${direction} id links RETURN [id, v._key, v.a, e.weight]`,
    `FOR e IN links LET v = DOCUMENT(e.${far}) RETURN [e.${near}, v._key, v.a, e.weight]`,
  ]),
).set(
  'FOR d IN items FILTER d.group == @a FOR r IN items FILTER r._key == d.friend RETURN [d._key, r.a, r.inner.b]',
  'FOR d IN items FILTER d.group == @a LET r = DOCUMENT(items, d.friend) FILTER r RETURN [d._key, r.a, r.inner.b]',
)

const QUERIES = [
  'FOR d IN items COLLECT a = d.a AGGREGATE total = SUM(d.inner.b), n = COUNT() RETURN [a, total, n]',
  'FOR d IN items FILTER d.a == @a && d.inner.b > 90 RETURN d',
  'FOR d IN items SORT d.inner.b DESC, d._key LIMIT 5 RETURN d',
  'FOR d IN items FILTER d.group == @a RETURN [d._key, d.inner, d.`odd name`]',
  'FOR d IN items FILTER d.group > @a COLLECT AGGREGATE total = SUM(d.inner.b) RETURN total',
  'FOR d IN items FILTER d.inner.b == @a FOR v, e IN 1..2 OUTBOUND d links RETURN [v._key, v.a, e.weight]',
  'FOR d IN items FILTER d.group == @a SORT d.inner.b, d._key LIMIT 3 RETURN d',
  'FOR d IN items FILTER d.lat != null SORT DISTANCE(d.lat, d.lon, 30 * @a + 29, 179) LIMIT 40 RETURN [d.lat, d.lon, d.a]',
  'FOR d IN items FILTER d.lat != null AND DISTANCE(d.lat, d.lon, -40 * @a, 0) < 2e6 RETURN [d._key, d.a]',
  ...PLAIN_FORMS.keys(),
]

function contentOf(random) {
  return {
    a: random.pick([0, 1, 2, 'x', null, [1]]),
    group: random.below(4),
    inner: { b: random.below(100) },
    friend: `k${random.below(KEYS)}`,
    lat: 180 * random.next() - 90,
    lon: 360 * random.next() - 180,
    'odd name': random.chance(0.002) ? 'long'.repeat(5000) : random.below(9),
  }
}

const edgeOf = (random) => ({
  _from: `items/k${random.below(KEYS)}`,
  _to: `items/k${random.below(KEYS)}`,
  weight: random.below(9),
})

/** Positions at the end of a collection are used again, so the last keys are hit often. */
function randomWrite(random) {
  const count = random.pick([1, 1, 3, 200])
  const keys = Array.from(
    { length: count },
    () => `k${random.chance(0.3) ? KEYS - random.below(5) : random.below(KEYS)}`,
  )
  const [name, make] = random.chance(0.7) ? ['items', contentOf] : ['links', edgeOf]
  // An update may leave out one end of an edge, or one coordinate.
  const omitted = random.pick(['', '', '_from', '_to', 'lat'])
  const documents = keys.map((_key) => ({ _key, ...make(random), [omitted]: undefined }))
  const action = random.pick(['INSERT d INTO', 'UPDATE d IN', 'REPLACE d IN', 'REMOVE d IN'])
  return {
    query: `FOR d IN @documents ${action} ${name} OPTIONS { ignoreErrors: true }`,
    bindVars: { documents },
  }
}

function setUp(t, random, options) {
  const { db, share, close } = openTestEngine(options)
  const [plain, other] = [1, 2].map((thread) => openEngine(share, thread, { columnCacheBytes: 0 }))
  t.after(() => [plain.close(), other.close(), close()])
  const documents = (make) => Array.from({ length: KEYS }, (_, n) => ({ _key: `k${n}`, ...make(random) }))
  fill(db, 'items', documents(contentOf), {
    indexes: [{ fields: ['group'] }, { type: 'geo', fields: ['lat', 'lon'] }],
  })
  fill(db, 'links', documents(edgeOf), { type: 3 })
  return { db, share, plain: plain.database('_system'), other: other.database('_system') }
}

for (const [title, columnCacheBytes] of [
  ['with room', undefined],
  ['with too little room', 60_000],
]) {
  test(`queries follow writes, rollbacks and open transactions, ${title}`, (t) => {
    const random = seededRandom(title.length)
    const { db, plain, other } = setUp(t, random, { columnCacheBytes })
    const all = { collections: { write: ['items', 'links'] } }
    const pick = () => {
      const query = random.pick(QUERIES)
      return { query, bindVars: query.includes('@a') ? { a: random.below(3) } : {} }
    }
    const expect = ({ query, bindVars }, where = plain) =>
      rowsOf(where, PLAIN_FORMS.get(query) ?? query, bindVars, NO_RULES)
    const check = (request, expected = expect(request), rows = rowsOf(db, request.query, request.bindVars)) =>
      assert.ok(sameRows(rows, expected, false), request.query)
    const write = (writer = random.pick([db, other])) => writer.queries.run(randomWrite(random))
    const undo = new Error('undo')

    const events = [
      () => write(),
      () => [write(), write()],
      () => {
        const writer = random.pick([db, other])
        const failing = () => {
          write(writer)
          const request = pick()
          if (writer === db) check(request, expect(request, db))
          else check(request)
          throw undo
        }
        assert.throws(() => writer.transactions.run(all, failing), undo)
      },
      () => {
        const request = pick()
        const [expected, stream] = [expect(request), db.transactions.begin(all)]
        stream.run(() => check(request, expected))
        write(other)
        check(request)
        stream.run(() => check(request, expected))
        stream.abort()
      },
      () => {
        const request = { query: 'FOR d IN items RETURN d.inner.b', bindVars: {} }
        const expected = expect(request)
        check(request, expected)
        const cursor = db.queries.run({ ...request, options: { stream: true } })
        const start = cursor.take(10)
        write()
        check(request)
        check(request, expected, [...start, ...cursor.take(Infinity)])
      },
    ]
    for (let round = 0; round < ROUNDS; round++) {
      random.pick(events)()
      check(pick())
    }
    assert.deepEqual(db.verify().problems, [])
    other.collection('items').truncate()
    for (const query of QUERIES) check({ query, bindVars: query.includes('@a') ? { a: 1 } : {} })
  })
}

test('a query sees each transfer of another thread whole', async (t) => {
  const { db, share, close } = openTestEngine()
  t.after(close)
  fill(
    db,
    'accounts',
    Array.from({ length: 1500 }, (_, n) => ({ _key: `k${n}`, balance: 100, isOpen: true })),
    { indexes: [{ fields: ['isOpen'] }] },
  )
  const transfers = `
    const { workerData: { share, engine }, parentPort } = require('node:worker_threads')
    import(engine).then(({ openEngine }) => {
      const backend = openEngine(share, 1, {})
      const query = 'FOR move IN @moves FOR a IN accounts FILTER a._key == move[0] UPDATE a WITH { balance: a.balance + move[1] } IN accounts RETURN move[2] ? FAIL() : 1'
      for (let n = 0; n < 1500; n++) {
        const moves = [['k' + n, -n, false], ['k' + ((n + 701) % 1500), n, n % 5 === 0]]
        try { backend.database('_system').queries.run({ query, bindVars: { moves } }) } catch (error) { if (error.errorNum !== 1569) throw error }
      }
      backend.close()
    })`
  const worker = new Worker(transfers, {
    eval: true,
    workerData: { share, engine: import.meta.resolve('#dist/engine/index.js') },
  })
  let isDone = false
  const done = once(worker, 'exit').finally(() => (isDone = true))
  const sums =
    'RETURN [SUM(FOR a IN accounts RETURN a.balance), SUM(FOR a IN accounts FILTER a.isOpen == true RETURN a.balance)]'
  while (!isDone) {
    assert.deepEqual(rowsOf(db, sums), [[150_000, 150_000]])
    await new Promise((resolve) => setTimeout(resolve, 1))
  }
  await done
  assert.deepEqual(rowsOf(db, 'FOR a IN accounts LIMIT 3 RETURN a.balance'), [899, 99, 899])
})
