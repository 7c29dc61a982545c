import assert from 'node:assert/strict'
import { test } from 'node:test'
import { mayHoldLongInteger, parseExactJson, parseJson, stringifyJson, toValue } from '#dist/values/json.js'
import { seededRandom } from '#support/random.js'
import { mergeObjects } from '#dist/values/merge.js'
import { decodeRevision, encodeRevision } from '#dist/values/revision.js'

test('long integers keep their digits, and other long tokens are left alone', () => {
  const text =
    '{"a":[9007199254740993,-18446744073709551615],"s":"x\\" 9007199254740993","f":0.1234567890123456}'
  assert.deepEqual(parseExactJson(text).a, [9007199254740993n, -18446744073709551615n])
  assert.equal(stringifyJson(parseExactJson(text)), text)
})

test('broken, overflowing and too deeply nested JSON is refused', () => {
  for (const text of ['{a:1}', '', '[1e999]', '['.repeat(5000) + ']'.repeat(5000)]) {
    assert.throws(() => parseJson(text), { errorNum: 600, code: 400 })
  }
})

test('a JavaScript value becomes what JSON would make of it', () => {
  const input = { date: new Date(0), gone: undefined, list: [undefined, NaN], run() {} }
  assert.deepEqual(toValue(input), { date: '1970-01-01T00:00:00.000Z', list: [null, null] })
  input.self = input
  assert.throws(() => toValue(input), { errorNum: 10 })
  assert.throws(() => stringifyJson(input), { errorNum: 10 })
})

test('a patch merges objects, removes nulls on request, and takes __proto__ as a name', () => {
  const base = { a: { x: 1, y: 2 }, b: 1 }
  assert.deepEqual(mergeObjects(base, { a: { y: null } }), { a: { x: 1, y: null }, b: 1 })
  assert.deepEqual(mergeObjects(base, { a: { y: null }, b: null }, { keepNull: false }), { a: { x: 1 } })
  assert.deepEqual(mergeObjects(base, { a: { z: 3 } }, { mergeObjects: false }), { a: { z: 3 }, b: 1 })
  assert.equal(JSON.stringify(mergeObjects({}, JSON.parse('{"__proto__":{"p":1}}'))), '{"__proto__":{"p":1}}')
})

test('a revision is a clock value', () => {
  const milliseconds = Date.parse('2019-03-11T16:15:05.314Z')
  assert.equal(encodeRevision(milliseconds, 0), '_YU0HOEG---')
  assert.deepEqual(decodeRevision(encodeRevision(milliseconds, 70_001)), { milliseconds, counter: 70_001 })
  assert.equal(decodeRevision('not a revision'), undefined)
})

test('the quick look for long integers finds a run of digits wherever it stands', () => {
  const random = seededRandom(1)
  const piece = () => random.pick(['.', ',', 'ab', '7'.repeat(random.below(18))])
  for (let round = 0; round < 5000; round++) {
    const text = random.list(20, piece).join('')
    assert.equal(mayHoldLongInteger(text), /(?<![\d.])\d{16}/.test(text), text)
  }
})
