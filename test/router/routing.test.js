import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { cookiesOf, useServices } from '#support/inline-services.js'
import { foxxPath } from '#support/services.js'

const services = useServices()
const { serve } = services

describe('routes', () => {
  test('each verb has its route, and others get 404 or 405', async () => {
    const call = await serve(({ router }) => {
      for (const verb of ['get', 'post', 'put', 'patch', 'delete'])
        router[verb]('one', (req, res) => res.json(verb))
      router.all('/any', (req, res) => res.json(req.method))
      router.get((req, res) => res.json('root'))
    })
    for (const method of ['GET', 'POST', 'PUT', 'PATCH', 'DELETE']) {
      assert.equal((await call(method, '/one')).body, method.toLowerCase())
      assert.equal((await call(method, '/any/')).body, method)
    }
    assert.equal((await call.get('')).body, 'root')
    assert.equal((await call.get('/none')).status, 404)
    const refused = await call.post('/')
    assert.deepEqual([refused.status, refused.headers.allow], [405, 'GET'])
  })

  test('a literal goes before a parameter, and that before a wildcard', async () => {
    const call = await serve(({ router, joi }) => {
      router.get('/a/*', (req, res) => res.json({ suffix: req.suffix }))
      router.get('/a/:n', (req, res) => res.json(req.pathParams)).pathParam('n', joi.number())
      router.get('/a/7', (req, res) => res.json('seven'))
      router.get('/b/:name', (req, res) => res.json(req.param('name')))
    })
    assert.equal((await call.get('/a/7')).body, 'seven')
    assert.deepEqual((await call.get('/a/8')).body, { n: 8 })
    assert.deepEqual((await call.get('/a/x')).body, { suffix: 'x' })
    assert.deepEqual((await call.get('/a/x%2Fy/z')).body, { suffix: 'x%2Fy/z' })
    assert.equal((await call.get('/b/%C3%A9%2F%2520?name=query')).body, 'é/%20')
  })

  test("a request's path is relative to the service, and has one spelling", async () => {
    const call = await serve(({ router }) => {
      router.use((req, res, next) => (req.path.startsWith('/admin/') ? res.throw(401) : next()))
      router.get('/*', (req, res) => res.json(req.path))
    })
    assert.equal((await call.get('')).body, '/')
    assert.equal((await call.get('/login/?a=1')).body, '/login')
    assert.equal((await call.get('/a@b:c/%c3%a9%2F')).body, '/a@b:c/%C3%A9%2F')
    for (const path of ['/admin/a', '/%61dmin/a', '//admin//a'])
      assert.equal((await call.get(path)).status, 401)
  })

  test('what is declared on a router holds for all its mounts, and on a mount for that one', async () => {
    const call = await serve(({ router, joi, require }) => {
      const child = require('@arangodb/foxx/router')().header('X-Count', joi.number().default(1))
      router.use('/a', child)
      router.use('/b/:group', child).queryParam('n', joi.number().required())
      child.get((req, res) => res.json([req.get('x-count'), req.queryParams.n, req.pathParams.group]))
      child.get('/own', (req, res) => res.json(req.queryParams.n)).queryParam('n', joi.string())
    })
    assert.deepEqual((await call.get('/a')).body, [1, null, null])
    assert.equal((await call.get('/b/g')).status, 400)
    assert.deepEqual((await call.get('/b/g?n=2', { 'x-count': '5' })).body, [5, 2, 'g'])
    assert.equal((await call.get('/b/g/own?n=text')).body, 'text')
  })

  test('named routes give their paths', async () => {
    const call = await serve(({ router, require }) => {
      const items = require('@arangodb/foxx/router')()
      router.use('/items', items, 'items')
      items.get('/:id', (req, res) => res.json(req.reverse('one', { id: 'a/b', page: 2 })), 'one')
      router.get((req, res) => res.json(req.makeAbsolute(req.reverse('items.one', { id: 1 }), { q: 'x y' })))
    })
    assert.equal((await call.get('/items/1')).body, '/items/a%2Fb?page=2')
    assert.equal((await call.get('/')).body, `${services.url}/_db/_system${call.mount}/items/1?q=x%20y`)
  })

  test('a router from another service runs in the context that mounts it', async () => {
    const provider = await serve(({ require, context }) => {
      const routes = require('@arangodb/foxx/router')()
      routes.get((req, res) => res.json([context.mount, req.context.mount, res.context.mount]))
      return routes
    })
    const call = await serve(({ context }) => void context.use(context.dependencies.routes), undefined, {
      'manifest.json': { main: 'index.js', dependencies: { routes: '*' } },
    })
    await services.request('PUT', foxxPath('/dependencies', call.mount), { routes: provider.mount })
    assert.deepEqual((await call.get('/')).body, [provider.mount, call.mount, call.mount])
  })

  test('a route without a handler is refused at install', () =>
    assert.rejects(
      serve(({ router }) => router.get('/x', 'name')),
      /handler of GET \/x must be a function/,
    ))
})

