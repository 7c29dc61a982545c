import assert from 'node:assert/strict'
import { after, test } from 'node:test'
import { openTestEngine } from '#support/engine.js'
import { fill, outcomeOf, rowsOf } from '#support/queries.js'

const { db, close } = openTestEngine()
after(close)
fill(db, 'users', [{ _key: 'ada' }])

const repeat = (count, make) => Array.from({ length: count }, (_, number) => make(number)).join(' ')

test('an error shows its line and column, with a caret under the place', () => {
  const message =
    "AQL: syntax error, unexpected ')', expecting an expression (at position 2:14)\n  FILTER u == )\n              ^"
  assert.throws(() => rowsOf(db, 'FOR u IN users\n FILTER u == )\n RETURN u'), { errorNum: 1501, message })
})

for (const [query, errorNum, message] of [
  ['RETURN LENGHT([])', 1540, /did you mean 'LENGTH'/],
  ['FOR u IN usres RETURN u', 1203, /did you mean 'users'/],
  ['FOR person IN users RETURN persno', 1203, /did you mean 'person'/],
  ['FOR u IN users RETRUN u', 1501, /did you mean 'RETURN'/],
  ['FOR u IN users COLLECT k = u._key RETURN u', 1203, /not visible here/],
  ['RETURN [[1]][** LIMIT CURRENT]', 1203, /not visible here/],
  ['RETURN [1][? CURRENT FILTER true]', 1203, /not visible here/],
  ['RETURN ABS()', 1541, /ABS\(number\)/],
  ['FOR n IN 1..3 LIMIT n RETURN n', 1504, /known before the query runs/],
  ['FOR n IN 1..3 LIMIT -1 RETURN n', 1504, /0 or more/],
  ['FOR n IN "abc" RETURN n', 1563, /type 'string'/],
  ['INSERT {} INTO users FOR u IN users RETURN u', 1579, /collection 'users'/],
  ['FOR n IN 1..3 WINDOW { before: 1 } AGGREGATE s = SUM(n) RETURN s', 10, /preceding/],
  ['FOR u IN users SEARCH u.a == 1 RETURN u', 9, /ArangoSearch/],
]) {
  test(`error ${errorNum}: ${query}`, () => assert.throws(() => rowsOf(db, query), { errorNum, message }))
}

const NESTINGS = {
  parentheses: (depth) => `RETURN ${'('.repeat(depth)}1${')'.repeat(depth)}`,
  arrays: (depth) => `FOR n IN [1] RETURN LENGTH(${'['.repeat(depth)}n${']'.repeat(depth)})`,
  objects: (depth) => `FOR n IN [1] RETURN LENGTH(${'{a:'.repeat(depth)}n${'}'.repeat(depth)})`,
  sums: (depth) => `FOR n IN [0] RETURN 1${' + n'.repeat(depth)}`,
  conditions: (depth) => `FOR u IN users FILTER ${repeat(depth, (n) => `u.a${n} == 1 ||`)} true RETURN 1`,
  negations: (depth) => `FOR n IN [1] RETURN ${'-'.repeat(depth)}n`,
  calls: (depth) => `FOR n IN [1] RETURN ${'ABS('.repeat(depth)}n${')'.repeat(depth)}`,
  ternaries: (depth) => `FOR n IN [0] RETURN ${'n ? 0 : '.repeat(depth)}1`,
  attributes: (depth) => `FOR n IN [1] RETURN n${'.a'.repeat(depth)} || 1`,
  expansions: (depth) => `FOR n IN [[1]] RETURN LENGTH(n${'[*]'.repeat(depth)})`,
  subqueries: (depth) => `RETURN LENGTH(${'(RETURN '.repeat(depth / 2)}1${')'.repeat(depth / 2)})`,
}

for (const [name, nest] of Object.entries(NESTINGS)) {
  test(`nested ${name} run up to the limit and are refused beyond it`, () => {
    assert.deepEqual(rowsOf(db, nest(490)), [1])
    for (const depth of [510, 30_000]) assert.throws(() => rowsOf(db, nest(depth)), { errorNum: 1524 })
  })
}

test('a plan may have 4,000 nodes', () => {
  const chain = (length) =>
    `FOR v0 IN [0] ${repeat(length, (n) => `LET v${n + 1} = v${n} + 1`)} RETURN v${length}`
  assert.deepEqual(rowsOf(db, chain(3900)), [3900])
  assert.throws(() => rowsOf(db, chain(4100)), { errorNum: 1524 })
  assert.deepEqual(rowsOf(db, `${repeat(300, (n) => `FOR v${n} IN [1]`)} RETURN v299`), [1])
})

test('a value that a query nests beyond the stack is refused', () => {
  const wrap = (n) => `LET v${n + 1} = ${'['.repeat(300)}v${n}${']'.repeat(300)}`
  assert.throws(() => rowsOf(db, `FOR v0 IN [0] ${repeat(100, wrap)} RETURN v100`), { errorNum: 1524 })
})

test('a query ends at its memory limit', () => {
  for (const query of [
    'RETURN 1..1e12',
    'FOR n IN 1..1e12 RETURN n',
    'FOR n IN 1..1e12 SORT n RETURN n',
    'FOR n IN 1..1e12 COLLECT k = n RETURN k',
    'FOR n IN 1..1e12 COLLECT k = 1 INTO g RETURN g',
    'RETURN LAST(FOR n IN 1..1e12 RETURN n)',
  ]) {
    assert.throws(() => rowsOf(db, query, {}, { memoryLimit: 1e6 }), { errorNum: 32 }, query)
  }
  assert.throws(() => rowsOf(db, 'RETURN 1..1e12'), { errorNum: 32 })
  assert.deepEqual(
    rowsOf(db, 'FOR n IN 1..200000 SORT n DESC LIMIT 1 RETURN n', {}, { memoryLimit: 1e5 }),
    [200000],
  )
})

test('a query ends at its time limit', () => {
  const doubling = `LET v0 = [1] ${repeat(60, (n) => `LET v${n + 1} = [v${n}, v${n}]`)} RETURN v60`
  for (const query of ['FOR n IN 1..1e12 FILTER n < 0 RETURN n', 'RETURN SLEEP(60)', doubling]) {
    assert.throws(() => rowsOf(db, query, {}, { maxRuntime: 0.05 }), { errorNum: 1500 }, query)
  }
})

test('warnings are capped, repeated by a cached plan, and fatal on request', () => {
  const query = 'FOR n IN 1..30 RETURN n / 0'
  assert.equal(outcomeOf(db, query).warnings.length, 10)
  assert.equal(outcomeOf(db, query, {}, { maxWarningCount: 2 }).warnings.length, 2)
  for (let run = 0; run < 2; run++) assert.equal(outcomeOf(db, 'RETURN 1 / 0').warnings[0].code, 1562)
  assert.throws(() => rowsOf(db, 'RETURN 1 / 0', {}, { failOnWarning: true }), { errorNum: 1562 })
})
