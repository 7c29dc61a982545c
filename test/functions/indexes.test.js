import assert from 'node:assert/strict'
import { after, describe, test } from 'node:test'
import { openTestEngine } from '#support/engine.js'
import { call } from '#support/functions.js'
import { NO_RULES, outcomeOf } from '#support/queries.js'
import { seededRandom } from '#support/random.js'

const engine = openTestEngine()
const { db } = engine
after(() => engine.close())

const random = seededRandom(5)
const between = (low, high) => low + random.next() * (high - low)

function collectionWith(name, index, documents) {
  const collection = db.createCollection(name)
  collection.ensureIndex(index)
  const outcomes = collection.insert(documents.map((document, at) => ({ _key: `${at}`, ...document })))
  assert.equal(
    outcomes.find((outcome) => outcome instanceof Error),
    undefined,
  )
  return collection
}

function run(query, bindVars, options) {
  const { rows, stats } = outcomeOf(db, query, bindVars, options)
  return { rows, ...stats }
}

const rowsOf = (query, bindVars) => run(query, bindVars).rows

/** Runs a query on `d` through its index and again without. Returns how many documents the index read. */
function compareWithScan(collection, operations, bindVars) {
  const query = `FOR d IN ${collection} ${operations}`
  const indexed = run(query, bindVars)
  const scanned = run(query, bindVars, NO_RULES)
  const inOrder = ({ rows }) => (operations.includes('SORT') ? rows : rows.toSorted((a, b) => a - b))
  assert.deepEqual(inOrder(indexed), inOrder(scanned), `${query} with ${JSON.stringify(bindVars)}`)
  assert.deepEqual([indexed.scannedFull, scanned.scannedIndex], [0, 0], query)
  return indexed.scannedIndex
}

/** Half are spread over Earth. The others crowd at a pole, the date line and one city, or repeat. */
function somePosition() {
  if (random.chance(0.5)) return [between(-180, 180), between(-90, 90)]
  return random.pick([
    [between(-180, 180), between(89, 90)],
    [random.pick([1, -1]) * between(179, 180), between(-1, 1)],
    [between(13.3, 13.5), between(52.4, 52.6)],
    random.pick([
      [180, 90],
      [-180, -90],
      [0, 0],
    ]),
  ])
}

function someShape() {
  const [x, y, size] = [between(-180, 180), between(-60, 60), 25 * 10 ** -between(0, random.pick([1, 5]))]
  const corners = [
    [x, y],
    [x + size, y],
    [x, y + size],
    [x, y],
  ]
  return random.pick([
    { type: 'Polygon', coordinates: [random.chance(0.05) ? corners.toReversed() : corners] },
    { type: 'LineString', coordinates: corners.slice(1, 3) },
    { type: 'MultiPoint', coordinates: corners.slice(0, 3) },
    { type: 'Point', coordinates: [x, y] },
  ])
}

