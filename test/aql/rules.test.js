// Each file in rules/ shows what one rule does. A case is a comment, a line `query` with the further rules
// that are on, the query, a line `----`, and the plan and rows that we give. UPDATE_GOLDEN=1 rewrites them.
import assert from 'node:assert/strict'
import { readFileSync, writeFileSync } from 'node:fs'
import { after, test } from 'node:test'
import { expressionText } from '#dist/modules/aql/explainer/expressions.js'
import { outline } from '#dist/modules/aql/explainer/nodes.js'
import { openTestEngine } from '#support/engine.js'
import { fill, NO_RULES, rowsOf, sameRows } from '#support/queries.js'

const CASE = /^(query(?<others>.*)\n(?<query>[^]*?)\n----\n)(?:.+\n)*/gm

const { db, close } = openTestEngine()
after(close)

const numbers = (count) => Array.from({ length: count }, (_, number) => number)
fill(
  db,
  'users',
  numbers(100).map((n) => ({
    _key: `u${n}`,
    name: `${['ada', 'bob', 'cy', 'dee'][n % 4]}${n}`,
    age: 20 + (n % 40),
    city: ['Oslo', 'Rome', 'Bern'][n % 3],
    tags: n % 25 === 0 ? ['admin'] : [],
    home: [n / 10, n / 20],
    ...(n < 3 && { badge: n }),
  })),
  {
    indexes: [
      { name: 'by_name', fields: ['name'], unique: true },
      { name: 'by_city_age', fields: ['city', 'age'] },
      { name: 'by_tag', fields: ['tags[*]'] },
      { name: 'by_badge', fields: ['badge'], sparse: true },
      { name: 'by_home', type: 'geo', fields: ['home'] },
    ],
  },
)
fill(
  db,
  'orders',
  numbers(60).map((n) => ({ _key: `o${n}`, user: `u${n % 30}`, total: (n * 37) % 101, x: n % 8, y: n >> 3 })),
  {
    indexes: [{ name: 'by_shelf', type: 'mdi', fields: ['x', 'y'], fieldValueTypes: 'double' }],
  },
)
fill(
  db,
  'follows',
  numbers(8).map((n) => ({ _from: `users/u${n >> 1}`, _to: `users/u${n + 1}`, isClose: n % 3 === 0 })),
  { type: 3 },
)

function remarksOn({ type, indexes, condition, unusedIndexes = [] }) {
  const ranges = condition?.subNodes ? ` for ${expressionText(condition)}` : ''
  const used = type === 'IndexNode' ? [`uses ${indexes.map(({ name }) => name).join(', ')}${ranges}`] : []
  return [...used, ...unusedIndexes]
}

function show(query, rules) {
  const options = { optimizer: { rules: ['-all', ...rules] } }
  const { plan } = db.queries.explain({ query, options })
  const rows = rowsOf(db, query, {}, options)
  assert.ok(sameRows(rows, rowsOf(db, query, {}, NO_RULES), false), `the rules change the rows of ${query}`)
  const lines = outline(plan.nodes).map((line) => line.slice(2).replace('- ', ''))
  return [
    ...lines.slice(1),
    ...plan.nodes.flatMap(remarksOn),
    `rules: ${plan.rules.join(', ') || 'none'}`,
    JSON.stringify(rows),
    '',
  ].join('\n')
}

for (const { name } of db.queries.rules()) {
  test(name, () => {
    const file = new URL(`rules/${name}.txt`, import.meta.url)
    const golden = readFileSync(file, 'utf8')
    const actual = golden.replace(
      CASE,
      (_all, head, others, query) => head + show(query, [name, ...others.split(' ')]),
    )
    if (process.env.UPDATE_GOLDEN) writeFileSync(file, actual)
    else assert.equal(actual, golden)
    assert.match(actual, new RegExp(`^rules: (.*, )?${name}(,|$)`, 'm'), 'no case makes the rule apply')
  })
}

test('docs/optimizer.md lists the rules', () => {
  const rows = db.queries
    .rules()
    .map(({ name, description }) => `| \`${name}\` | ${description.replaceAll('|', '\\|')} |`)
  assert.ok(
    readFileSync(new URL('../../docs/optimizer.md', import.meta.url), 'utf8').includes(rows.join('\n')),
  )
})
