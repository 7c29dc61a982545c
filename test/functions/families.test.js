import assert from 'node:assert/strict'
import { test } from 'node:test'
import { FUNCTIONS } from '#dist/aql/functions/index.js'
import { ArangoError } from '#dist/values/errors.js'
import { assertClose, call, callWith, testCalls } from '#support/functions.js'
import { seededRandom } from '#support/random.js'

const WRONG_TYPE = 1542
const ARRAY_EXPECTED = 1563
const INVALID_DATE = 1572

testCalls('arrays', [
  ['APPEND', [[1, 2], [2, 3], true], [1, 2, 3]],
  ['COUNT_UNIQUE', [[{ a: 1, b: 2 }, { b: 2, a: 1 }, 1, '1']], 3],
  ['FIRST', ['abc'], null, ARRAY_EXPECTED],
  ['FLATTEN', [[1, [2, [3, [4]]]], 2], [1, 2, 3, [4]]],
  ['INTERLEAVE', [[1, 2, 3], ['a'], []], [1, 'a', 2, 3]],
  ['LENGTH', ['a😀'], 2],
  ['NTH', [[1, 2], -1], null],
  ['POSITION', [[[1], [2]], [2], true], 1],
  ['PUSH', [null, 1], [1]],
  ['REMOVE_NTH', [[1, 2, 3], -1.5], [1, 3]],
  ['REMOVE_VALUE', [[1, 2, 1, 1], 1, 2], [2, 1]],
  ['REPLACE_NTH', [[1], 3, 'x', 0], [1, 0, 0, 'x']],
  ['REVERSE', ['a😀'], '😀a'],
  ['SLICE', [[1, 2, 3, 4], -3, -1], [2, 3]],
  ['SORTED', [['b', 'B', 'a', 2, null, []]], [null, 2, 'a', 'B', 'b', []]],
])

testCalls('sets', [
  ['INTERSECTION', [[1, 2, 2], [2, 3], [2]], [2]],
  [
    'JACCARD',
    [
      [1, 2, 3],
      [2, 3, 4],
    ],
    0.5,
  ],
  ['MINUS', [[1, 2], [2], [3]], [1]],
  ['OUTERSECTION', [[1, 2], [2]], [1]],
  ['UNION', [[1], 2], null, WRONG_TYPE],
  [
    'UNION_DISTINCT',
    [
      [3, 1],
      [1, 2],
    ],
    [1, 2, 3],
  ],
  [
    'UNION_DISTINCT_STABLE',
    [
      [3, 1],
      [1, 2],
    ],
    [3, 1, 2],
  ],
])

testCalls('objects', [
  ['ATTRIBUTES', [{ b: 1, _key: 'k', a: 1 }, true, true], ['a', 'b']],
  ['HAS', [{ a: null }, 'a'], true],
  ['HAS', [{}, 'toString'], false],
  ['KEEP_RECURSIVE', [{ a: { a: 1, b: 2 }, b: 3 }, ['a']], { a: { a: 1 } }],
  ['MATCHES', [{ a: 1 }, [{ a: 2 }, { a: 1, b: null }], true], 1],
  ['MERGE', [{ a: { x: 1 } }, { a: { y: 2 } }], { a: { y: 2 } }],
  ['MERGE', [{}, 1], null, WRONG_TYPE],
  ['MERGE_RECURSIVE', [[{ a: { x: 1 } }, { a: { y: 2 } }]], { a: { x: 1, y: 2 } }],
  ['PARSE_IDENTIFIER', [{ _id: 'c/k' }], { collection: 'c', key: 'k' }],
  ['TRANSLATE', ['constructor', {}, 'none'], 'none'],
  ['UNSET', [{ a: 1, b: 2, c: 3 }, 'a', ['b']], { c: 3 }],
  ['VALUE', [{ a: [{ b: 7 }] }, ['a', 0, 'b']], 7],
  ['ZIP', [['__proto__'], [{ a: 1 }]], JSON.parse('{"__proto__":{"a":1}}')],
])

