import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { cookiesOf, fileOf, useServices } from '#support/inline-services.js'
import { foxxPath } from '#support/services.js'

const services = useServices()
const { serveLegacy } = services

const answerOf = ({ status, body }) => [status, body]

describe('a 2.x manifest', () => {
  test('mounts controllers, assets and files, with the old globals and modules', async () => {
    const call = await serveLegacy(
      ({ Foxx, require, joi, assert }) => {
        const controller = new Foxx.Controller(applicationContext, { urlPrefix: '/meadow' })
        assert.deepEqual(applicationContext.manifest.files, { '/images': 'images', '.': 'js' })
        assert.equal(require('joi/package.json').version[0], '6')
        assert.ok(joi.array().includes(joi.string()).validate([1]).error)
        for (const name of ['underscore', 'ramda', 'extendible', 'aqb', 'org/arangodb/request'])
          assert.ok(require(name))
        controller.get('/hello/:name', (req, res) => {
          res.set('Content-Type', 'text/plain')
          res.body = [
            require('greeting'),
            req.params('name'),
            applicationContext.name,
            controller.collection('c').count(),
          ].join(' ')
        })
      },
      {
        controllers: { '/a': 'index.js', '/b/': './index.js' },
        lib: 'lib',
        setup: 'setup.js',
        files: { '/images': 'images', '.': 'js' },
        assets: {
          'index.html': { files: ['page.html'] },
          'all.js': { files: ['js/z.js', 'js/**'] },
          'by-file': { files: ['page.html'] },
          typed: { files: ['page.html'], contentType: 'text/css' },
        },
      },
      {
        'lib/greeting.js': 'module.exports = "Hello"',
        'setup.js': 'require("org/arangodb").db._create(appCollectionName("c")); appCollection("c").save({})',
        'images/a.svg': '<svg/>',
        'page.html': '<p>',
        'js/a.js': 'a',
        'js/deep/b.js': 'b',
        'js/z.js': 'z',
      },
    )
    assert.equal(call.description.legacy, true)
    for (const prefix of ['/a', '/b'])
      assert.equal((await call.get(`${prefix}/meadow/hello/Ada`)).text, 'Hello Ada old 1')
    assert.equal((await call.get('/all.js')).text, 'z\na\nb')
    assert.match((await call.get('/by-file')).headers['content-type'], /^text\/html/)
    assert.match((await call.get('/typed')).headers['content-type'], /^text\/css/)
    assert.equal((await call.get('/deep/b.js')).text, 'b')
    assert.equal((await call.get('/images/a.svg')).text, '<svg/>')
    assert.equal((await call.get('/')).headers.location, `/_db/_system${call.mount}/index.html`)
  })

  test('gets the parsed body from a request with `json`', async () => {
    const call = await serveLegacy(({ controller, require }) => {
      const fetchBody = (json) =>
        require('org/arangodb/request').get(`${applicationContext.mount}/inner`, { json }).body
      controller.get('/inner', (req, res) => res.json({ a: 1 }))
      controller.get('/', (req, res) => res.json([fetchBody(true), fetchBody(false)]))
    })
    assert.deepEqual((await call.get('/')).body, [{ a: 1 }, '{"a":1}'])
  })

  test('is recognized by its scripts when it has nothing else', async () => {
    const withScript = (text) =>
      services.install({ 'manifest.json': { scripts: { setup: 's.js' } }, 's.js': text })
    assert.equal((await withScript('applicationContext.mount')).description.legacy, true)
    assert.equal((await withScript('module.context.mount')).description.legacy, false)
  })

  test('gives its exports to other services and to itself', async () => {
    const named = await serveLegacy(
      ({ Foxx, assert }) => assert.equal(Foxx.requireApp(applicationContext.mount).doodads.size, 3),
      { exports: { doodads: './doodads.js' } },
      { 'doodads.js': 'exports.size = 3' },
    )
    const whole = await services.install({
      'manifest.json': { exports: 'e.js' },
      'e.js': 'module.exports = () => "Hello"',
    })
    const call = await serveLegacy(
      () => {},
      { controllers: 'c.js' },
      {
        'c.js': fileOf(
          ({ Foxx, controller }, mounts) => {
            controller.get('/', (req, res) =>
              res.json([Foxx.requireApp(mounts[0]), Foxx.getExports(mounts[1])()]),
            )
          },
          [named.mount, whole.mount],
        ),
      },
    )
    assert.deepEqual((await call.get('/')).body, [{ doodads: { size: 3 } }, 'Hello'])
  })

  test('is told that there are no /dev/ mounts', async () => {
    assert.match(
      (await services.request('GET', '/dev/my_app/hello')).body.errorMessage,
      /\/dev\/ mounts .* not supported/,
    )
  })

  test('with CoffeeScript is refused in so many words', () =>
    assert.rejects(
      serveLegacy(() => {}, { controllers: 'app.coffee' }, { 'app.coffee': 'a = -> 1' }),
      /CoffeeScript/,
    ))
})

