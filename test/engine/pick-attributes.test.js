import assert from 'node:assert/strict'
import { test } from 'node:test'
import { pickColumns, pickDocument } from '#dist/store/pick-attributes.js'
import { getAttribute } from '#dist/values/value.js'
import { seededRandom } from '#support/random.js'

const TEXTS = [
  'a',
  'ab',
  'b',
  '',
  '0',
  '"',
  '\\',
  '\\"',
  '","a":1',
  '}',
  ',',
  ':',
  'a,',
  'ba',
  ']',
  '{"a":',
  '\n',
  'é',
  '😀',
  '\ud800',
  '__proto__',
]

test('picked attributes are those that a full parse gives', () => {
  const random = seededRandom(1)
  const object = (depth) => Object.fromEntries(random.list(5, () => [random.pick(TEXTS), value(depth)]))
  function value(depth) {
    if (depth > 0 && random.chance(0.4))
      return random.chance(0.5) ? random.list(3, () => value(depth - 1)) : object(depth - 1)
    return random.pick([null, true, false, 0, 12, 3.25, 2 ** 53 + 2, -1.5e-7, 1e21, ...TEXTS])
  }
  for (let round = 0; round < 2000; round++) {
    const documents = [object(2), ...random.list(4, () => object(2))]
    const names = [...new Set(random.list(4, () => random.pick(TEXTS)))]
    const texts = documents.map((document) => JSON.stringify(document))
    const expected = names.map((name) => documents.map((document) => getAttribute(document, name)))
    const paths = names.map((name) => [name])
    assert.deepEqual(
      pickColumns(texts.length, (row) => texts[row], paths),
      expected,
    )
    assert.deepEqual(
      pickDocument(texts[0], names),
      Object.fromEntries(names.map((name, at) => [name, expected[at][0]])),
    )
  }
})
