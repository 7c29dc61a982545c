import assert from 'node:assert/strict'
import { test } from 'node:test'
import { compareStrings } from '#dist/values/collation.js'
import { encodeKey } from '#dist/values/index-key.js'
import { seededRandom } from '#support/random.js'

const icu = new Intl.Collator('en', { caseFirst: 'upper' }).compare
const range = (first, last) =>
  Array.from({ length: last - first + 1 }, (_, i) => String.fromCodePoint(first + i))

const ALPHABETS = {
  ascii: range(0x09, 0x7e),
  latin: [...range(0x20, 0x7e), ...range(0xc0, 0x17e).filter((letter) => !'Ŀŀ'.includes(letter))],
  variants: Array.from('aAáÁäÄeEéÉèsSßoOøØöæÆœŒdðÐđ'),
  vietnamese: [...range(0x1ea0, 0x1ef9), ...range(0x61, 0x7a)],
  greek: [...range(0x391, 0x3a1), ...range(0x3ac, 0x3ce)],
  cyrillic: range(0x400, 0x45f),
  'hebrew and arabic': [...range(0x5d0, 0x5ea), ...range(0x621, 0x63a)],
  kana: [...range(0x3041, 0x3093), ...range(0x30a1, 0x30f3)],
  han: range(0x4e00, 0x9fa5),
  hangul: range(0xac00, 0xd7a3),
  emoji: [...range(0x1f600, 0x1f64f), ...range(0x2600, 0x2613), 'a', '1'],
}

test('punctuation, digits and letters come in that order, with upper case first', () => {
  const ordered = ['_', '-', '7', 'E', 'e', 'é', 'M', 'm', 'Z']
  assert.deepEqual(ordered.toReversed().sort(compareStrings), ordered)
})

for (const [name, alphabet] of Object.entries(ALPHABETS)) {
  test(`${name}: the order is that of Intl.Collator`, () => {
    const random = seededRandom(1)
    const sorted = alphabet.toSorted(icu)
    for (let round = 0; round < 10_000; round++) {
      // Neighbours in the order differ only in accent or case, which is where mistakes would be.
      const places = random.list(4, () => random.below(sorted.length))
      const word = () =>
        places.map((place) => sorted[place + random.below(4)] ?? '').join('') +
        random.list(1, () => random.pick(sorted)).join('')
      const [a, b] = [word(), word()]
      if (icu(a, b) !== 0) assert.equal(Math.sign(compareStrings(a, b)), icu(a, b), JSON.stringify([a, b]))
    }
  })
}

test('only identical strings are equal, and index keys sort as strings do', () => {
  const random = seededRandom(2)
  const pieces = [
    'a',
    'A',
    'b',
    'é',
    'e\u0301',
    'ß',
    'ss',
    '\0',
    '\u200b',
    '\ud83d',
    '\ude00',
    '\u{20000}',
    '\ue000',
    'x'.repeat(130),
    'x'.repeat(260),
  ]
  for (let round = 0; round < 20_000; round++) {
    const [a, b] = [0, 1].map(() => random.list(3, () => random.pick(pieces)).join(''))
    const order = Math.sign(compareStrings(a, b))
    assert.equal(order === 0, a === b)
    assert.equal(Buffer.compare(encodeKey([a]), encodeKey([b])), order, JSON.stringify([a, b]))
  }
})
