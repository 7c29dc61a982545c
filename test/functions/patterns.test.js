import assert from 'node:assert/strict'
import { test } from 'node:test'
import { RegexInterpreter } from '#dist/aql/functions/patterns/regex-interpreter.js'
import { parseRegex } from '#dist/aql/functions/patterns/regex-syntax.js'
import { call, callWith, testCalls } from '#support/functions.js'
import { seededRandom } from '#support/random.js'

testCalls('LIKE', [
  ['LIKE', ['a😀c', 'a_c'], true],
  ['LIKE', ['line\nbreak', 'line%'], true],
  ['LIKE', ['100%', '100\\%'], true],
  ['LIKE', ['1000', '100\\%'], false],
  ['LIKE', ['abc', 'a.c'], false],
  ['LIKE', ['ÄPFEL', 'äp%', true], true],
])

testCalls('regular expressions', [
  ['REGEX_MATCHES', ['ada@example.org', '^(\\w+)@(x)?(.+)$'], ['ada@example.org', 'ada', '', 'example.org']],
  ['REGEX_REPLACE', ['Ada Lovelace', '(\\w+) (\\w+)', '$2, $1'], 'Lovelace, Ada'],
  ['REGEX_SPLIT', ['a, b,c', ',\\s*', false, 2], ['a', 'b']],
  ['REGEX_TEST', ['Über', '^\\w+$'], true],
  ['REGEX_TEST', ['FOX', '(?i)fox'], true],
  ['REGEX_TEST', ['aaa', '^a++a'], false],
  ['REGEX_TEST', ['abab', '^(ab)\\1$'], true],
  ['REGEX_TEST', ['a', '(a'], null, 1543],
])

test('the interruptible matcher finds what JavaScript finds', () => {
  const random = seededRandom(3)
  const repeated = (atom) => atom + random.pick(['', '', '*', '+', '?', '*?', '{1,2}'])
  const group = (depth) => `(?:${expression(depth - 1)}c|${expression(depth - 1)}a)`
  const part = (depth) =>
    repeated(depth > 0 && random.chance(0.3) ? group(depth) : random.pick(['a', 'b', '.', '[^a]']))
  const expression = (depth) => random.list(3, () => part(depth)).join('')
  for (let round = 0; round < 3000; round++) {
    const source = random.pick(['', '^', '(?<!b)']) + expression(2) + random.pick(['', '$', '(?=c)'])
    const text = random.list(8, () => random.pick('abc')).join('')
    const found = new RegexInterpreter(parseRegex(source, false), text, {
      checkpoint() {},
      reserve() {},
    }).find(0)
    const expected = new RegExp(source).exec(text)
    assert.deepEqual(
      [found?.start, found?.groups[0]],
      [expected?.index, expected?.[0]],
      `/${source}/ on '${text}'`,
    )
  }
})

test('a match that would take for ever stops at a checkpoint', () => {
  const runaways = [
    ['REGEX_TEST', `${'a'.repeat(60)}!`, '^(a+)+$'],
    ['REGEX_REPLACE', 'a'.repeat(50_000), 'a*a*a*b', ''],
    ['LIKE', 'a'.repeat(1e6), `%${'a_'.repeat(50)}b`],
  ]
  for (const [name, ...args] of runaways) {
    let remaining = 5
    const checkpoint = () => assert.ok(remaining-- > 0, 'killed')
    assert.throws(() => callWith({ checkpoint }, name, ...args), /killed/, name)
  }
})

test('deep nesting in an expression is invalid, not a stack overflow', () => {
  assert.equal(call('REGEX_TEST', 'a', `${'('.repeat(50_000)}a${')'.repeat(50_000)}`), null)
})