describe('a controller', () => {
  test('has each verb, optional parameters and wildcards', async () => {
    const call = await serveLegacy(({ controller }) => {
      for (const verb of ['head', 'get', 'post', 'put', 'patch', 'del'])
        controller[verb]('/', (req, res) => res.set('x-verb', verb))
      controller.delete('/o/:a/:b?', (req, res) => res.json(req.urlParameters))
      controller.get('/w/*', (req, res) => res.json(req.suffix))
    })
    for (const method of ['HEAD', 'GET', 'POST', 'PUT', 'PATCH', 'DELETE']) {
      const { status, headers } = await call(method, '/')
      assert.deepEqual([status, headers['x-verb']], [200, method.toLowerCase().replace('delete', 'del')])
    }
    assert.deepEqual((await call('DELETE', '/o/1')).body, { a: '1' })
    assert.deepEqual((await call('DELETE', '/o/1/2')).body, { a: '1', b: '2' })
    assert.deepEqual((await call.get('/w/a/b%20c')).body, ['a', 'b c'])
  })

  test('validates and converts parameters', async () => {
    const call = await serveLegacy(({ controller, joi, Foxx }) => {
      const Todo = Foxx.Model.extend({
        schema: { title: joi.string().required(), done: joi.boolean().default(false) },
      })
      const Listed = Foxx.Model.extend(
        {},
        { attributes: { name: 'string', role: { defaultValue: 'guest' } } },
      )
      const echo = (name) => (req, res) =>
        res.json([req.params(name)].flat().map((it) => it?.attributes ?? it))
      controller.allRoutes.pathParam('n', { type: joi.number() })
      controller.get('/path/:n', echo('n'))
      controller.get('/old/:id', echo('id')).pathParam('id', { type: 'int', description: 'A number' })
      controller.get('/query', echo('q')).queryParam('q', { type: joi.number(), required: true })
      controller
        .get('/many', echo('q'))
        .queryParam('q', joi.number().default(9).meta({ allowMultiple: true }))
      controller.post('/model', echo('b')).bodyParam('b', 'A todo', Todo)
      controller.post('/models', echo('b')).bodyParam('b', { type: [Todo] })
      controller.post('/lenient', echo('b')).bodyParam('b', { type: Todo, allowInvalid: true })
      controller.post('/listed', echo('b')).bodyParam('b', { type: Listed })
      controller.post('/joi', echo('b')).bodyParam('b', joi.number().min(5))
    })
    const todo = { title: 'a', done: false }
    const cases = [
      ['/path/5?n=6', undefined, [5]],
      ['/path/x'],
      ['/old/5', undefined, ['5']],
      ['/old/x'],
      ['/query?q=1', undefined, [1]],
      ['/query'],
      ['/query?q=1&q=2'],
      ['/many?q=1&q=2', undefined, [1, 2]],
      ['/many', undefined, [9]],
      ['/model', { title: 'a' }, [todo]],
      ['/model', { title: 'a', admin: true }],
      ['/model', '{'],
      ['/model', []],
      ['/models', [{ title: 'a' }], [todo]],
      ['/models', todo],
      ['/lenient', {}, [{ done: false }]],
      ['/listed', { name: 'a', password: 'b' }, [{ name: 'a', role: 'guest' }]],
      ['/joi', '7', [7]],
      ['/joi', '4'],
    ]
    for (const [path, sent, expected] of cases) {
      const { status, body } = await call(sent === undefined ? 'GET' : 'POST', path, sent)
      assert.deepEqual(status === 200 ? body : status, expected ?? 400, path)
    }
    assert.equal(
      (await call.post('/model', {})).body.errorMessage,
      'Invalid value for "b": "title" is required',
    )
  })

  test('finds body parameters under their names with rootElement', async () => {
    const call = await serveLegacy(
      ({ controller, joi }) =>
        void controller.post('/', (req, res) => res.json(req.parameters.n)).bodyParam('n', joi.number()),
      { rootElement: true },
    )
    assert.equal((await call.post('/', { n: '4' })).body, 4)
  })

  test('turns errors into responses', async () => {
    const call = await serveLegacy(({ controller, require, joi }) => {
      function TooLarge() {}
      TooLarge.prototype = new Error()
      const raise = (error) => () => {
        throw error
      }
      controller.extend({
        atMost(limit) {
          this.queryParam('n', joi.number()).onlyIf(
            (req) => req.param('n') > limit && raise(new TooLarge())(),
          )
        },
      })
      controller
        .get('/limited', (req, res) => res.json('ok'))
        .atMost(5)
        .summary('Chained')
      controller.get('/own', raise(new TooLarge())).errorResponse(TooLarge, 303, 'Own')
      controller
        .get('/named', raise(new RangeError('far')))
        .errorResponse('RangeError', 416, '', (error) => [error.message])
      controller.get('/status', raise(new (require('http-errors').NotFound)()))
      controller.get('/bug', raise(new Error('Unhandled')))
      controller.get('/async', async () => raise(new TooLarge())())
      controller.allRoutes
        .errorResponse(TooLarge, 413, 'Too large')
        .onlyIf((req) => req.params('stop') && raise(new TooLarge())())
    })
    assert.deepEqual(answerOf(await call.get('/limited?n=5')), [200, 'ok'])
    for (const path of ['/limited?n=6', '/bug?stop=1', '/async']) {
      assert.deepEqual(answerOf(await call.get(path)), [413, { error: 'Too large' }])
    }
    assert.deepEqual(answerOf(await call.get('/own')), [303, { error: 'Own' }])
    assert.deepEqual(answerOf(await call.get('/named')), [416, ['far']])
    assert.equal((await call.get('/status')).status, 404)
    assert.deepEqual(answerOf(await call.get('/bug')), [500, { error: 'Unhandled' }])
    await services.request('POST', foxxPath('/development', call.mount))
    assert.match((await call.get('/bug')).body.stack, /index\.js/)
  })

  test('runs hooks around its routes, and injects', async () => {
    const call = await serveLegacy(({ controller }) => {
      let made = 0
      controller.addInjector('count', () => ++made)
      controller.addInjector({ plain: 'p', wrapped: () => () => 'w' })
      controller.before((req, res) => void (res.body = 'before '))
      controller.before('/closed', (req, res) => res.status(403) && false)
      controller.after('/in/*', (req, res) => (res.body += ' after'))
      controller.around('/in/:name', (req, res, options, next) => {
        res.body += `(${req.params('name')} `
        next()
        res.body += ')'
      })
      controller.get('/*', (req, res, { count, plain, wrapped }) => (res.body += count + plain + wrapped()))
    })
    assert.deepEqual(answerOf(await call.get('/closed')), [403, 'before '])
    assert.equal((await call.get('/closed/not')).text, 'before 1pw')
    assert.equal((await call.get('/in/x')).text, 'before (x 1pw) after')
    assert.equal((await call.get('/in/x/y')).text, 'before 1pw after')
  })

  test('has the 2.x request and response', async () => {
    const call = await serveLegacy(({ controller, require }) => {
      controller.post('/echo', (req, res) => {
        const { requestType, requestBody, parameters, database, protocol, cookies, user } = req
        const bodies = [req.body(), req.rawBody(), req.rawBodyBuffer().length]
        res.send({ requestType, requestBody, parameters, database, protocol, cookies, user, bodies })
      })
      controller.post('/parts', (req, res) => res.send(req.requestParts()[0].data))
      controller.get('/cookie', (req, res) => {
        res.cookie('a', 'b', { signed: 'key', ttl: 5 })
        res.send(String(req.cookie('a', { signed: { secret: 'key' } })))
      })
      controller.get('/file', (req, res) =>
        res.sendFile(applicationContext.foxxFilename('manifest.json'), { lastModified: true }),
      )
      controller.get('/action', (req, res) =>
        require('org/arangodb/actions').resultOk(req, res, 202, { a: 1 }),
      )
      controller.get('/base64', (req, res) =>
        Object.assign(res, { body: 'Zm94', transformations: ['base64decode'] }),
      )
    })
    assert.deepEqual((await call.post('/echo?q=1', { a: 1 }, { cookie: 'c=d' })).body, {
      requestType: 'POST',
      requestBody: '{"a":1}',
      parameters: { q: '1' },
      database: '_system',
      protocol: 'http',
      cookies: { c: 'd' },
      user: null,
      bodies: [{ a: 1 }, '{"a":1}', 7],
    })
    const part = await call.post('/parts', '--B\r\n\r\none\r\n--B--', {
      'content-type': 'multipart/mixed; boundary=B',
    })
    assert.deepEqual([part.text, part.headers['content-type']], ['one', 'application/octet-stream'])
    assert.equal((await call.post('/parts', {})).status, 400)
    const first = await call.get('/cookie', { cookie: 'a=unsigned' })
    assert.deepEqual([first.text, first.headers['content-type']], ['undefined', 'text/html; charset=utf-8'])
    assert.equal((await call.get('/cookie', cookiesOf(first))).text, 'b')
    const file = await call.get('/file')
    assert.ok(file.body.name === 'old' && file.headers['last-modified'])
    assert.deepEqual(answerOf(await call.get('/action')), [202, { a: 1, error: false, code: 202 }])
    assert.equal((await call.get('/base64')).text, 'fox')
  })

  test('is documented from its comments and calls', async () => {
    const call = await serveLegacy(({ controller, joi, Foxx, require }) => {
      /** Get all foxes
       *
       * Every one
       * of them.
       */
      controller.get('/foxes', () => {}).queryParam('n', joi.number().description('How many'))
      controller
        .put('/foxes', () => {})
        .bodyParam('fox', Foxx.Model.extend({ schema: { name: joi.string() } }))
      /** Overridden */
      controller
        .post('/foxes', () => {})
        .summary('Add')
        .notes(['One', 'fox'])
      controller.apiDocumentation('/dox', (req, res) => (req.params('stop') ? res.status(403) && false : {}))
      controller.apiDocumentation('/own', { swaggerJson: (req, res) => res.json('own') })
      controller.get('/list', (req, res) =>
        res.json(require('org/arangodb/foxx/manager').routes(applicationContext.mount).routes),
      )
    })
    const { get, put, post } = (await call.get('/dox/swagger.json')).body.paths['/foxes']
    assert.deepEqual(
      [get.summary, get.description, get.parameters[0].description],
      ['Get all foxes', 'Every one\nof them.', 'How many'],
    )
    assert.deepEqual(
      [put.summary, put.parameters[0].schema.properties],
      [undefined, { name: { type: 'string' } }],
    )
    assert.deepEqual([post.summary, post.description], ['Add', 'One\nfox'])
    assert.equal((await call.get('/dox')).headers.location, './dox/index.html')
    assert.match((await call.get('/dox/index.html')).headers['content-type'], /^text\/html/)
    assert.equal((await call.get('/dox/index.html?stop=1')).status, 403)
    assert.equal((await call.get('/own/swagger.json')).body, 'own')
    assert.deepEqual((await call.get('/list')).body[0].url, { match: '/foxes', methods: ['get'] })
  })
})