describe('middleware', () => {
  test('runs from the outside in, under its path only, and can stop or catch', async () => {
    const call = await serve(({ router, context, joi }) => {
      const mark = (name) => (req, res, next) => {
        res.write(`<${name}`)
        next()
        res.write('>')
      }
      context.use(mark('service'))
      router.use('/in', mark('in'))
      router.use('/closed', (req, res) => res.write('closed'))
      router.use('/failing', (req, res, next) => next(Object.assign(new Error('no'), { statusCode: 402 })))
      router.use({ register: (endpoint) => (endpoint.queryParam('n', joi.number()), mark('factory')) })
      router.get('/*', mark('own'), (req, res) => res.type('text') && res.write('!'))
    })
    assert.equal((await call.get('/in/x')).text, '<service<factory<in<own!>>>>')
    assert.equal((await call.get('/out')).text, '<service<factory<own!>>>')
    assert.equal((await call.get('/failing')).status, 402)
    assert.equal((await call.get('/out?n=x')).status, 400)
    assert.equal(
      await fetch(`${services.url + call.mount}/closed`).then((it) => it.text()),
      '<service<factoryclosed>>',
    )
  })
})

describe('request bodies', () => {
  test('a body is parsed only where the route defines one', async () => {
    const call = await serve(({ router, joi }) => {
      router.post('/raw', (req, res) => res.json([Buffer.isBuffer(req.body), req.json()]))
      router.post('/typed', (req, res) => res.json(req.body.hue)).body(joi.object())
      router.post('/none', (req, res) => res.json('ok')).body(null)
    })
    assert.deepEqual((await call.post('/raw', { hue: 'red' })).body, [true, { hue: 'red' }])
    assert.equal((await call.post('/typed', { hue: 'red' })).body, 'red')
    assert.equal((await call.post('/typed', '{"hue":"sent as text"}')).body, 'sent as text')
    assert.equal((await call.post('/typed', '{"hue"')).status, 400)
    assert.equal((await call.post('/none', 'x')).status, 400)
    assert.equal((await call.post('/none')).status, 200)
  })

  test('a failed validation is a 400 that names the field', async () => {
    const call = await serve(({ router, joi }) => {
      router.get('/seats', () => {}).queryParam('row', joi.number().required())
      router.get('/head', () => {}).header('x-token', joi.string().required())
      router.post('/', () => {}).body([joi.object({ age: joi.number() })])
    })
    assert.deepEqual((await call.get('/seats?row=front')).body, {
      error: true,
      errorNum: 400,
      code: 400,
      errorMessage: 'query parameter "row" must be a number',
    })
    assert.match((await call.get('/head')).body.errorMessage, /header "x-token" is required/)
    assert.match((await call.post('/', [{ age: 1 }, { age: 'x' }])).body.errorMessage, /position 1.*"age"/)
  })

  test('models convert on the way in and out', async () => {
    const call = await serve(({ router, joi, db }) => {
      const model = {
        schema: { n: joi.number().default(3) },
        fromClient: ({ n }) => n * 2,
        forClient: (n) => ({ out: n }),
      }
      router
        .post('/', (req, res) => res.status(201).send(req.body))
        .body([model])
        .response(201, [model])
      router.get('/cursor', (req, res) => res.send(db._query('FOR n IN 1..2 RETURN n'))).response([model])
      router.get('/form', (req, res) => res.send(1)).response(model, ['application/x-www-form-urlencoded'])
    })
    assert.deepEqual((await call.post('/', [{ n: '1' }, {}])).body, [{ out: 2 }, { out: 6 }])
    assert.deepEqual((await call.get('/cursor')).body, [{ out: 1 }, { out: 2 }])
    assert.equal((await call.get('/form')).text, 'out=1')
  })

  test('forms, text, multipart and registered types are understood', async () => {
    const call = await serve(({ router, context }) => {
      context.registerType('text/csv', {
        fromClient: (body) => body.toString().split(','),
        forClient: (cells) => ({ data: cells.join(';'), headers: { 'x-cells': cells.length } }),
      })
      router.post('/', (req, res) => res.json(req.body)).body(['json', 'urlencoded', 'text/plain'])
      router
        .post('/csv', (req, res) => res.send(req.body))
        .body(['text/csv'])
        .response(['text/csv'])
      router
        .post('/parts', (req, res) => res.json(req.body.map(({ headers, data }) => [headers, String(data)])))
        .body(['multipart/form-data'])
    })
    const as = (type) => ({ 'content-type': type })
    const form = await call.post('/', 'a=1&a=2&__proto__=x', as('application/x-www-form-urlencoded'))
    assert.equal(form.text, '{"a":["1","2"],"__proto__":"x"}')
    assert.equal((await call.post('/', 'é', as('text/plain'))).body, 'é')
    const csv = await call.post('/csv', 'a,b', as('text/csv'))
    assert.deepEqual([csv.text, csv.headers['x-cells']], ['a;b', '2'])
    const multipart = as('multipart/form-data; boundary=B')
    const parts = await call.post('/parts', '--B\r\nX-A: 1\r\n\r\none\r\n--B--\r\n', multipart)
    assert.deepEqual(parts.body, [[{ 'X-A': '1' }, 'one']])
    assert.equal((await call.post('/parts', '--B\r\n\r\ncut off', multipart)).status, 400)
  })
})