describe('a geo index', () => {
  const places = Array.from({ length: 1000 }, somePosition).map(([lon, lat]) => ({
    lat,
    lon,
    pair: [lat, lon],
  }))
  collectionWith('places', { type: 'geo', fields: ['lat', 'lon'] }, places)
  collectionWith('pairs', { type: 'geo', fields: ['pair'] }, places)
  const shapes = Array.from({ length: 400 }, () => ({
    at: random.chance(0.2) ? somePosition() : someShape(),
  }))
  collectionWith('shapes', { type: 'geo', fields: ['at'], geoJson: true }, shapes)

  const DISTANCES = [
    ['places', 'DISTANCE(d.lat, d.lon, @origin[1], @origin[0])'],
    ['places', 'GEO_DISTANCE(@origin, [d.lon, d.lat])'],
    ['places', 'GEO_DISTANCE(GEO_POINT(d.lon, d.lat), @origin)'],
    ['pairs', 'DISTANCE(@origin[1], @origin[0], d.pair[0], d.pair[1])'],
    ['shapes', 'GEO_DISTANCE(@origin, d.at)'],
  ]

  test('reads few documents for a small circle or the nearest few', () => {
    for (const [collection, distance] of DISTANCES) {
      for (const operations of [
        `FILTER ${distance} < 300000 RETURN +d._key`,
        `SORT ${distance} LIMIT 3 RETURN ${distance}`,
      ]) {
        const read = compareWithScan(collection, operations, { origin: [-70, -30] })
        assert.ok(read > 0 && read < 300, `${operations} read ${read}`)
      }
    }
  })

  test('gives the rows of a scan for distances', () => {
    for (let round = 0; round < 50; round++) {
      const [collection, distance] = random.pick(DISTANCES)
      const [near, far] = [10 ** between(2, 7), 10 ** between(3, 7.4)]
      const operations = random.pick([
        `FILTER ${far} >= ${distance} RETURN +d._key`,
        `LET m = ${distance} FILTER m > ${near} FILTER m <= ${far} SORT m RETURN m`,
        `SORT ${distance} ${random.pick(['ASC', 'DESC'])} LIMIT ${random.below(50)}, 40 RETURN ${distance}`,
        `FILTER d._key LIKE '%1' SORT ${distance} LIMIT 5 RETURN ${distance}`,
      ])
      compareWithScan(collection, operations, { origin: somePosition() })
    }
  })

  test('gives the rows of a scan for shapes', () => {
    for (let round = 0; round < 40; round++) {
      const shape = someShape()
      const condition = random.pick([
        'GEO_INTERSECTS(@shape, d.at)',
        'GEO_INTERSECTS(d.at, @shape)',
        shape.type === 'Polygon' ? 'GEO_CONTAINS(@shape, d.at)' : 'GEO_IN_RANGE(d.at, @shape, 1e6, 2e6)',
      ])
      compareWithScan('shapes', `FILTER ${condition} RETURN +d._key`, { shape })
    }
  })

  test('serves the inner loop of a join, whose SORT stays', () => {
    const query = `
      FOR origin IN [[13.4, 52.5], [0, 89.5]] FOR d IN places
        LET m = GEO_DISTANCE(origin, [d.lon, d.lat])
        FILTER m < 20000 SORT m RETURN m`
    const { rows, scannedFull } = run(query)
    assert.deepEqual(rows, run(query, {}, { optimizer: { rules: ['-geo-index-optimizer'] } }).rows)
    assert.deepEqual([rows.length > 100, scannedFull], [true, 0])
  })

  test('is left alone for other distances, and on request', () => {
    for (const rest of [
      `SORT GEO_DISTANCE([0, 0], [d.lon, d.lat], 'wgs84')`,
      'SORT DISTANCE(d.lon, d.lat, 0, 0)',
      'FILTER DISTANCE(d.lat, d.lon, d.lat, 0) < 5',
      'LIMIT 5 SORT DISTANCE(d.lat, d.lon, 0, 0)',
      'OPTIONS { disableIndex: true } SORT DISTANCE(d.lat, d.lon, 0, 0)',
    ]) {
      assert.equal(run(`FOR d IN places ${rest} RETURN d`).scannedIndex, 0, rest)
    }
  })

  test('answers NEAR, WITHIN and WITHIN_RECTANGLE', () => {
    const distances = places
      .map(({ lat, lon }) => call('DISTANCE', lat, lon, 52.5, 13.4))
      .sort((a, b) => a - b)
    assert.deepEqual(
      rowsOf(`FOR d IN NEAR(places, 52.5, 13.4, null, 'm') RETURN d.m`),
      distances.slice(0, 100),
    )
    assert.deepEqual(
      rowsOf(`FOR d IN WITHIN('pairs', 52.5, 13.4, @r, 'm') RETURN d.m`, { r: distances[20] }),
      distances.slice(0, 21),
    )
    for (let round = 0; round < 30; round++) {
      const [[lon1, lat1], [lon2, lat2]] = [somePosition(), somePosition()]
      const count = places.filter(
        ({ lat, lon }) => (lat - lat1) * (lat - lat2) <= 0 && (lon - lon1) * (lon - lon2) <= 0,
      ).length
      assert.deepEqual(
        rowsOf(`RETURN LENGTH(WITHIN_RECTANGLE(places, ${lat1}, ${lon1}, ${lat2}, ${lon2}))`),
        [count],
      )
    }
  })

  test('leaves out documents without a valid position, and follows writes', () => {
    const documents = [
      { at: [1, 2] },
      { at: [1, 91] },
      { at: 'x' },
      { at: { type: 'Polygon', coordinates: [] } },
      {},
    ]
    const collection = collectionWith('mixed', { type: 'geo', fields: ['at'], geoJson: true }, documents)
    const keys = () => rowsOf('FOR d IN NEAR(mixed, 0, 0) RETURN d._key')
    assert.deepEqual(keys(), ['0'])
    collection.update([
      { _key: '0', at: null },
      { _key: '2', at: [5, 5] },
    ])
    assert.deepEqual(keys(), ['2'])
  })
})

