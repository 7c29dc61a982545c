import assert from 'node:assert/strict'
import { after, test } from 'node:test'
import { Arangodb4 } from '#dist/remote/arangodb4/dialect.js'
import { obstaclesToArangodb4 } from '#dist/remote/index.js'
import { openTestEngine } from '#support/engine.js'

const engine = openTestEngine()
const { db } = engine
after(() => engine.close())

const dialect = new Arangodb4((_, name) => (name === '_jobs' ? '_reynard_jobs' : name))
const translate = (query, bindVars) => dialect.query(db, { query, bindVars })

// The proxy cannot tell what a query means, so these compare the text.
const REWRITES = [
  ['RETURN "1" + 2', 'RETURN TO_NUMBER("1") + 2'],
  ['RETURN 1 + 2 * @n + -@n', 'RETURN 1 + 2 * @n + -@n'],
  ['RETURN @a + @b + (@c || 1)', 'RETURN TO_NUMBER(@a) + TO_NUMBER(@b) + (TO_NUMBER(@c || 1))'],
  ['RETURN (@a)[0].b + F(@a + 1)', 'RETURN TO_NUMBER((@a)[0].b) + TO_NUMBER(F(TO_NUMBER(@a) + 1))'],
  ['RETURN ((@a) == 1) + @a[*].b', 'RETURN (TO_NUMBER((@a) == 1)) + TO_NUMBER(@a[*].b)'],
  ['RETURN @a[* RETURN CURRENT + 1] // a + b', 'RETURN @a[* RETURN TO_NUMBER(CURRENT) + 1] // a + b'],
  ['RETURN { a: 1, b: [2, 3], "a": 4, }', 'RETURN { a: 1, b: [2, 3] }'],
  [
    'RETURN { a: 1, [@k]: { x: @k + 1, x: 2 } }',
    'RETURN MERGE({ [@k]: { x: TO_NUMBER(@k) + 1 } }, { a: 1 })',
  ],
  ['UPSERT { @k: 1, a: 2 } INSERT {} UPDATE {} IN c', 'UPSERT { @k: 1, a: 2 } INSERT {} UPDATE {} IN c'],
  ['RETURN {a:1,b:2}', 'RETURN {a:1,b:2}'],
  [
    'FOR match IN Scan LET fold = match.while RETURN { fold, until: "match", m: @match + match }',
    'FOR `match` IN `Scan` LET `fold` = `match`.`while` RETURN { `fold`, `until`: "match", m: TO_NUMBER(@match) + TO_NUMBER(`match`) }',
  ],
  [
    'FOR v IN ANY @s e OPTIONS { bfs: true } RETURN { bfs: true }',
    'FOR v IN ANY @s e OPTIONS { order: "bfs" } RETURN { bfs: true }',
  ],
  [
    'FOR v IN ANY @s e OPTIONS { bfs: true, order: "dfs" } RETURN v',
    'FOR v IN ANY @s e OPTIONS { order: "dfs" } RETURN v',
  ],
  ['INSERT {} INTO c OPTIONS { overwrite: true }', 'INSERT {} INTO c OPTIONS { overwriteMode: "replace" }'],
  [
    'INSERT {} INTO c OPTIONS { overwrite: @o }',
    'INSERT {} INTO c OPTIONS { overwriteMode: ((@o) ? "replace" : "conflict") }',
  ],
  ['RETURN V8(1 - 2) * V8(@a) + V8(@a)', 'RETURN (1 - 2) * (@a) + TO_NUMBER((@a))'],
  [
    'WITH _jobs FOR j IN _jobs REMOVE j IN _jobs',
    'WITH `_reynard_jobs` FOR j IN `_reynard_jobs` REMOVE j IN `_reynard_jobs`',
  ],
]

for (const [given, expected] of REWRITES)
  test(given, () => assert.equal(translate(given).request.query, expected))

test('bind values follow the rewrite', () => {
  const { request, writes } = translate('INSERT { a: @a, a: @b } INTO @@c', {
    a: 1,
    b: 2,
    '@c': '_jobs',
    stray: 3,
  })
  assert.deepEqual(request.bindVars, { a: 1, '@c': '_reynard_jobs', stray: 3 })
  assert.deepEqual(writes, ['_reynard_jobs'])
})

test('what stands in for a removed function gives its answer', () => {
  const points = Array.from({ length: 120 }, (_, n) => [((n * 37) % 101) / 10, ((n * 53) % 103) / 10])
  const layouts = {
    apart: { fields: ['at.lat', 'at.lon'], place: ([lat, lon]) => ({ lat, lon }) },
    pair: { fields: ['at'], place: (point) => point },
    geojson: {
      fields: ['at'],
      geoJson: true,
      place: ([lat, lon]) => ({ type: 'Point', coordinates: [lon, lat] }),
    },
  }
  const answer = (request) => db.queries.run(request).take(Infinity)
  for (const [name, { place, ...index }] of Object.entries(layouts)) {
    const collection = db.createCollection(name)
    collection.ensureIndex({ type: 'geo', ...index })
    collection.insert([...points.map((point) => ({ at: place(point) })), {}])
    for (const query of [
      'FOR d IN NEAR(@@c, 0.01, 0.02) RETURN d._key',
      'FOR d IN NEAR(@@c, 4.01, 5.02, 7, "m") RETURN [d._key, ROUND(d.m)]',
      'FOR centre IN [3.01, 6.02] RETURN WITHIN(@@c, centre, centre + "1", 150000)[*]._key',
      'RETURN SORTED(WITHIN_RECTANGLE(@@c, 6, 2, 3, 7)[*]._key)',
    ]) {
      const request = { query, bindVars: { '@c': name } }
      assert.deepEqual(answer(dialect.query(db, request).request), answer(request), `${name}: ${query}`)
    }
  }
  const query =
    'LET shape = [[1, 1], [9, 2.05], [5.05, 5], [8, 9], [1, 9]] FOR p IN @points RETURN [IS_IN_POLYGON(shape, p), IS_IN_POLYGON(shape, p[0], p[1])]'
  assert.deepEqual(answer(translate(query, { points }).request), answer({ query, bindVars: { points } }))
})

test('what cannot be rewritten is named, with its place', () => {
  for (const [query, message] of [
    ['RETURN my::own(1)', /user-defined/],
    ['RETURN CALL("my::own")', /user-defined/],
    ['RETURN FULLTEXT(c, "a", "b")', /inverted index/],
    ['RETURN GRAPH_PATHS("g")', /traversal/],
    ['RETURN NEAR(CONCAT("c"), 0, 0)', /collection is named/],
    ['RETURN APPLY("near", [])', /direct call/],
  ]) {
    const [obstacle, ...others] = obstaclesToArangodb4(query)
    assert.match(obstacle.message, message)
    assert.deepEqual([obstacle.offset, others], [7, []])
    assert.throws(() => translate(query), { errorNum: 9, message: /at position 1:8/ })
  }
  assert.match(obstaclesToArangodb4('RETURN @a[* FILTER IS_IN_POLYGON(@p, CURRENT)]')[0].message, /expansion/)
  assert.deepEqual(obstaclesToArangodb4('RETURN NEAR(c, 0, 0)[*].name'), [])
})