testCalls('strings count code points', [
  ['CONCAT_SEPARATOR', ['-', ['a', null, 1]], 'a-1'],
  ['CONTAINS', ['😀ab', 'b', true], 2],
  ['CONTAINS', ['ab', ''], false],
  ['FIND_LAST', ['😀abab', 'a', 0, 2], 1],
  ['LEFT', ['😀😁x', 2], '😀😁'],
  ['REPEAT', ['ab', 2, ','], 'ab,ab'],
  ['RIGHT', ['x😀😁', 1], '😁'],
  ['SPLIT', ['a-b_c', ['-', '_'], 2], ['a', 'b']],
  ['STARTS_WITH', ['fox', ['f', 'fo', 'x'], 2], true],
  ['SUBSTITUTE', ['a b', { a: 'b', b: '$&' }], 'b $&'],
  ['SUBSTRING', ['a😀bc', -3, 2], '😀b'],
  ['SUBSTRING_BYTES', ['a😀b', 1, 4], '😀'],
  ['TRIM', ['😀a😁😀', '😀'], 'a😁'],
  ['TRIM', [' \t a b\n', 2], ' \t a b'],
])

testCalls('string similarity', [
  ['LEVENSHTEIN_DISTANCE', ['kitten', 'sitting'], 3],
  ['NGRAM_SIMILARITY', ['abc', 'abd', 2], 0.5],
  ['SOUNDEX', ['Ashcraft'], 'A261'],
])

testCalls('encodings and hashes', [
  ['CRC32', ['123456789'], 'E3069283'],
  ['ENCODE_URI_COMPONENT', ['a b/ü'], 'a%20b%2F%C3%BC'],
  ['FNV64', ['a'], 'AF63DC4C8601EC8C'],
  ['HASH', [{ a: 1, b: 2 }], call('HASH', { b: 2, a: 1 })],
  ['IPV4_FROM_NUMBER', [2 ** 32], null, WRONG_TYPE],
  ['IPV4_TO_NUMBER', ['255.0.0.1'], 4278190081],
  ['JSON_PARSE', ['{'], null, WRONG_TYPE],
  ['MD5', ['abc'], '900150983cd24fb0d6963f7d28e17f72'],
  ['SHA1', ['abc'], 'a9993e364706816aba3e25717850c26c9cd0d89d'],
  ['TO_BASE64', ['ü'], 'w7w='],
  ['TO_HEX', ['ü'], 'c3bc'],
])

testCalls('numbers, statistics and vectors', [
  ['AVERAGE', [[1, null, 3]], 2],
  ['CEIL', [-0.5], 0],
  [
    'COSINE_SIMILARITY',
    [
      [
        [1, 0],
        [0, 1],
      ],
      [2, 0],
    ],
    [1, 0],
  ],
  ['DECAY_LINEAR', [5, 0, 10, 0, 0.5], 0.75],
  [
    'L2_DISTANCE',
    [
      [0, 0],
      [3, 4],
    ],
    5,
  ],
  ['L1_DISTANCE', [[0], [3, 4]], null, WRONG_TYPE],
  ['MAX', [[1, 'a', null]], 'a'],
  ['MEDIAN', [[10, 1, 3, 2]], 2.5],
  ['PERCENTILE', [[1, 2, 3, 4], 50, 'interpolation'], 2.5],
  ['RANGE', [3, 1], [3, 2, 1]],
  ['RANGE', [1, 2, 0], null, WRONG_TYPE],
  ['ROUND', [-2.5], -2],
  ['SQRT', [-1], null],
  ['VARIANCE_SAMPLE', [[1e9 + 1, 1e9 + 2, 1e9 + 3]], 1],
])

testCalls('bits', [
  ['BIT_AND', [[12, null, 10]], 8],
  ['BIT_CONSTRUCT', [[0, 31]], 2 ** 31 + 1],
  ['BIT_NEGATE', [0, 32], 2 ** 32 - 1],
  ['BIT_OR', [1, -1], null, WRONG_TYPE],
  ['BIT_SHIFT_LEFT', [7, 2, 4], 12],
  ['BIT_TO_STRING', [5, 4], '0101'],
])

testCalls('dates', [
  ['DATE_ADD', ['2024-02-28', 'P1DT2H'], '2024-02-29T02:00:00.000Z'],
  ['DATE_ADD', ['2024-03-30T11:00Z', 1, 'day', 'Europe/Berlin'], '2024-03-31T10:00:00.000Z'],
  ['DATE_ADD', ['9999-12-31', 1, 'day'], null, INVALID_DATE],
  ['DATE_COMPARE', ['1990-05-17', '2020-05-17', 'months', 'days'], true],
  ['DATE_DAY', ['2024-01-31T23:30Z', 'Asia/Tokyo'], 1],
  ['DATE_DIFF', ['2024-01-01', '2024-01-02T12:00', 'd', true], 1.5],
  [
    'DATE_FORMAT',
    ['2024-02-05T03:04:05.006Z', '%www %d %mmmm %yyyy %hh:%ii %fff %%'],
    'Mon 5 February 2024 03:04 006 %',
  ],
  ['DATE_ISO8601', [33, 4, 3], '0033-04-03T00:00:00.000Z'],
  ['DATE_ISOWEEKYEAR', ['2021-01-03'], { week: 53, year: 2020 }],
  ['DATE_LOCALTOUTC', ['2024-07-01T12:00', 'America/New_York'], '2024-07-01T16:00:00.000Z'],
  ['DATE_ROUND', ['2024-01-01T10:29Z', 15, 'minutes'], '2024-01-01T10:15:00.000Z'],
  ['DATE_TIMESTAMP', ['1970-01-01T01:00+01:00'], 0],
  ['DATE_TRUNC', ['2024-05-17T10:00Z', 'month'], '2024-05-01T00:00:00.000Z'],
  ['DATE_UTCTOLOCAL', ['2024-01-01T00:00Z', 'Asia/Kolkata'], '2024-01-01T05:30:00.000'],
  ['DATE_YEAR', ['2024-13-01'], null, INVALID_DATE],
])