describe('2.x sessions', () => {
  const withLogin = ({ controller, Foxx }, options) => {
    const { userStorage } = Foxx.requireApp('/_system/users')
    controller.activateSessions(options)
    controller.post('/login', (req) => {
      req.session ??= Foxx.requireApp('/_system/sessions').sessionStorage.create()
      req.session.setUser(userStorage.create(applicationContext.mount, { hair: 'red' })).save()
    })
    controller.get('/me', (req, res) => res.json(req.session.get('userData'))).onlyIfAuthenticated()
    controller.destroySession('/logout')
  }
  const serveWith = (options) => serveLegacy(() => {}, {}, { 'index.js': fileOf(withLogin, options) })

  test('travel in a signed cookie', async () => {
    const call = await serveWith({ cookie: { name: '/app:sid', secret: 'key' } })
    assert.equal((await call.get('/me')).status, 401)
    const cookies = cookiesOf(await call.post('/login'))
    assert.deepEqual((await call.get('/me', cookies)).body, { hair: 'red' })
    assert.equal((await call.get('/me', { cookie: cookies.cookie.split(';')[0] })).status, 401)
    assert.deepEqual((await call.post('/logout', undefined, cookies)).body, { message: 'logged out' })
    assert.equal((await call.get('/me', cookies)).status, 401)
  })

  test('travel in a header, and are made only on demand', async () => {
    const call = await serveWith({
      header: true,
      cookie: true,
      autoCreateSession: false,
      sessionStorage: '/_system/sessions',
    })
    assert.equal(
      (await call.get('/me', { 'x-session-id': 'no such key' })).headers['x-session-id'],
      undefined,
    )
    const header = { 'x-session-id': (await call.post('/login')).headers['x-session-id'] }
    assert.equal((await call.get('/me', header)).status, 200)
    assert.match((await call.post('/logout', undefined, header)).cookies[0], /^sid=; .*Max-Age=0/)
  })
})

