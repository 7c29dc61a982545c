import assert from 'node:assert/strict'
import { after, test } from 'node:test'
import { openTestEngine } from '#support/engine.js'
import { fill, NO_RULES, outcomeOf, rowsOf } from '#support/queries.js'

const { db, close } = openTestEngine()
after(close)

const ANSWERS = [
  ['RETURN [1 + "2", 7 % 4, -"3", 1 / 0, 1e308 * 10, 0 * -1]', [[3, 3, -3, null, null, 0]]],
  [
    'RETURN [null < false, true < 0, 9 < "", "z" < [], [9] < {}, "a" < "B", [1] == [1, null]]',
    [Array(7).fill(true)],
  ],
  ['RETURN [0 || "x", 1 && [], "" ?: 2, 1 IN 1, 1 NOT IN 1]', [['x', [], 2, false, false]]],
  ['RETURN ["ab" LIKE "a_", "ab" NOT LIKE "a%", "ab" =~ "^a", "ab" !~ "b$"]', [[true, false, true, false]]],
  [
    'RETURN [[1, 2] ALL > 0, [] ANY == 1, [1, 2] NONE IN [3], [1, 2, 3] AT LEAST (2) >= 2]',
    [[true, false, true, true]],
  ],
  [
    'LET a = [1, 2, 3, 4] RETURN [a[? 2 FILTER CURRENT > 2], a[? 3..4 FILTER CURRENT > 2], a[?], 1[?]]',
    [[true, false, true, false]],
  ],
  [
    'LET a = [1, 2, 3] RETURN [a[-1], a[3], a["1"], a[* FILTER CURRENT > 1 LIMIT 1, 5 RETURN CURRENT * 2], 3..1]',
    [[3, null, 2, [6], [3, 2, 1]]],
  ],
  [
    'LET a = [{ b: [{ c: 1 }, { c: 2 }] }, { b: [{ c: 3 }] }] RETURN [a[*].b[*].c, a[*].b[**].c]',
    [
      [
        [[1, 2], [3]],
        [1, 2, 3],
      ],
    ],
  ],
  [
    'LET [a, , [b]] = [1, 2, [3]] LET { c, d: { e } } = { c: 4, d: { e: 5 } } LET [f] = { "0": 6 } RETURN [a, b, c, e, f]',
    [[1, 3, 4, 5, null]],
  ],
  ['FOR n IN [1] RETURN { a: n, a: 2, [CONCAT("b")]: 3, b: 4, n }', [{ a: 1, b: 3, n: 1 }]],
  [
    'FOR v IN [[1], "ab", {}, 1] RETURN [v.length, v.constructor, v.toFixed, v.`0`, v.`__proto__`]',
    Array(4).fill(Array(5).fill(null)),
  ],
  ['FOR n IN 1..5 LIMIT 3, null RETURN n', [4, 5]],
  ['LET size = 1 + 1 FOR n IN 1..5 LIMIT size RETURN n', [1, 2]],
  [
    'FOR a IN 1..3 LIMIT 2 FOR b IN 1..3 FILTER b != 2 LIMIT 1, 2 RETURN [a, b]',
    [
      [1, 3],
      [2, 1],
    ],
  ],
  ['FOR n IN [2, 1, 2, [1], [1, null]] RETURN DISTINCT n', [2, 1, [1]]],
  [
    'FOR n IN 1..4 LET m = n * 2 COLLECT odd = n % 2 INTO g KEEP m RETURN g',
    [
      [{ m: 4 }, { m: 8 }],
      [{ m: 2 }, { m: 6 }],
    ],
  ],
  [
    'FOR n IN [] COLLECT AGGREGATE c = COUNT(), s = SUM(n), a = AVG(n), u = UNIQUE(n) RETURN [c, s, a, u]',
    [[0, null, null, []]],
  ],
  [
    'FOR n IN [6, null, 2, 2] COLLECT AGGREGATE a = MIN(n), b = SUM(n), c = VARIANCE_SAMPLE(n), d = BIT_XOR(n), e = SORTED_UNIQUE(n), f = COUNT_UNIQUE(n) RETURN [a, b, ROUND(c), d, e, f]',
    [[2, 10, 5, 6, [null, 2, 6], 3]],
  ],
  [
    'FOR n IN 1..4 WINDOW { preceding: "unbounded" } AGGREGATE seen = PUSH(n) WINDOW { following: 1 } AGGREGATE s = SUM(n) RETURN [LENGTH(seen), s]',
    [
      [1, 3],
      [2, 5],
      [3, 7],
      [4, 4],
    ],
  ],
  ['FOR n IN [10, 1, 2, 2] WINDOW n WITH { preceding: 1 } AGGREGATE s = SUM(n) RETURN s', [1, 5, 5, 10]],
  [
    'FOR t IN [0, 60000, 200000] WINDOW t WITH { following: "PT1M" } AGGREGATE n = COUNT(1) RETURN n',
    [2, 1, 1],
  ],
  ['FOR v IN [null, [1]] RETURN v && (FOR n IN v RETURN n + 1)', [null, [2]]],
]

for (const [query, rows] of ANSWERS) {
  test(query, () => {
    assert.deepEqual(rowsOf(db, query), rows)
    assert.deepEqual(rowsOf(db, query, {}, NO_RULES), rows)
  })
}