describe('the request', () => {
  const FORWARDED = {
    'x-forwarded-for': '192.0.2.1, 192.0.2.2',
    'x-forwarded-host': 'example.org',
    'x-forwarded-proto': 'https',
    'x-forwarded-port': '99',
  }
  const reflect = ({ router, context }, trustProxy) => {
    context.trustProxy = trustProxy
    router.get('/x', (req, res) =>
      res.json(Object.fromEntries(req.queryParams.names.split(',').map((it) => [it, req[it]]))),
    )
  }
  const assertProperties = async (call, expected, headers) =>
    assert.deepEqual((await call.get(`/x?names=${Object.keys(expected).join()}`, headers)).body, expected)

  test('describes itself, and believes a proxy only when told to', async () => {
    const [direct, proxied] = [await serve(reflect, false), await serve(reflect, true)]
    const port = Number(new URL(services.url).port)
    await assertProperties(
      direct,
      {
        method: 'GET',
        database: '_system',
        baseUrl: '/_db/_system',
        path: '/x',
        arangoUser: null,
        hostname: '127.0.0.1',
        port,
        protocol: 'http',
        secure: false,
        remoteAddresses: ['127.0.0.1'],
        trustProxy: false,
        xhr: true,
        arangoVersion: 30807,
        auth: { bearer: 'token' },
      },
      {
        ...FORWARDED,
        'x-requested-with': 'XMLHttpRequest',
        'x-arango-version': '30807',
        authorization: 'Bearer token',
      },
    )
    await assertProperties(
      proxied,
      { hostname: 'example.org', port: 443, secure: true, remoteAddress: '192.0.2.1', remotePort: 99 },
      FORWARDED,
    )
    const { body } = await services.request('GET', `${direct.mount}/x?names=arangoUser,auth,url,originalUrl`)
    assert.deepEqual([body.arangoUser, body.auth.basic.username], ['root', 'root'])
    assert.equal(body.url, '/x?names=arangoUser,auth,url,originalUrl')
    assert.equal(body.originalUrl, `/_db/_system${direct.mount}${body.url}`)
  })

  test('negotiates', async () => {
    const call = await serve(({ router }) =>
      router.post((req, res) =>
        res.json([
          req.accepts(['json', 'html']),
          req.acceptsLanguages('en', 'fr'),
          req.acceptsCharsets('utf-8'),
          req.acceptsEncodings('br'),
          req.is('html', 'application/*+xml'),
          req.range(100),
          req.range(10),
        ]),
      ),
    )
    const { body } = await call.post('/', '<a/>', {
      accept: 'text/html, */*;q=0.5',
      'accept-language': 'fr',
      'accept-encoding': 'identity',
      'content-type': 'application/atom+xml',
      range: 'bytes=40-80',
    })
    assert.deepEqual(body, [
      'html',
      'fr',
      'utf-8',
      false,
      'application/atom+xml',
      [{ start: 40, end: 80 }],
      -1,
    ])
  })

  test('a signed cookie is read only with its signature', async () => {
    const call = await serve(({ router }) => {
      router.post((req, res) =>
        res.cookie('id', 'a b;c', { secret: 'key', ttl: 60, httpOnly: true, path: '/' }),
      )
      router.get((req, res) =>
        res.json([req.cookie('id', 'key'), req.cookie('id', 'other'), req.cookie('no')]),
      )
    })
    const response = await call.post('/')
    assert.match(response.cookies[0], /^id=a%20b%3Bc; Expires=.*; Max-Age=60; Path=\/; HttpOnly$/)
    const { cookie } = cookiesOf(response)
    assert.deepEqual((await call.get('/', { cookie })).body, ['a b;c', null, null])
    assert.deepEqual((await call.get('/', { cookie: cookie.replace('a%20', 'x%20') })).body, [
      null,
      null,
      null,
    ])
  })
})

