// For a longer run: AQL_QUERIES=1000000 AQL_RUNS_PER_TEXT=20 AQL_SEED=7 node --test test/aql/equivalence.test.js
import assert from 'node:assert/strict'
import { after, test } from 'node:test'
import { openTestEngine } from '#support/engine.js'
import { fill, NO_RULES, outcomeOf, rowsOf, sameRows } from '#support/queries.js'
import {
  COLLECTIONS,
  randomCondition,
  randomDocuments,
  randomEdge,
  randomIndex,
  randomQuery,
} from '#support/random-queries.js'
import { seededRandom } from '#support/random.js'

const QUERIES = Number(process.env.AQL_QUERIES ?? 2400)
const FIRST_SEED = Number(process.env.AQL_SEED ?? 1)
const TEXTS_PER_SEED = 50
/** Each text runs with several sets of bind values, which meet the plans cached for the earlier ones. */
const RUNS_PER_TEXT = Number(process.env.AQL_RUNS_PER_TEXT ?? 4)
const SEEDS = Math.ceil(QUERIES / TEXTS_PER_SEED / RUNS_PER_TEXT)

const { backend, db: indexed, close } = openTestEngine()
backend.createDatabase('plain')
const plain = backend.database('plain')
after(close)

const RULE_NAMES = indexed.queries.rules().map(({ name }) => name)

function load(random) {
  for (const name of [...COLLECTIONS, 'links']) {
    const isEdge = name === 'links'
    const documents = randomDocuments(random, isEdge ? randomEdge : undefined)
    for (const db of [indexed, plain]) db.findCollection(name)?.drop()
    const indexes = isEdge ? [] : random.list(5, () => randomIndex(random))
    fill(indexed, name, documents, { indexes, type: isEdge && 3 })
    fill(plain, name, documents, { type: isEdge && 3 })
  }
}

test('indexes and rules do not change the rows of a query', () => {
  for (let seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
    const random = seededRandom(seed)
    load(random)
    for (let text = 0; text < TEXTS_PER_SEED; text++) {
      const { query, ordered, bindVars: nextBindVars } = randomQuery(random)
      const fullCount = random.chance(0.15) && !query.includes('IN (FOR')
      const rules = random.chance(0.3)
        ? RULE_NAMES.filter(() => random.chance(0.25)).map((name) => `-${name}`)
        : []
      for (let run = 0; run < RUNS_PER_TEXT; run++) {
        const bindVars = nextBindVars()
        const expected = outcomeOf(plain, query, bindVars, { ...NO_RULES, fullCount })
        const actual = outcomeOf(indexed, query, bindVars, { optimizer: { rules }, fullCount })
        if (
          sameRows(actual.rows, expected.rows, ordered) &&
          actual.stats.fullCount === expected.stats.fullCount
        )
          continue
        assert.fail(
          JSON.stringify({ seed, query, bindVars, rules, actual: actual.rows, expected: expected.rows }),
        )
      }
    }
  }
})

test('the rows for a condition and for its negation add up to the whole', () => {
  for (let seed = FIRST_SEED; seed < FIRST_SEED + SEEDS / 3; seed++) {
    const random = seededRandom(seed)
    load(random)
    const keysWhere = (condition, bindVars) =>
      rowsOf(indexed, `FOR d IN left FILTER ${condition} RETURN d._key`, bindVars)
    const all = keysWhere('true')
    for (let text = 0; text < TEXTS_PER_SEED; text++) {
      const { condition, bindVars: nextBindVars } = randomCondition(random)
      const bindVars = nextBindVars()
      const parts = [...keysWhere(condition, bindVars), ...keysWhere(`NOT (${condition})`, bindVars)]
      assert.ok(sameRows(parts, all, false), JSON.stringify({ seed, condition, bindVars }))
    }
  }
})
