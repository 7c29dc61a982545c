import assert from 'node:assert/strict'
import { after, test } from 'node:test'
import { openTestEngine } from '#support/engine.js'

const engine = openTestEngine()
const { db } = engine
after(() => engine.close())

const schema = { rule: { properties: { age: { type: 'number' } } }, message: 'age is a number' }
db.createCollection('people', { schema }).insert([{ _key: 'ada', age: 36 }])

const evaluate = (expression, options) =>
  db.queries.run({ query: `RETURN ${expression}`, options }).take(1)[0]

test('functions read documents, collections and schemas', () => {
  for (const [expression, value] of [
    [`DOCUMENT('people/ada').age`, 36],
    [`DOCUMENT(people, ['ada', 'nobody', 'people/ada', 'other/ada'])[*]._key`, ['ada', 'ada']],
    [`DOCUMENT('nowhere/ada')`, null],
    [`CALL('document', 'people', 'ada').age`, 36],
    [`[LENGTH(people), COLLECTION_COUNT('people')]`, [1, 1]],
    [`'people' IN COLLECTIONS()[*].name`, true],
    ['CURRENT_DATABASE()', '_system'],
    [`IS_DATESTRING(DECODE_REV(DOCUMENT('people/ada')._rev).date)`, true],
    [
      `SCHEMA_VALIDATE({ age: 'old' }, SCHEMA_GET('people'))`,
      { valid: false, errorMessage: 'age is a number' },
    ],
  ]) {
    assert.deepEqual(evaluate(expression), value, expression)
  }
})

test('a warning names its function, and can fail the query', () => {
  assert.throws(() => evaluate('FIRST(1)', { failOnWarning: true }), { errorNum: 1563, message: /FIRST/ })
})

test('a long call ends at the time limit', () => {
  for (const expression of [
    `CONCAT(REPEAT('a', 60), '!') =~ '^(a+)+$'`,
    `REPEAT('a', 3e6) LIKE CONCAT('%', REPEAT('a_', 1e4), 'b')`,
    `LEVENSHTEIN_DISTANCE(REPEAT('a', 2e5), REPEAT('b', 2e5))`,
    'SLEEP(600)',
  ]) {
    assert.throws(() => evaluate(expression, { maxRuntime: 0.05 }), { errorNum: 1500 }, expression)
  }
})

test('a huge result ends at the memory limit', () => {
  for (const expression of [
    'RANGE(1, 1e10)',
    'REPLACE_NTH([], 1e9, 1, 0)',
    `SUBSTITUTE(REPEAT('a', 1e4), 'a', REPEAT('b', 1e4))`,
  ]) {
    assert.throws(() => evaluate(`LENGTH(${expression})`, { memoryLimit: 1e7 }), { errorNum: 32 }, expression)
  }
})
