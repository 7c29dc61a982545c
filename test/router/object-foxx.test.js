import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { useServices } from '#support/inline-services.js'

const services = useServices()
const { serve } = services

const answerOf = ({ status, body }) => (status < 400 && body !== '' ? [status, body] : [status])

describe('route objects', () => {
  test('a search with conditions, validation and a query that reads the request', async () => {
    const call = await serve(({ require, context }) => {
      const { main, AQL, joiAliases } = require('object-foxx')
      const { str, int } = joiAliases()
      const route = {
        method: 'Post',
        path: '/:planet/inns/',
        func: () => AQL({ key: 'find' }, { extra: 1, unused: 2 }),
        request: {
          path: { planet: { schema: str().valid('mars'), info: 'Where.' } },
          query: { food: { schema: str().required(), info: 'What.' }, seats: int().default(2) },
          headers: { 'x-guest': str() },
          body: require('joi').object().required(),
        },
        condition: ['isPolite'],
        conditions: ['isOpen'],
        info: { summary: 'Finds an inn' },
      }
      main([route], {
        servicePath: '/v1',
        AQL: { find: "RETURN [@path.planet, @query, @headers['x-guest'], @body, @extra]" },
        use: [(req, res, next) => (res.set('x-used', 'yes'), next())],
        conditions: {
          isOpen: () => AQL('RETURN @query.food != "late"'),
          isPolite: (req, res, config) =>
            req.body.please === true || { status: 402, body: config.servicePath },
        },
      })
      context.use('/docs', context.createDocumentationRouter())
    })
    const post = (path, body = { please: true }) => call.post(`/v1${path}`, body, { 'x-guest': 'Ada' })
    const food = '" RETURN 1 //'
    const found = await post(`/mars/inns?food=${encodeURIComponent(food)}`)
    assert.deepEqual(found.body, [['mars', { food, seats: 2 }, 'Ada', { please: true }, 1]])
    assert.equal(found.headers['x-used'], 'yes')
    assert.equal((await post('/mars/inns')).status, 400)
    assert.equal((await post('/venus/inns?food=x')).status, 404)
    assert.equal((await post('/mars/inns?food=late')).status, 403)
    const { status, body } = await post('/mars/inns?food=x', {})
    assert.deepEqual([status, body], [402, { data: '/v1' }])
    const operation = (await call.get('/docs/swagger.json')).body.paths['/v1/{planet}/inns'].post
    assert.deepEqual([operation.summary, operation.parameters[1].description], ['Finds an inn', 'What.'])
  })

  test('a body may be an object of joi schemas', async () => {
    const call = await serve(({ require }) => {
      const { main, AQL, joiAliases } = require('object-foxx')
      const { any, int } = joiAliases()
      const request = { body: { count: int().required(), note: any() }, query: { page: int() } }
      const func = () => AQL('RETURN [@body.count, @query.page, @parameters.page]')
      main([{ method: 'post', path: '/', request, func }])
    })
    assert.deepEqual((await call.post('/?page=2', { count: '3' })).body, [[3, 2, '2']])
    assert.equal((await call.post('/', { note: 1 })).status, 400)
  })

  test('the result decides the status', async () => {
    const call = await serve(({ require, joi }) => {
      const func = (req) => req.json().result
      require('object-foxx').main(
        [
          { method: 'post', path: '/', func },
          {
            method: 'post',
            path: '/ruled',
            func,
            response: [{ status: 202, schema: joi.object({ queued: true }) }],
          },
          { method: 'get', path: '/lone', func: () => [undefined] },
          { method: 'get', path: '/own', func: (req, res) => void res.status(201).json('own') },
          { method: 'get', path: '/bug', func: () => null.length },
        ],
        {},
      )
    })
    const document = { _id: 'a/b', status: 404, body: 'text' }
    const table = [
      [undefined, 501],
      [false, 403],
      [true, 204],
      [null, 404],
      [[false], 403],
      [[true], 204],
      [[null], 404],
      [[], 200, []],
      [[0], 200, [0]],
      [[null, false], 200, [null, false]],
      [{ a: 1 }, 200, { a: 1 }],
      ['text', 200, { data: 'text' }],
      [{ status: 201, body: { a: 1 } }, 201, { a: 1 }],
      [{ status: 202, body: 5 }, 202, { data: 5 }],
      [document, 200, document],
    ]
    for (const [result, ...answer] of table)
      assert.deepEqual(answerOf(await call.post('/', { result })), answer)
    assert.equal((await call.post('/ruled', { result: [{ queued: true }] })).status, 202)
    assert.equal((await call.post('/ruled', { result: { other: 1 } })).status, 200)
    assert.equal((await call.post('/ruled', {})).status, 501)
    assert.equal((await call.get('/lone')).status, 501)
    assert.deepEqual(answerOf(await call.get('/own')), [201, 'own'])
    assert.equal((await call.get('/bug')).status, 500)
  })

  test('each of several waiting requests keeps its own globals and bind values', async () => {
    const call = await serve(({ require }) => {
      const { main, AQL } = require('object-foxx')
      const waiting = []
      async function func() {
        await new Promise((resolve) => waiting.push(resolve) === 3 && waiting.forEach((wake) => wake()))
        res.set('x-n', req.pathParams.n)
        return AQL('RETURN @path.n')
      }
      main([{ method: 'get', path: '/:n', func, conditions: ['later'] }], {
        conditions: [
          async function later() {
            return true
          },
        ],
      })
    })
    const responses = await Promise.all(['1', '2', '3'].map((n) => call.get(`/${n}`)))
    assert.deepEqual(
      responses.map(({ headers, body }) => headers['x-n'] + body[0]),
      ['11', '22', '33'],
    )
  })

  test('joins a router of the service, and has every alias', async () => {
    const call = await serve(({ require }) => {
      const { main, joiAliases } = require('object-foxx')
      const router = require('@arangodb/foxx/router')()
      const types = Object.entries(joiAliases()).map(([name, alias]) => `${name}:${alias().describe().type}`)
      router.get('/types', (req, res) => res.json(types.sort().join(' ')))
      main(
        [{ method: 'get', path: '/first', aql: { key: '0' } }],
        { AQL: ['RETURN 1'], servicePath: '/p' },
        router,
      )
    })
    assert.deepEqual((await call.get('/p/first')).body, [1])
    assert.equal(
      (await call.get('/p/types')).body,
      'any:any array:array bool:boolean boolean:boolean float:number int:number num:number number:number obj:object object:object str:string string:string',
    )
  })
})