test('a hook holds for all routes under its path, in whichever controller', async () => {
  const call = await serveLegacy(({ Foxx }) => {
    const controllerAt = (urlPrefix) => new Foxx.Controller(applicationContext, { urlPrefix })
    for (const prefix of ['/admin/users', '/open'])
      controllerAt(prefix).get('/', (req, res) => res.json(req.seen))
    controllerAt('/admin').before((req, res) => req.params('key') === 'right' || !res.status(401))
    controllerAt('/').before((req) => void (req.seen = 'yes'))
  })
  assert.equal((await call.get('/admin/users')).status, 401)
  assert.deepEqual(answerOf(await call.get('/admin/users?key=right')), [200, 'yes'])
  assert.deepEqual(answerOf(await call.get('/open')), [200, 'yes'])
})

test('activateAuthentication registers, logs in, changes passwords and logs out', async () => {
  const call = await serveLegacy(
    ({ controller }) => {
      controller.activateAuthentication({
        type: 'cookie',
        cookieName: 'c',
        cookieLifetime: 60,
        sessionLifetime: 60,
      })
      controller.login('/login', { usernameField: 'name' })
      controller.logout('/logout')
      controller.register('/register', { acceptedAttributes: ['nick'], defaultAttributes: { admin: false } })
      controller.changePassword('/password', { onSuccess: (req, res) => res.json('changed') })
      controller
        .get('/count', ({ currentSession: session, user }, res) => {
          session.set('n', (session.get('n') ?? 0) + 1)
          res.json([user.identifier, session.get('n')])
        })
        .onlyIfAuthenticated(403, 'Log in')
    },
    { setup: 'setup.js' },
    {
      'setup.js': fileOf(({ require }) => {
        const { Users, Sessions } = require('org/arangodb/foxx/authentication')
        const users = new Users(applicationContext)
        users.setup()
        users.add('gone', 'secret', false)
        new Sessions(applicationContext).setup()
      }),
    },
  )
  const account = { username: 'ada', password: 'one', nick: 'A', admin: true }
  const { user } = (await call.post('/register', account)).body
  assert.deepEqual([user.data, user.password], [{ admin: false, nick: 'A' }, undefined])
  assert.deepEqual(answerOf(await call.post('/register', account)), [401, { error: 'Registration failed' }])
  for (const wrong of [
    { name: 'ada', password: 'two' },
    { name: 'gone', password: 'secret' },
    { name: {} },
  ]) {
    assert.equal((await call.post('/login', wrong)).status, 401)
  }
  const cookies = cookiesOf(await call.post('/login', { name: 'ada', password: 'one' }))
  await call.get('/count', cookies)
  assert.deepEqual((await call.get('/count', cookies)).body, ['ada', 2])
  assert.equal((await call.post('/password', { password: 'two' }, cookies)).body, 'changed')
  assert.equal((await call.post('/login', { name: 'ada', password: 'two' })).body.user, 'ada')
  assert.equal((await call.post('/logout', undefined, cookies)).status, 200)
  assert.deepEqual(answerOf(await call.get('/count', cookies)), [403, { error: 'Log in' }])
  assert.equal((await call.post('/logout', undefined, cookies)).status, 401)
})
