import assert from 'node:assert/strict'
import { test } from 'node:test'
import joi from 'joi'
import { joiShortcut, UNSURE } from '#dist/foxx/router/joi-shortcut.js'
import { seededRandom } from '#support/random.js'

const KEYS = ['a', 'b', 'c', 'toString', '__proto__']
// prettier-ignore
const SCALARS = [
  '', 'a', 'A', ' a', 'abc', '1', '12', '012', '1.5', '1e1', 'true', '[]', '{}', 'a@example.com', '2020-01-01',
  0, -0, 1, 12, 1.5, -1, 2 ** 53, NaN, Infinity, true, false, null, undefined,
]

const shouting = joi.extend({
  name: 'string',
  base: joi.string(),
  pre: (text, _state, _options) => text.toUpperCase(),
})

/** Calls on a schema, each as a name and its arguments, by the type that has them. */
// prettier-ignore
const CALLS = {
  all: [
    ['required'], ['optional'], ['allow', null, ''], ['allow', 12], ['valid', 'a', 1, true], ['invalid', 'abc', 12],
    ['default', 1], ['default', 'a'], ['default', []], ['label', 'name'], ['description', 'text'], ['forbidden'],
    ['strip'], ['raw'], ['strict'], ['empty', ''], ['invalid', joi.ref('c')], ['error', new Error('own')],
  ],
  string: [
    ['min', 2], ['max', 2], ['max', joi.ref('c', { default: 9 })], ['regex', /^a/], ['alphanum'], ['email'],
    ['isoDate'], ['trim'], ['lowercase'], ['insensitive'], ['replace', 'a', 'b'],
  ],
  number: [['min', 1], ['max', 5], ['integer'], ['positive'], ['precision', 0], ['unsafe'], ['multiple', 2]],
  boolean: [['truthy', 1], ['insensitive', false]],
  array: [['min', 1], ['max', 1], ['unique'], ['single'], ['sparse']],
  object: [['unknown'], ['unknown', false], ['min', 1], ['default'], ['xor', 'a', 'b']],
}

function randomSchema(random, depth) {
  const type = random.pick([
    'any',
    'string',
    'string',
    'number',
    'boolean',
    'date',
    'array',
    'object',
    'object',
  ])
  let schema = (random.chance(0.05) ? shouting : joi)[type]()
  const inner = () => randomSchema(random, depth - 1)
  if (depth > 0 && type === 'array') schema = schema.items(random.list(2, inner))
  if (depth > 0 && type === 'object')
    schema = schema.keys(
      Object.fromEntries(random.list(2, () => [random.pick(['a', 'b', 'toString']), inner()])),
    )
  const calls = random.list(2, () => random.pick((random.chance(0.5) && CALLS[type]) || CALLS.all))
  return [...new Set(calls)].reduce((built, [name, ...args]) => built[name](...args), schema)
}

function randomValue(random, depth) {
  if (depth === 0 || random.chance(0.5)) return random.pick(SCALARS)
  const inner = () => randomValue(random, depth - 1)
  return random.chance(0.4)
    ? random.list(2, inner)
    : Object.fromEntries(random.list(2, () => [random.pick(KEYS), inner()]))
}

test('whatever the shortcut accepts, joi accepts with the same result', () => {
  const random = seededRandom(1)
  let accepted = 0
  for (let round = 0; round < 3000; round++) {
    const schema = randomSchema(random, 2)
    const shortcut = joiShortcut(schema)
    for (let count = 0; shortcut && count < 40; count++) {
      const input = randomValue(random, 2)
      const result = shortcut(input)
      if (result === UNSURE) continue
      accepted++
      const { error, value } = schema.validate(input)
      assert.deepEqual(
        [null, result, JSON.stringify(result)],
        [error, value, JSON.stringify(value)],
        `round ${round}`,
      )
    }
  }
  assert.ok(accepted > 5000, `only ${accepted} values took the shortcut`)
})
