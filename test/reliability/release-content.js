// What the data folder of a release holds. `write` made the folders in test/fixtures/releases and is kept for
// the next format; `check` must hold for each of them, in every later release.
import assert from 'node:assert/strict'
import { eventually } from '#support/eventually.js'
import { succeeded } from '#support/server.js'
import { foxxPath, install, withRouter } from '#support/services.js'

const DB = '/_db/shop'
const LONG_INTEGER = '9007199254740993'

/** @type {[index: { type: string }, clauses: string, keys: string[]][]} */
const INDEXED_QUERIES = [
  [
    { type: 'persistent', fields: ['name'], unique: true, storedValues: ['price'] },
    'FILTER d.name > "e" SORT d.name',
    ['b', 'c'],
  ],
  [{ type: 'hash', fields: ['tags[*]'], sparse: true }, 'FILTER "red" IN d.tags', ['a']],
  [{ type: 'geo', fields: ['place'], geoJson: true }, 'FILTER GEO_DISTANCE([7, 51], d.place) < 1000', ['b']],
  [
    { type: 'mdi', fields: ['x', 'y'], fieldValueTypes: 'double' },
    'FILTER d.x >= 2 AND d.x <= 3 AND d.y >= 3 AND d.y <= 4',
    ['c'],
  ],
  [
    { type: 'mdi-prefixed', prefixFields: ['kind'], fields: ['u', 'v'], fieldValueTypes: 'double' },
    'FILTER d.kind == "k" AND d.u <= 1 AND d.v <= 1',
    ['a'],
  ],
]

const ITEMS = [
  ['a', 'E', 'red apple'],
  ['b', 'é', 'green pear'],
  ['c', 'Z', 'blue plum'],
].map(([_key, name, note], at) => ({
  _key,
  name,
  note,
  tags: note.split(' '),
  kind: 'k',
  price: at + 1,
  place: [6 + at, 50 + at],
  x: at + 1,
  y: at + 1,
  u: at + 1,
  v: at + 1,
  expires: '2999-01-01',
}))

const SERVICE = {
  'manifest.json': {
    main: 'index.js',
    configuration: { greeting: { type: 'string' } },
    scripts: { note: 'note.js' },
  },
  'note.js': `require('@arangodb').db.notes.insert({ _key: module.context.argv[0] })`,
  'index.js': withRouter(`
    router.get('/', (req, res) => res.json(module.context.configuration.greeting))
    router.post('/job', (req, res) =>
      res.json(require('@arangodb/foxx/queues').create('mail').push({ mount: '/hello', name: 'note' }, 'queued')))`),
}

const caller =
  (request) =>
  (...args) =>
    succeeded(request(...args))

/** On a server that runs no jobs, so that one is still waiting in the folder. */
export async function write(request) {
  const call = caller(request)
  await call('POST', '/_api/database', { name: 'shop' })
  await call('POST', '/_api/user', { user: 'clerk', passwd: 'clerk-password' })
  await call('PUT', '/_api/user/clerk/database/shop', { grant: 'ro' })
  await call('POST', `${DB}/_api/collection`, {
    name: 'items',
    changeFeed: true,
    schema: { rule: { required: ['name'] } },
    computedValues: [{ name: 'double', expression: 'RETURN @doc.price * 2', overwrite: true }],
  })
  await call('POST', `${DB}/_api/collection`, { name: 'orders', keyOptions: { type: 'autoincrement' } })
  await call('POST', `${DB}/_api/collection`, { name: 'notes' })
  const others = [
    { type: 'fulltext', fields: ['note'] },
    { type: 'ttl', fields: ['expires'], expireAfter: 0 },
  ]
  for (const index of [...INDEXED_QUERIES.map(([definition]) => definition), ...others]) {
    await call('POST', `${DB}/_api/index?collection=items`, index)
  }
  await call('POST', `${DB}/_api/document/items`, ITEMS)
  await call('POST', `${DB}/_api/document/orders`, `{"total":${LONG_INTEGER}}`)
  await call('POST', `${DB}/_api/gharial`, {
    name: 'similar',
    edgeDefinitions: [{ collection: 'likes', from: ['items'], to: ['items'] }],
  })
  await call('POST', `${DB}/_api/document/likes`, { _from: 'items/a', _to: 'items/b' })
  await call('POST', `${DB}/_api/aqlfunction`, { name: 'shop::twice', code: 'function (n) { return 2 * n }' })
  await install(request, '/hello', SERVICE, { database: 'shop' })
  await call('PUT', foxxPath('/configuration', '/hello', { database: 'shop' }), { greeting: 'Grüß dich' })
  await call('POST', `${DB}/hello/job`)
}

export async function check(request) {
  const call = caller(request)
  const query = (text) => call('POST', `${DB}/_api/cursor`, { query: text })
  for (const [{ type }, clauses, keys] of INDEXED_QUERIES) {
    const { result, extra } = await query(`FOR d IN items ${clauses} RETURN d._key`)
    assert.deepEqual([result, extra.stats.scannedFull], [keys, 0], type)
  }
  const { result } = await query(`RETURN [FULLTEXT(items, 'note', 'plum')[*].double, shop::twice(4),
    (FOR v IN OUTBOUND 'items/a' GRAPH 'similar' RETURN v._key)]`)
  assert.deepEqual(result, [[[6], 8, ['b']]])
  assert.ok(
    (await call('GET', `${DB}/_api/index?collection=items`)).indexes.some(({ type }) => type === 'ttl'),
  )
  assert.ok((await request('GET', `${DB}/_api/document/orders/1`)).text.includes(LONG_INTEGER))
  assert.equal((await call('POST', `${DB}/_api/document/orders`, {}))._key, '2')
  assert.equal((await request('POST', `${DB}/_api/document/items`, {})).body.errorNum, 1620)
  assert.equal((await call('GET', `${DB}/_api/collection/items/properties`)).changeFeed, true)

  const asClerk = { auth: ['clerk', 'clerk-password'] }
  assert.equal((await call('GET', `${DB}/_api/document/items/b`, undefined, asClerk)).name, 'é')
  assert.equal((await request('DELETE', `${DB}/_api/document/items/b`, undefined, asClerk)).status, 403)
  assert.equal(await call('GET', `${DB}/hello`), 'Grüß dich')
  await eventually(async () => (await request('GET', `${DB}/_api/document/notes/queued`)).status === 200)
  for (const prefix of ['', DB])
    assert.deepEqual((await call('POST', `${prefix}/_admin/storage/verify`)).result.problems, [])
}