describe('a fulltext index', () => {
  const texts = [
    'The quick, brown Fox.',
    ['fox', 7, 'Ärger im Büro'],
    { en: 'foxes & dogs', ru: 'Лиса', nested: { en: 'hidden' } },
    "it's a dog-eat-dog world",
    42,
  ]
  const collection = collectionWith(
    'texts',
    { type: 'fulltext', fields: ['a.text'], minLength: 3 },
    texts.map((text) => ({ a: { text } })),
  )
  const search = (words, limit = null) =>
    run(`FOR d IN FULLTEXT(texts, 'a.text', @words, @limit) SORT d._key RETURN +d._key`, { words, limit })

  test('finds words and prefixes, combined from left to right', () => {
    for (const [words, keys] of [
      ['FOX', [0, 1]],
      ['prefix:fox', [0, 1, 2]],
      ['prefix:do', [2, 3]],
      ['prefix:är,complete:büro', [1]],
      ['лиса', [2]],
      ["it's", [3]],
      ['fox, -brown', [1]],
      ['fox,|dog,+world', [3]],
      ['fox,-fox,|quick', [0]],
      ['-fox', []],
      ['im,|hidden,|42', []],
    ]) {
      assert.deepEqual(search(words).rows, keys, words)
    }
    assert.equal(search('prefix:fox', 2).rows.length, 2)
  })

  test('reads only the documents with the word, and follows writes', () => {
    const { scannedIndex, scannedFull } = search('quick')
    assert.deepEqual([scannedIndex, scannedFull], [1, 0])
    collection.update([{ _key: '0', a: { text: 'slow' } }])
    assert.deepEqual([search('quick').rows, search('slow').rows], [[], [0]])
  })

  test('a missing index or word is an error', () => {
    assert.throws(() => search(' , '), { errorNum: 10 })
    assert.throws(() => run(`RETURN FULLTEXT(texts, 'other', 'fox')`), { errorNum: 1571 })
    assert.throws(() => run('RETURN NEAR(texts, 0, 0)'), { errorNum: 1570 })
  })
})

describe('a multi-dimensional index', () => {
  const mdi = { type: 'mdi', fields: ['x', 'y', 'z'], fieldValueTypes: 'double' }
  const someNumber = () =>
    random.pick([random.below(21) - 10, between(-10, 10), between(-1, 1) * 10 ** between(-9, 9)])
  const points = Array.from({ length: 1500 }, () => ({
    group: random.pick(['a', 'b', null]),
    x: someNumber(),
    y: someNumber(),
    z: someNumber(),
  }))
  collectionWith('points', mdi, points)
  collectionWith('grouped', { ...mdi, type: 'mdi-prefixed', prefixFields: ['group'] }, points)
  collectionWith('gaps', { ...mdi, fields: ['x', 'y'], sparse: true }, [
    { x: 1, y: 1 },
    { x: 1 },
    { x: 2, y: 2 },
  ])

  test('reads few documents for a small box', () => {
    const read = compareWithScan(
      'points',
      'FILTER d.x >= 4 && d.x < 6 && 2 <= d.y && d.y <= 3 RETURN +d._key',
    )
    assert.ok(read > 0 && read < 400, `read ${read}`)
  })

  test('gives the rows of a scan', () => {
    for (let round = 0; round < 80; round++) {
      const bindVars = {}
      const condition = (_, at = 9) => {
        bindVars[`v${at}`] = random.chance(0.9) ? someNumber() : random.pick([null, true, 'a', []])
        return `FILTER d.${random.pick('xyz')} ${random.pick(['<', '<=', '>', '>=', '=='])} @v${at}`
      }
      const filters = `${condition()} ${random.list(3, condition).join(' ')} RETURN +d._key`
      if (random.chance(0.5)) compareWithScan('points', filters, bindVars)
      else
        compareWithScan('grouped', `FILTER d.group == ${random.pick(['"a"', 'null'])} ${filters}`, bindVars)
    }
  })

  test('is not used when it may lack a row', () => {
    assert.equal(run('FOR d IN grouped FILTER d.x > 1 RETURN d').scannedIndex, 0)
    assert.deepEqual(rowsOf('FOR d IN gaps FILTER d.x >= 1 && d.y < 2 RETURN d._key'), ['0', '1'])
    assert.deepEqual(
      rowsOf('FOR low IN [null, 2] FOR d IN gaps FILTER d.x >= 1 && d.y >= low RETURN d._key'),
      ['0', '1', '2', '2'],
    )
    assert.equal(compareWithScan('gaps', 'FILTER d.x >= 1 && d.y < 2 && d.y != null RETURN +d._key'), 2)
  })

  test('refuses other values than numbers, and repeats if it is unique', () => {
    const collection = collectionWith('unique', { ...mdi, type: 'zkd', fields: ['x', 'y'], unique: true }, [
      { x: 0, y: 1 },
    ])
    const outcomes = collection.insert([{ x: '1', y: 1 }, { x: 1 }, { x: -0, y: 1 }, { x: 1, y: 0 }])
    assert.deepEqual(
      outcomes.map(({ errorNum }) => errorNum),
      [1561, 1561, 1210, undefined],
    )
  })

  test('a bad definition is refused', () => {
    for (const changes of [
      { fieldValueTypes: 'int' },
      { fields: ['x[*]'] },
      { prefixFields: ['a'] },
      { type: 'mdi-prefixed' },
    ]) {
      assert.throws(() => db.collection('points').ensureIndex({ ...mdi, ...changes }), { errorNum: 10 })
    }
  })
})
