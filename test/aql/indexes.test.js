import assert from 'node:assert/strict'
import { after, test } from 'node:test'
import { openTestEngine } from '#support/engine.js'
import { fill, NO_RULES, outcomeOf, rowsOf, sameRows } from '#support/queries.js'

const SIZE = 400
const FAR_FUTURE = 9e9

const { db, close } = openTestEngine()
after(close)

const documents = Array.from({ length: SIZE }, (_, n) => ({
  _key: `k${n}`,
  _from: `v/${n % 100}`,
  _to: `v/${n % 50}`,
  n,
  group: n % 20,
  tags: [`t${n % 100}`],
  text: `word${String.fromCharCode(97 + (n % 26))} common`,
  place: [(n % 20) * 4, Math.floor(n / 20) * 4],
  x: n % 20,
  y: Math.floor(n / 20),
  expires: FAR_FUTURE + n,
  ...(n < 10 && { rare: n }),
}))

/** @type {[title: string, index: object | undefined, condition: string][]} */
const CASES = [
  ['primary, by key', undefined, 'd._key IN ["k1", "k2", "none"]'],
  ['primary, by id', undefined, 'd._id == CONCAT(@name, "/k7")'],
  ['primary, by range', undefined, 'd._key >= "k98"'],
  ['edge', undefined, 'd._from == "v/3" || d._to == "v/4"'],
  ['persistent', { fields: ['n'] }, 'd.n >= 10 && d.n < 15'],
  ['compound', { fields: ['group', 'n'] }, 'd.group == 3 && d.n < 100'],
  ['unique', { fields: ['n'], unique: true }, 'd.n == 5'],
  ['sparse', { fields: ['rare'], sparse: true }, 'd.rare != null'],
  ['array', { fields: ['tags[*]'] }, '"t5" IN d.tags'],
  ['stored values', { fields: ['n'], storedValues: ['group'] }, 'd.n < 3'],
  ['hash', { type: 'hash', fields: ['n'] }, 'd.n IN [1, 2]'],
  ['skiplist', { type: 'skiplist', fields: ['n'] }, 'd.n > 395'],
  [
    'ttl',
    { type: 'ttl', fields: ['expires'], expireAfter: 0 },
    `d.expires >= ${FAR_FUTURE} && d.expires < ${FAR_FUTURE + 4}`,
  ],
  [
    'mdi',
    { type: 'mdi', fields: ['x', 'y'], fieldValueTypes: 'double' },
    'd.x >= 2 && d.x <= 3 && d.y >= 2 && d.y <= 3',
  ],
  ['geo', { type: 'geo', fields: ['place'] }, 'DISTANCE(d.place[0], d.place[1], 8, 8) < 500000'],
]

for (const [number, [title, index, condition]] of CASES.entries()) {
  test(`a query reads through the index: ${title}`, () => {
    const name = `c${number}`
    fill(db, name, documents, { type: 3, indexes: index ? [index] : [] })
    const query = `FOR d IN ${name} FILTER ${condition} RETURN d._key`
    const bindVars = condition.includes('@name') ? { name } : {}
    const { rows, stats } = outcomeOf(db, query, bindVars)
    const plain = outcomeOf(db, query, bindVars, NO_RULES)
    assert.ok(rows.length > 0 && sameRows(rows, plain.rows, false))
    assert.deepEqual([plain.stats.scannedFull, plain.stats.scannedIndex], [SIZE, 0])
    assert.equal(stats.scannedFull, 0)
    assert.ok(
      stats.scannedIndex >= rows.length && stats.scannedIndex < SIZE / 4,
      `${stats.scannedIndex} entries`,
    )
  })
}

test('a query reads through the index: fulltext', () => {
  fill(db, 'texts', documents, { indexes: [{ type: 'fulltext', fields: ['text'] }] })
  const { rows, stats } = outcomeOf(db, 'FOR d IN FULLTEXT(texts, "text", "wordb") RETURN d.n % 26')
  assert.deepEqual(new Set(rows), new Set([1]))
  assert.deepEqual([stats.scannedFull, stats.scannedIndex], [0, rows.length])
})

test('a sorted page reads no more of the index than it needs', () => {
  fill(db, 'paged', documents, { indexes: [{ fields: ['n'] }] })
  const { rows, stats } = outcomeOf(db, 'FOR d IN paged SORT d.n DESC LIMIT @skip, 3 RETURN d.n', { skip: 2 })
  assert.deepEqual(rows, [397, 396, 395])
  assert.equal(stats.scannedIndex, 5)
})

test('a cached plan gives up a sparse index when the bind value is null', () => {
  fill(db, 'sparse', documents, { indexes: [{ fields: ['rare'], sparse: true }] })
  const run = (rare) => outcomeOf(db, 'FOR d IN sparse FILTER d.rare == @rare RETURN 1', { rare })
  assert.deepEqual(
    [1, null, 2].map(run).map(({ rows, stats }) => [rows.length, stats.scannedFull]),
    [
      [1, 0],
      [SIZE - 10, SIZE],
      [1, 0],
    ],
  )
})

test('a cached plan follows the indexes as they come and go', () => {
  const collection = fill(db, 'changing', documents)
  const scanned = () => outcomeOf(db, 'FOR d IN changing FILTER d.n == 1 RETURN d').stats.scannedFull
  assert.equal(scanned(), SIZE)
  collection.ensureIndex({ type: 'persistent', fields: ['n'], name: 'by_n' })
  assert.equal(scanned(), 0)
  collection.dropIndex('by_n')
  assert.equal(scanned(), SIZE)
})

test('a forced hint that cannot be followed is an error, and disableIndex scans', () => {
  fill(db, 'hinted', documents, { indexes: [{ fields: ['n'], name: 'by_n' }] })
  const query = (options, condition) =>
    `FOR d IN hinted OPTIONS ${JSON.stringify(options)} FILTER ${condition} RETURN d.n`
  const forced = { indexHint: 'by_n', forceIndexHint: true }
  assert.deepEqual(rowsOf(db, query(forced, 'd.n == 1')), [1])
  assert.throws(() => rowsOf(db, query(forced, 'd._key == "k1"')), { errorNum: 1577 })
  assert.equal(outcomeOf(db, query({ disableIndex: true }, 'd.n == 1')).stats.scannedFull, SIZE)
})
