import assert from 'node:assert/strict'
import { createHash } from 'node:crypto'
import { test } from 'node:test'
import { compareValues, equalValues } from '#dist/values/compare.js'
import { encodeKey, keyAfterPrefix } from '#dist/values/index-key.js'
import { ValueSet } from '#dist/values/value-map.js'
import { seededRandom } from '#support/random.js'

const SCALARS = [
  null,
  false,
  true,
  -1e300,
  -2.5,
  -1,
  -0,
  0,
  5e-324,
  1,
  2 ** 53,
  '',
  ' ',
  '0',
  'A',
  'a',
  'ab',
  'é',
]

function randomValue(random, depth = 2) {
  if (depth === 0 || random.chance(0.4)) return random.pick(SCALARS)
  const inner = () => randomValue(random, depth - 1)
  if (random.chance(0.5)) return random.list(2, inner)
  return Object.fromEntries(random.list(2, () => [random.pick(['a', 'B', 'ab', '__proto__']), inner()]))
}

test('types sort null, booleans, numbers, strings, arrays, objects', () => {
  const ordered = [null, false, true, -1, 0, '', '0', [], [false], [0, 1], [1], {}, { b: 1 }, { a: 0 }]
  assert.deepEqual(ordered.toReversed().sort(compareValues), ordered)
})

test('a missing attribute or element counts as null', () => {
  assert.ok(equalValues({}, { a: null }))
  assert.ok(equalValues([1], [1, null]))
  assert.ok(!equalValues({}, { toString: 1 }))
})

test('order, equality, sets and index keys agree', () => {
  const random = seededRandom(3)
  for (let round = 0; round < 30_000; round++) {
    const [a, b] = [randomValue(random), randomValue(random)]
    const order = Math.sign(compareValues(a, b))
    const pair = JSON.stringify([a, b])
    assert.equal(equalValues(a, b), order === 0, pair)
    assert.equal(new ValueSet([a]).has(b), order === 0, pair)
    assert.equal(Buffer.compare(encodeKey([a]), encodeKey([b])), order, pair)
    const longer = encodeKey([b, randomValue(random)])
    assert.equal(Buffer.compare(keyAfterPrefix(encodeKey([a])), longer), order < 0 ? -1 : 1, pair)
  }
})

// Stored indexes hold these bytes. If this fails, the change needs a new storage format or collation version.
test('the bytes of index keys are frozen', () => {
  const hash = createHash('sha256').update(encodeKey([SCALARS, { b: [1], A: 'Zoë' }]))
  for (let code = 0; code < 0x20010; code++) hash.update(encodeKey([String.fromCodePoint(code)]))
  assert.equal(hash.digest('hex'), '05c9f617a8113b07052d602bd861945d3c15fa1730778f66656e2f33a0a374d3')
})