describe('the response', () => {
  test('each method gives its status, type and body', async () => {
    const call = await serve(
      ({ router, context, require }) => {
        const file = context.fileName('note.txt')
        const answers = {
          nothing: () => {},
          raw: (res) => require('@arangodb/actions').resultOk(null, res._raw, 202, [1]),
          html: (res) => res.send('<p>'),
          object: (res) => res.send({ a: 1 }),
          bytes: (res) => res.send(Buffer.from('b')),
          typed: (res) => res.send('t', 'text/plain'),
          written: (res) =>
            res.type('txt') && res.write('a').write(Buffer.from('b')).write({ c: 1 }).write(2),
          status: (res) => res.sendStatus('payment required'),
          file: (res) => res.sendFile(file),
          download: (res) => res.download(file, 'é.csv'),
          moved: (res) => res.redirect('permanent', '/there'),
          found: (res) => res.redirect('/there'),
          headers: (res) =>
            res
              .set({ 'X-A': 1, 'x-b': 2 })
              .removeHeader('X-B')
              .vary('a')
              .vary(['b', 'a'])
              .json(res.getHeader('x-a')),
        }
        router.get('/:name', (req, res) => answers[req.pathParams.name](res))
      },
      undefined,
      { 'note.txt': 'noted' },
    )
    const expected = {
      nothing: [204, undefined, ''],
      raw: [202, 'application/json', '[1]'],
      html: [200, 'text/html', '<p>'],
      object: [200, 'application/json', '{"a":1}'],
      bytes: [200, 'application/octet-stream', 'b'],
      typed: [200, 'text/plain', 't'],
      written: [200, 'text/plain', 'ab{"c":1}2'],
      status: [402, 'text/plain', 'Payment Required'],
      file: [200, 'text/plain', 'noted'],
      download: [200, 'text/csv', 'noted'],
    }
    for (const [name, answer] of Object.entries(expected)) {
      const { status, headers, text } = await call.get(`/${name}`)
      assert.deepEqual([status, headers['content-type']?.split(';')[0], text], answer, name)
    }
    assert.ok(Date.parse((await call.get('/file')).headers['last-modified']))
    assert.match((await call.get('/download')).headers['content-disposition'], /^attachment; filename=/)
    for (const [name, code] of [
      ['moved', 301],
      ['found', 302],
    ]) {
      const { status, headers } = await call.get(`/${name}`)
      assert.deepEqual([status, headers.location], [code, '/there'])
    }
    const { headers, body } = await call.get('/headers')
    assert.deepEqual([headers['x-a'], headers['x-b'], body], ['1', undefined, 1])
    assert.match(headers.vary, /^a, b/)
  })

  test("a service's own expose-headers wins", async () => {
    const call = await serve(({ router }) =>
      router.get((req, res) => res.set('access-control-expose-headers', 'x-page-total').json(1)),
    )
    const { headers } = await call.get('/', { origin: 'http://localhost' })
    assert.equal(headers['access-control-expose-headers'], 'x-page-total')
  })

  test('a thrown status is shown, and any other failure only logged', async () => {
    const call = await serve(({ router, require }) => {
      router.get('/named', (req, res) => res.throw('not found'))
      router.get('/extra', (req, res) => res.throw(409, 'taken', { extra: { field: 'name' } }))
      router.get('/cause', (req, res) => res.throw(400, new Error('the cause')))
      router.get('/library', () => {
        throw new (require('http-errors').Gone)()
      })
      router.get('/bug', () => {
        throw new Error('private detail')
      })
      router.get('/text', () => {
        throw 'private detail'
      })
      router.get('/header', (req, res) => res.set('x-echo', req.queryParams.text))
    })
    const error = (code, errorMessage, extra) => ({
      error: true,
      errorNum: code,
      code,
      errorMessage,
      ...extra,
    })
    assert.deepEqual((await call.get('/named')).body, error(404, 'Not Found'))
    assert.deepEqual((await call.get('/extra')).body, error(409, 'taken', { field: 'name' }))
    assert.deepEqual((await call.get('/cause')).body, error(400, 'the cause'))
    assert.deepEqual((await call.get('/library')).body, error(410, 'Gone'))
    for (const path of ['/bug', '/text', '/header?text=a%0D%0Aset-cookie:x']) {
      assert.deepEqual((await call.get(path)).body, error(500, 'Internal Server Error'))
    }
    assert.match((await services.request('GET', foxxPath('/logs', call.mount))).text, /private detail/)
    await services.request('POST', foxxPath('/development', call.mount))
    assert.match((await call.get('/bug')).body.stacktrace.join(), /private detail.*index\.js/)
  })
})