describe('checks at install', () => {
  test('each query is parsed, and the installer sees the faults', async () => {
    const { description, mount } = await serve(({ require }) => {
      require('object-foxx').main([], { AQL: { good: 'RETURN 1', bad: 'FOR a IN b\n  RETRUN a' } })
    })
    assert.equal(description.warnings.length, 1)
    assert.match(description.warnings[0], /"bad" fails at line 2, column 3: .*syntax error/)
    const query =
      'FOR r IN `ObjectFoxx-Main` FILTER r.mount == @mount SORT r.key RETURN [r.key, r.valid, r.error.line]'
    const { body } = await services.request('POST', '/_api/cursor', { query, bindVars: { mount } })
    assert.deepEqual(body.result, [
      ['bad', false, 2],
      ['good', true, null],
    ])
  })

  test('a routes.json in a legacy code page is refused, not misread', () => {
    const text = JSON.stringify({ routes: [{ method: 'get', path: '/', aql: 'RETURN "café"' }] })
    return assert.rejects(
      services.install({ 'manifest.json': {}, 'routes.json': Buffer.from(text, 'latin1') }),
      /UTF-8/,
    )
  })

  test('a route that cannot work is refused by name', async () => {
    const refusals = [
      [{ method: 'fetch' }, /route FETCH \/x is invalid: unknown method/],
      [{ conditions: ['isAdmn'] }, /GET \/x .*unknown condition .*isAdmn.*did you mean .*isAdmin/],
      [{ name: 'finder', aql: { key: 'missing' } }, /finder.*GET \/x.*unknown query key .*missing/],
      [{ aql: 'RETURN @other' }, /GET \/x .*nothing binds @other/],
      [{ aql: 'RETURN 1 +' }, /GET \/x .*line 1, column/],
      [{ request: { query: { n: { type: 'numbr' } } } }, /GET \/x .*schema is invalid/],
      [{ sinlge: true }, /sinlge.*is not allowed, in the route GET \/x/],
    ]
    for (const [fields, message] of refusals) {
      const routes = [Object.assign({ method: 'get', path: '/x', aql: 'RETURN 1' }, fields)]
      const file = { routes, config: { conditions: { isAdmin: 'RETURN true' } } }
      await assert.rejects(
        services.install({ 'manifest.json': { main: 'routes.json' }, 'routes.json': file }),
        message,
      )
    }
    await assert.rejects(
      serve(({ require }) => {
        const { main, AQL } = require('object-foxx')
        main([{ method: 'get', path: '/x', func: () => /* AQL({ key: 'old' }) */ AQL({ key: 'typo' }) }], {})
      }),
      /GET \/x .*unknown query key .*typo/,
    )
  })
})

test('routes.json is a whole service', async () => {
  const call = await services.install({
    'manifest.json': {},
    'routes.json': {
      config: {
        collections: { users: { indexes: [{ type: 'persistent', fields: ['mail'], unique: true }] } },
      },
      routes: [
        {
          method: 'post',
          path: '/',
          single: true,
          aql: 'INSERT @body INTO @@users RETURN NEW',
          request: {
            body: { required: ['mail'], properties: { mail: { format: 'email' }, level: { default: 1 } } },
          },
          response: [{ status: 201, schema: { type: 'object' } }],
        },
        {
          method: 'get',
          path: '/:key',
          single: true,
          aql: 'FOR u IN @@users FILTER u._key == @path.key RETURN u',
        },
        { method: 'put', path: '/:key', aql: 'REPLACE @path.key WITH @body IN @@users RETURN true' },
        {
          method: 'get',
          path: '/',
          aql: 'RETURN @query',
          request: { query: { n: { schema: { type: 'integer' }, required: true }, tags: { type: 'array' } } },
        },
      ],
    },
  })
  const { status, body: user } = await call.post('/', { mail: 'ada@example.com' })
  assert.deepEqual([status, user.level], [201, 1])
  assert.deepEqual((await call.get(`/${user._key}`)).body, user)
  assert.equal((await call.post('/', { mail: 'ada@example.com' })).status, 409)
  assert.match((await call.post('/', { mail: 'ada' })).body.errorMessage, /"mail": must match format/)
  assert.equal((await call.post('/')).status, 400)
  assert.equal((await call.get('/missing')).status, 404)
  assert.equal((await call('PUT', '/missing', {})).status, 404)
  assert.equal((await call('PUT', `/${user._key}`, '{')).status, 400)
  assert.equal((await call('PUT', `/${user._key}`, { mail: 'new' })).status, 204)
  assert.deepEqual((await call.get('/?n=5&tags=a')).body, [{ n: 5, tags: ['a'] }])
  assert.match((await call.get('/')).body.errorMessage, /query parameter "n": is required/)
})