testCalls('types and control', [
  ['APPLY', ['substring', ['abc', 1]], 'bc'],
  ['CALL', ['UPPER', 'a'], 'A'],
  ['IN_RANGE', [3, 3, 5, false, true], false],
  ['IS_KEY', ['a/b'], false],
  ['MIN_MATCH', [true, 0, 'x', 2], true],
  ['NOT_NULL', [null, false, 1], false],
  ['TO_ARRAY', [{ a: 1 }], [1]],
  ['TO_NUMBER', [' 1e2 '], 100],
  ['TYPENAME', [[]], 'array'],
  ['V8', [1], 1],
  ['WARN', [false, 'careful'], false, 1594],
])

test('the hour in a time zone agrees with Intl', () => {
  const random = seededRandom(1)
  for (const timeZone of ['Europe/London', 'America/Los_Angeles', 'Australia/Lord_Howe']) {
    const format = new Intl.DateTimeFormat('en', { timeZone, hour: 'numeric', hourCycle: 'h23' })
    for (let round = 0; round < 200; round++) {
      const time = random.below(Date.UTC(2022, 0))
      assert.equal(call('DATE_HOUR', time, timeZone), Number(format.format(time)), `${time} in ${timeZone}`)
    }
  }
})

test('MINHASH estimates the similarity of sets', () => {
  const [a, b] = [0, 500].map((start) => call('MINHASH', call('RANGE', start, start + 1999), 400))
  assertClose(call('JACCARD', a, b), 0.6, 0.1)
})

test('ASSERT and FAIL end the query, and the functions of missing features say so', () => {
  assert.throws(() => call('ASSERT', false, 'no stock'), { errorNum: 1593, message: /no stock/ })
  assert.throws(() => call('FAIL', 'on purpose'), { errorNum: 1569, message: /on purpose/ })
  assert.throws(() => call('TOKENS', 'a', 'text_en'), { errorNum: 9, message: /ArangoSearch/ })
  assert.throws(() => call('APPROX_NEAR_L2', [1], [1]), { errorNum: 9, message: /vector index/ })
})

test('any arguments give a JSON value or an ArangoDB error', () => {
  const random = seededRandom(2)
  const values = [
    ...[
      null,
      true,
      false,
      0,
      1,
      -1,
      2.5,
      40,
      1e10,
      -1e300,
      '',
      'a',
      '😀',
      '\ud800',
      '(',
      '__proto__',
      'day',
      'UTC',
    ],
    ...[
      '2024-02-30',
      'P1Y',
      [],
      [null],
      [1, 2],
      ['a', 'b'],
      [
        [1, 2],
        [3, 4],
        [5, 9],
        [1, 2],
      ],
      {},
      { a: { b: 1 } },
    ],
    { type: 'Polygon', coordinates: [[]] },
  ]
  const reserve = (bytes) => {
    if (!(bytes < 1e6)) throw new ArangoError({ errorNum: 32 })
  }
  for (const { name, minArguments, maxArguments, readsData } of FUNCTIONS) {
    if (readsData || name === 'SLEEP') continue
    for (let round = 0; round < 300; round++) {
      const length = minArguments + random.below(Math.min(maxArguments - minArguments, 4) + 1)
      const args = Array.from({ length }, () => random.pick(values))
      const description = `${name} of ${JSON.stringify(args)}`
      try {
        const { value } = callWith({ reserve }, name, ...args)
        assert.deepEqual(value, JSON.parse(JSON.stringify(value)))
      } catch (error) {
        assert.ok(error instanceof ArangoError, `${description}: ${error.message}`)
      }
    }
  }
})
