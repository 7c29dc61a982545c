import assert from 'node:assert/strict'
import { after, before, test } from 'node:test'
import { seededRandom } from '#support/random.js'
import { bearer, ROOT_PASSWORD, startServer } from '#support/server.js'
import { install, withRouter } from '#support/services.js'
import { INTERNAL_ERRORS, mutateText, mutateValue } from './mutations.js'
import { scaled, SEED } from '#support/scale.js'

const DEFINITION = { collection: 'e', from: ['v'], to: ['v'] }
const MULTIPART =
  '--b\r\nContent-Disposition: form-data; name="f"; filename="a.txt"\r\nContent-Type: text/plain\r\n\r\ntext\r\n--b--\r\n'

/** Requests that succeed as they stand, once the first six have run. */
/** @type {[method: string, path: string, body?: unknown, headers?: object][]} */
const REQUESTS = [
  [
    'POST',
    '/_api/collection',
    {
      name: 'v',
      type: 2,
      keyOptions: { type: 'padded', allowUserKeys: true },
      schema: { level: 'new', rule: { type: 'object' } },
      computedValues: [{ name: 'c', expression: 'RETURN @doc.n', overwrite: true, computeOn: ['insert'] }],
    },
  ],
  ['POST', '/_api/gharial', { name: 'g', edgeDefinitions: [DEFINITION], orphanCollections: [], options: {} }],
  ['POST', '/_api/document/v?overwriteMode=update&versionAttribute=n', [{ _key: 'a', n: 1, at: [1, 2] }]],
  ['POST', '/_api/gharial/g/edge/e', { _from: 'v/a', _to: 'v/a' }],
  ['POST', '/_api/index?collection=v', { type: 'geo', name: 'place', fields: ['at'], geoJson: true }],
  ['POST', '/_api/user', { user: 'u', active: true, extra: {} }],
  [
    'POST',
    '/_api/index?collection=e',
    { type: 'persistent', name: 'n', fields: ['n[*].a'], storedValues: ['b'], sparse: true },
  ],
  ['PUT', '/_api/collection/v/properties', { waitForSync: false, cacheEnabled: true, schema: null }],
  ['PATCH', '/_api/document/v/a?keepNull=false', { _rev: 'x', o: { p: null } }],
  ['PUT', '/_api/document/v?onlyget=true', ['a', { _key: 'a' }]],
  ['GET', '/_api/edges/e?vertex=v%2Fa&direction=in'],
  ['POST', '/_api/import?collection=e&type=auto&fromPrefix=v', [{ _from: 'a', _to: 'v/a' }]],
  ['PUT', '/_api/gharial/g/edge/e', DEFINITION],
  [
    'POST',
    '/_api/cursor',
    {
      query: 'FOR d IN @@c LIMIT @n RETURN d',
      bindVars: { '@c': 'v', n: 1 },
      batchSize: 9,
      ttl: 1,
      options: {
        profile: 2,
        stream: true,
        maxRuntime: 9,
        maxWarningCount: 1,
        optimizer: { rules: ['-all'] },
      },
    },
  ],
  [
    'POST',
    '/_api/explain',
    { query: 'RETURN 1', options: { allPlans: true, optimizer: { rules: ['+all'] } } },
  ],
  ['PUT', '/_api/simple/by-example', { collection: 'v', example: { n: 1 }, skip: 0, limit: 1 }],
  ['PUT', '/_api/simple/near', { collection: 'v', latitude: 1, longitude: 1, limit: 1, distance: 'd' }],
  ['POST', '/_api/transaction/begin', { collections: { read: ['v'] }, allowImplicit: false, lockTimeout: 1 }],
  ['PUT', '/_api/user/u/database/_system/v', { grant: 'ro' }],
  ['PUT', '/_api/query/properties', { enabled: true, maxSlowQueries: 9, slowQueryThreshold: 9 }],
  ['GET', '/_admin/log/entries?upto=3&size=1&search=a'],
  ['GET', '/_db/_system/echo/files/index.js', undefined, { range: 'bytes=0-3' }],
  ['GET', '/echo/item/1?a=b&a=c', undefined, { cookie: 'a=b; a.sig=c', accept: 'text/html;q=0.5' }],
  ['POST', '/echo/upload', MULTIPART, { 'content-type': 'multipart/form-data; boundary=b' }],
]

let server

before(async () => {
  server = await startServer()
  await install(server.request, '/echo', {
    'manifest.json': { main: 'index.js', files: { files: '.' } },
    'index.js': withRouter(`
      router.get('/item/:id', (req, res) =>
        res.json([req.pathParams, req.queryParams, req.cookie('a', { secret: 's' }), req.accepts('json')]))
      router.post('/upload', (req, res) => res.json(req.body.length)).body(['multipart/form-data'])`),
  })
  for (const [method, path, body, headers] of REQUESTS) {
    const { status, text } = await server.request(method, path, body, { headers })
    assert.ok(status < 300, `${path}: ${text}`)
  }
})

after(() => server.close())

/** Within what a client can send: printable ASCII, and a path that stays on this server. */
const sendable = (text) => text.replace(/[^ -~]/g, '%FF')

function mutateRequest(random, [method, path, body, headers = {}]) {
  const [header] = Object.keys(headers)
  if (header && random.chance(0.4)) {
    return [method, path, body, { ...headers, [header]: sendable(mutateText(random, headers[header])) }]
  }
  if (body === undefined || random.chance(0.25)) {
    return [method, `/${sendable(mutateText(random, path.slice(1)))}`, body, headers]
  }
  return [
    method,
    path,
    typeof body === 'string' ? mutateText(random, body) : JSON.stringify(mutateValue(random, body)),
    headers,
  ]
}

test(`paths, headers and bodies: only catalogued errors come out (seed ${SEED})`, async (t) => {
  const random = seededRandom(SEED)
  const count = scaled(1000, 20_000)
  const faults = new Map()
  let refused = 0
  for (let round = 0; round < count; round++) {
    const [method, path, body, headers] = mutateRequest(random, random.pick(REQUESTS))
    const answer = await server.request(method, path, body, { headers })
    if (answer.status >= 400) refused++
    if (INTERNAL_ERRORS.has(answer.body.errorNum) || answer.body.errorNum === 500) {
      faults.set(answer.text, `${JSON.stringify([method, path, body, headers])}\n${answer.text}`)
    }
    if (answer.body.result?.status === 'running')
      await server.request('DELETE', `/_api/transaction/${answer.body.result.id}`)
  }
  assert.equal([...faults.values()].join('\n\n'), '')
  t.diagnostic(`${count} inputs, ${refused} refused`)
})

test(`tokens: one that was changed is refused, and nothing else happens (seed ${SEED})`, async () => {
  const random = seededRandom(SEED)
  const { jwt } = (await server.request('POST', '/_open/auth', { username: 'root', password: ROOT_PASSWORD }))
    .body
  for (let round = 0; round < scaled(150, 5000); round++) {
    const parts = jwt.split('.')
    const at = random.below(2)
    const json = Buffer.from(parts[at], 'base64url').toString()
    const changed = random.chance(0.5)
      ? mutateText(random, json)
      : JSON.stringify(mutateValue(random, JSON.parse(json)))
    const token = parts.with(at, Buffer.from(changed).toString('base64url')).join('.')
    const { status } = await server.request('GET', '/_api/version', undefined, bearer(token))
    assert.equal(status, token === jwt ? 200 : 401, changed)
  }
})