test('no text of a query or a bind value becomes code', () => {
  const text = '"]);throw 1;//`${1}\\\n'
  const query = `FOR d IN [{ [@name]: @name, ${JSON.stringify(`${text}2`)}: 1, "__proto__": 2 }] RETURN [d.@name, d[@name], d.\`__proto__\`, d]`
  const [[first, second, proto, object]] = rowsOf(db, query, { name: text })
  assert.deepEqual([first, second, proto], [text, text, 2])
  assert.deepEqual(Object.keys(object), [text, `${text}2`, '__proto__'])
})

test('the caller may change the rows, which share nothing with the plan or each other', () => {
  const query = 'FOR n IN 1..2 RETURN { list: [1] }'
  const rows = rowsOf(db, query)
  rows[0].list.push(2)
  assert.deepEqual([rows[1], ...rowsOf(db, query)], Array(3).fill({ list: [1] }))
})

test('a query never reads what it has written, however many pages it reads', () => {
  const collection = fill(
    db,
    'growing',
    Array.from({ length: 1500 }, (_, n) => ({ n })),
    { indexes: [{ fields: ['n'] }] },
  )
  assert.equal(
    outcomeOf(db, 'FOR d IN growing FILTER d.n >= 0 UPDATE d WITH { n: d.n + 2000 } IN growing').stats
      .writesExecuted,
    1500,
  )
  rowsOf(db, 'FOR d IN growing LET copy = (INSERT { n: d.n } INTO growing) RETURN 1')
  assert.equal(collection.count(), 3000)
})

test('the operands of a write, and the steps after a sort, see the collection as it was', () => {
  fill(db, 'numbered', [])
  assert.deepEqual(
    rowsOf(db, 'FOR n IN 1..3 INSERT { n: LENGTH(numbered) + n } INTO numbered RETURN NEW.n'),
    [1, 2, 3],
  )
  const sorted =
    'FOR n IN 1..2 SORT n LET top = MAX(FOR d IN numbered RETURN d.n) INSERT { n: top + n } INTO numbered RETURN NEW.n'
  assert.deepEqual(rowsOf(db, sorted, {}, NO_RULES), [4, 5])
})

test('a failed query takes back all its writes, and ignoreErrors skips the failures', () => {
  const collection = fill(db, 'strict', [{ _key: 'k3' }])
  const insert = 'FOR n IN 1..5 INSERT { _key: CONCAT("k", n) } INTO strict'
  assert.throws(() => rowsOf(db, insert), { errorNum: 1210 })
  assert.equal(collection.count(), 1)
  const { rows, stats } = outcomeOf(db, `${insert} OPTIONS { ignoreErrors: true } LIMIT 3 RETURN NEW._key`)
  assert.deepEqual([rows, stats.writesExecuted, stats.writesIgnored], [['k1', 'k2', 'k4'], 4, 1])
})

test('the options of writes', () => {
  fill(db, 'notes', [{ _key: 'a', gone: 1, inner: { x: 1 } }])
  const run = (query) => rowsOf(db, query)[0]
  const content = 'UNSET(NEW, "_key", "_id", "_rev")'
  assert.deepEqual(
    run(
      `UPDATE "a" WITH { gone: null, inner: { y: 2 } } IN notes OPTIONS { keepNull: false } RETURN ${content}`,
    ),
    { inner: { x: 1, y: 2 } },
  )
  assert.deepEqual(
    run(`UPDATE { _key: "a", inner: { z: 3 } } IN notes OPTIONS { mergeObjects: false } RETURN ${content}`),
    { inner: { z: 3 } },
  )
  assert.deepEqual(
    run(
      `INSERT { _key: "a", n: 1 } INTO notes OPTIONS { overwriteMode: "update" } RETURN [OLD.n, ${content}]`,
    ),
    [null, { inner: { z: 3 }, n: 1 }],
  )
  assert.equal(run('INSERT { _key: "a" } INTO notes OPTIONS { overwriteMode: "ignore" } RETURN NEW'), null)
  for (const write of [
    'REMOVE @stale',
    'REPLACE @stale WITH {}',
    'UPDATE @stale',
    'UPSERT { n: 1 } INSERT {} UPDATE @stale',
  ]) {
    assert.throws(
      () =>
        rowsOf(db, `${write} IN notes OPTIONS { ignoreRevs: false }`, { stale: { _key: 'a', _rev: '1' } }),
      { errorNum: 1200 },
    )
  }
  assert.equal(outcomeOf(db, 'REMOVE "a" IN notes OPTIONS { ignoreError: true }').warnings[0].code, 1539)
})

test('UPSERT sees its own writes, by example and by filter', () => {
  fill(db, 'counts', [], { indexes: [{ fields: ['word'] }] })
  const change = 'INSERT { word, n: 1 } UPDATE { n: OLD.n + 1 } IN counts RETURN NEW.n'
  assert.deepEqual(rowsOf(db, `FOR word IN ["a", "b", "a"] UPSERT { word } ${change}`), [1, 1, 2])
  assert.deepEqual(
    rowsOf(db, `FOR word IN ["a", "c", "c"] UPSERT FILTER CURRENT.word == word ${change}`),
    [3, 1, 2],
  )
  const bound = (example) =>
    rowsOf(db, 'UPSERT @example INSERT { n: 0 } REPLACE OLD IN counts RETURN NEW.n', { example })
  assert.deepEqual([{ word: 'a' }, { word: 'c' }, { word: 'c', n: 9 }].flatMap(bound), [3, 2, 0])
})
