import assert from 'node:assert/strict'
import { after, test } from 'node:test'
import { openTestEngine } from '#support/engine.js'
import { fill, outcomeOf, rowsOf } from '#support/queries.js'

const SIZE = 2500

const { db, close } = openTestEngine()
after(close)
const items = fill(
  db,
  'items',
  Array.from({ length: SIZE }, (_, n) => ({ _key: `k${n}`, n })),
)

const stream = (query) => db.queries.run({ query, options: { stream: true } })

test('a streaming cursor computes rows as they are taken', () => {
  const cursor = stream('FOR n IN 1..1e15 RETURN n')
  assert.deepEqual(
    [cursor.take(2), cursor.hasMore(), cursor.take(1), cursor.count],
    [[1, 2], true, [3], undefined],
  )
  assert.equal(db.queries.monitor.current().length, 1)
  cursor.dispose()
  assert.deepEqual([cursor.hasMore(), db.queries.monitor.current()], [false, []])
})

test('a streaming cursor reads one snapshot', () => {
  const cursor = stream('FOR d IN items RETURN d.n')
  const first = cursor.take(1)
  items.update([{ _key: `k${SIZE - 1}`, n: -1 }])
  assert.deepEqual(
    [...first, ...cursor.take(Infinity)],
    Array.from({ length: SIZE }, (_, n) => n),
  )
  items.update([{ _key: `k${SIZE - 1}`, n: SIZE - 1 }])
})

test('a streaming cursor ends when it fails or is killed', () => {
  const failing = stream('FOR n IN 1..9 RETURN n < 5 ? n : FAIL()')
  assert.deepEqual(failing.take(2), [1, 2])
  assert.throws(() => failing.take(9), { errorNum: 1569 })
  const killed = stream('FOR n IN 1..1e15 RETURN n')
  db.queries.monitor.kill(db.queries.monitor.current()[0].id)
  assert.throws(() => killed.take(1), { errorNum: 1500 })
  assert.deepEqual(db.queries.monitor.current(), [])
})

test('statistics count what was read, filtered and cut off', () => {
  const { rows, stats } = outcomeOf(
    db,
    'FOR d IN items FILTER d.n % 2 == 0 LIMIT 1, 2 RETURN d.n',
    {},
    { fullCount: true },
  )
  assert.deepEqual(
    [rows, stats.scannedFull, stats.filtered, stats.fullCount],
    [[2, 4], SIZE, SIZE / 2, SIZE / 2],
  )
  assert.equal(outcomeOf(db, 'FOR n IN 1..4 RETURN n', {}, { fullCount: true }).stats.fullCount, 4)
  assert.equal(outcomeOf(db, 'FOR d IN items LIMIT 3 RETURN d').stats.scannedFull, 3)
})

test('a profile gives the phases, and at level 2 the plan with the rows of each node', () => {
  const query = 'FOR n IN 1..10 FILTER n > @low LET twice = (FOR m IN 1..2 RETURN n) SORT n DESC RETURN twice'
  assert.deepEqual(Object.keys(outcomeOf(db, query, { low: 7 }, { profile: true })), [
    'rows',
    'warnings',
    'stats',
    'profile',
  ])
  const { rows, plan, stats, profile } = outcomeOf(db, query, { low: 7 }, { profile: 2 })
  assert.deepEqual(rows, rowsOf(db, query, { low: 7 }))
  assert.ok(profile.executing > 0 && profile.parsing > 0 && profile.initializing > 0)
  const figuresOf = (type) => stats.nodes[plan.nodes.findIndex((node) => node.type === type)]
  assert.deepEqual(
    ['EnumerateListNode', 'FilterNode', 'SortNode', 'ReturnNode'].map((type) => figuresOf(type).items),
    [10, 3, 3, 3],
  )
  assert.equal(figuresOf('FilterNode').filtered, 7)
})

test('explain describes a query without running it', () => {
  const query = 'FOR d IN items FILTER d._key == @key REMOVE d IN items RETURN 1 / 0'
  const { plan, warnings, cacheable } = db.queries.explain({ query, bindVars: { key: 'k1' } })
  assert.deepEqual(
    plan.nodes.map(({ type }) => type),
    ['SingletonNode', 'IndexNode', 'RemoveNode', 'CalculationNode', 'ReturnNode'],
  )
  assert.deepEqual(
    [plan.collections, plan.isModificationQuery, cacheable],
    [[{ name: 'items', type: 'write' }], true, false],
  )
  assert.deepEqual([warnings[0].code, items.count()], [1562, SIZE])
  assert.equal(db.queries.explain({ query: 'RETURN 1', options: { allPlans: true } }).plans.length, 1)
})

test('parse lists bind parameters and collections, which need not exist', () => {
  const { bindVars, collections, ast } = db.queries.parse(
    'FOR a IN nowhere FOR b IN @@other FILTER a.x == @x RETURN b',
  )
  assert.deepEqual([bindVars, collections], [['@other', 'x'], ['nowhere']])
  assert.deepEqual(
    ast[0].subNodes.map(({ type }) => type),
    ['for', 'for', 'filter', 'return'],
  )
})

test('one text has a plan for each set of bind values that shapes it', () => {
  fill(db, 'others', [{ n: 5, m: 6 }])
  const query = 'FOR d IN @@name SORT d.@by @direction LIMIT @count RETURN d[@by]'
  const run = (name, by, direction, count) => rowsOf(db, query, { '@name': name, by, direction, count })
  assert.deepEqual(
    [
      run('items', 'n', 'ASC', 1),
      run('items', 'n', 'DESC', 2),
      run('others', 'm', 'ASC', 2),
      run('items', 'n', 'ASC', 2),
    ],
    [[0], [SIZE - 1, SIZE - 2], [6], [0, 1]],
  )
  assert.throws(() => rowsOf(db, query, { '@name': 'items', by: 'n', direction: 'ASC', other: 1 }), {
    errorNum: 1551,
  })
})

test('a cached traversal is not given to a user who may not read its vertices', (t) => {
  const { backend, db, close } = openTestEngine()
  t.after(close)
  for (const name of ['pay', 'menu']) fill(db, name, [])
  fill(db, 'links', [{ _from: 'menu/a', _to: 'pay/a' }], { type: 3 })
  rowsOf(db, 'INSERT { _key: "a" } INTO pay INSERT { _key: "a" } INTO menu')
  for (const [user, closed] of Object.entries({ clerk: 'menu', cook: 'pay' })) {
    backend.users.create(user)
    backend.users.grant(user, 'ro', '_system')
    backend.users.grant(user, 'none', '_system', closed)
  }
  db.queries.monitor.resultCacheProperties({ mode: 'on' })
  const query = 'FOR v IN OUTBOUND @start links RETURN v._id'
  const run = (user) =>
    backend
      .as(user)
      .database('_system')
      .queries.run({ query, bindVars: { start: 'menu/a' } })
  assert.deepEqual([run('clerk').take(1), run('clerk').cached], [['pay/a'], true])
  assert.throws(() => run('cook'), { errorNum: 11 })
})
