import assert from 'node:assert/strict'
import { createHash, createHmac, pbkdf2Sync } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'
import { describe, test } from 'node:test'
import { createOAuth1Client } from '#dist/foxx/auth/oauth1.js'
import { createAuth } from '#dist/foxx/auth/passwords.js'
import { jwtStorage } from '#dist/foxx/sessions/jwt-storage.js'
import { cookiesOf, useServices } from '#support/inline-services.js'

const services = useServices()
const { serve } = services

describe('sessions in a collection', () => {
  const withSessions = (
    { router, db, context, require },
    { storage: storageOptions, cookie, autoCreate },
  ) => {
    const collection = db._create(context.collectionName('sessions'))
    const storage = require('@arangodb/foxx/sessions/storages/collection')({ collection, ...storageOptions })
    const transport = ['header', require('@arangodb/foxx/sessions/transports/cookie')(cookie)]
    const sessions = require('@arangodb/foxx/sessions')({ storage, transport, autoCreate })
    router.get('/idle/:hours', (req, res) => {
      for (const session of collection.toArray()) {
        collection.update(session, { expires: session.expires - req.pathParams.hours * 3_600_000 })
      }
      res.json(collection.count())
    })
    router.get('/prune', (req, res) => res.json(sessions.storage.prune()))
    router.get('/', sessions, (req, res) => res.json(req.session))
    router.post('/', sessions, (req) => storage.save(Object.assign(req.session, { uid: 'ada', data: [1] })))
    router.delete('/', sessions, (req, res) => {
      res.json([req.sessionStorage.clear(req.session), storage.clear(req.session)])
      req.session = null
    })
  }

  test('are stored only when saved, travel by each transport, and can be cleared', async () => {
    const call = await serve(withSessions, {})
    const anonymous = await call.get('/')
    assert.deepEqual([anonymous.body.uid, anonymous.body.data, anonymous.cookies], [null, null, []])
    const login = await call.post('/')
    const header = { 'x-session-id': login.headers['x-session-id'] }
    assert.match(header['x-session-id'], /^\w{32,}$/)
    assert.deepEqual((await call.get('/', header)).body.data, [1])
    assert.equal((await call.get('/', cookiesOf(login))).body.uid, 'ada')
    for (const sid of ['unknown', '_users/root', 'not a key']) {
      assert.equal((await call.get('/', { 'x-session-id': sid })).body.uid, null)
    }
    const logout = await call('DELETE', '/', undefined, header)
    assert.deepEqual(logout.body, [true, false])
    assert.match(logout.cookies[0], /^sid=; .*Max-Age=0/)
    assert.equal((await call.get('/', header)).body.uid, null)
  })

  test("the cookie's ttl is not the session's, which each use renews", async () => {
    const call = await serve(withSessions, { cookie: { ttl: 30 * 86_400 } })
    const login = await call.post('/')
    assert.match(login.cookies[0], /Max-Age=2592000/)
    for (const [hours, uid] of [
      [0.7, 'ada'],
      [0.7, 'ada'],
      [2, null],
    ]) {
      await call.get(`/idle/${hours}`)
      assert.equal((await call.get('/', cookiesOf(login))).body.uid, uid)
    }
    assert.deepEqual((await call.get('/prune')).body, [login.headers['x-session-id']])
  })

  test('autoUpdate, pruneExpired and signing follow their options', async () => {
    const call = await serve(withSessions, {
      storage: { autoUpdate: false, pruneExpired: true },
      cookie: { name: 'S', algorithm: 'sha256', secret: 'key' },
    })
    const login = await call.post('/')
    assert.equal((await call.get('/', { cookie: `S=${login.headers['x-session-id']}` })).body.uid, null)
    for (const uid of ['ada', null]) {
      await call.get('/idle/0.7')
      assert.equal((await call.get('/', cookiesOf(login))).body.uid, uid)
    }
    assert.equal((await call.get('/idle/0')).body, 0)
  })

  test('without autoCreate there is no session', async () => {
    const call = await serve(withSessions, { autoCreate: false })
    const { body, cookies } = await call.get('/')
    assert.deepEqual([body, cookies], [null, []])
  })

  test('need a storage', () =>
    assert.rejects(
      serve(({ require }) => require('@arangodb/foxx/sessions')({ storage: null, transport: 'cookie' })),
      /"errorNum":3103.*AssertionError.*No session storage specified/,
    ))
})

describe('sessions in a JWT', () => {
  const encode = (value) => Buffer.from(JSON.stringify(value)).toString('base64url')
  function token(claims, secret = 'key') {
    const signed = `${encode({ typ: 'JWT', alg: 'HS512' })}.${encode(claims)}`
    return `${signed}.${createHmac('sha512', secret).update(signed).digest('base64url')}`
  }
  const now = Math.floor(Date.now() / 1000)
  const claims = { uid: 'ada', iat: now, payload: { role: 'admin' }, exp: now + 600 }
  const session = { uid: 'ada', created: now * 1000, data: { role: 'admin' } }

  test("a token in ArangoDB's format is read, in seconds and in its older milliseconds", () => {
    const older = token({ ...claims, iat: now * 1000, exp: (now + 600) * 1000 })
    assert.deepEqual(jwtStorage('key').fromClient(token(claims)), session)
    assert.deepEqual(jwtStorage('key').fromClient(older), session)
    assert.equal(jwtStorage({ secret: 'key', maxExp: 1e12 }).fromClient(older), null)
  })

  test('an expired, unsigned or broken token is no session', () => {
    const unsigned = jwtStorage({ algorithm: 'none' }).forClient(session)
    const expired = [now - 1, (now - 1) * 1000].map((exp) => token({ ...claims, exp }))
    for (const sid of [...expired, token(claims, 'other'), unsigned, 'a.b.c']) {
      assert.equal(jwtStorage('key').fromClient(sid), null)
    }
    assert.deepEqual(jwtStorage({ secret: 'key', verify: false }).fromClient(token(claims, 'other')), session)
    assert.throws(() => jwtStorage({}), /needs a secret/)
  })

  test('options that are null keep their defaults, so the signature is still checked', () => {
    const storage = jwtStorage({ secret: 'key', algorithm: null, verify: null, maxExp: null })
    assert.deepEqual(storage.fromClient(token(claims)), session)
    assert.equal(storage.fromClient(token(claims, 'other')), null)
  })

  test('each response carries a new token', async () => {
    const call = await serve(({ router, require }) => {
      const storage = require('@arangodb/foxx/sessions/storages/jwt')({ secret: 'key', ttl: 60 })
      const transport = require('@arangodb/foxx/sessions/transports/header')('X-Token')
      router.use(require('@arangodb/foxx/sessions')({ storage, transport }))
      router.get((req, res) => res.json((req.session.data += 1)))
    })
    const { headers } = await call.get('/')
    assert.equal((await call.get('/', { 'x-token': headers['x-token'] })).body, 2)
  })
})

describe('password hashes', () => {
  test('each method verifies its own, whatever method the verifier prefers', () => {
    for (const method of ['md5', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512', 'pbkdf2']) {
      const stored = createAuth({ method, saltLength: 8, workFactor: 0.001 }).create('hünter2')
      assert.deepEqual([stored.method, stored.salt.length], [method, 8])
      assert.deepEqual(
        [createAuth().verify(stored, 'hünter2'), createAuth().verify(stored, 'other')],
        [true, false],
      )
    }
  })

  test("those in ArangoDB's format verify", () => {
    const sha256 = createHash('sha256').update('NaClsecret').digest('hex')
    const pbkdf2 = pbkdf2Sync('secret', 'NaCl', 50, 24, 'sha1').toString('hex')
    assert.ok(createAuth().verify({ method: 'sha256', salt: 'NaCl', hash: sha256 }, 'secret'))
    assert.ok(createAuth().verify({ method: 'pbkdf2', iter: 50, salt: 'NaCl', hash: pbkdf2 }, 'secret'))
  })

  test('what a record or the options leave unset has its default', () => {
    const auth = createAuth({ method: null, saltLength: null, workFactor: null })
    const hash = createHash('sha256').update('secret').digest('hex')
    const once = pbkdf2Sync('secret', 'NaCl', 1, 4, 'sha1').toString('hex')
    for (const stored of [
      hash,
      { hash, method: null, salt: null },
      { method: 'pbkdf2', salt: 'NaCl', hash: once },
    ]) {
      assert.deepEqual([auth.verify(stored, 'secret'), auth.verify(stored, 'other')], [true, false])
    }
    assert.equal(auth.create('secret').salt.length, 16)
  })

  test('nothing verifies against a missing hash', () => {
    for (const stored of [undefined, null, {}, { hash: null }, { method: 'unknown' }]) {
      assert.equal(createAuth().verify(stored, ''), false)
    }
  })
})

describe('OAuth', () => {
  async function startProvider(t) {
    const provider = createServer(async (req, res) => {
      const seen = {
        method: req.method,
        url: req.url,
        body: await text(req),
        auth: req.headers.authorization ?? '',
      }
      if (req.url.startsWith('/empty')) res.end()
      else res.end(req.url.startsWith('/form') ? String(new URLSearchParams(seen)) : JSON.stringify(seen))
    }).listen(0, '127.0.0.1')
    await once(provider, 'listening')
    t.after(() => provider.close().closeAllConnections())
    return `http://127.0.0.1:${provider.address().port}`
  }

  test('1.0a signs the example of RFC 5849, section 1.2', () => {
    const client = createOAuth1Client({ clientId: 'dpf43f3p2l4k3l03', clientSecret: 'kd94hf93k423kf44' })
    const fixed = {
      size: 'original',
      oauth_timestamp: 137131202,
      oauth_nonce: 'chapoH',
      oauth_version: undefined,
    }
    const url = 'http://photos.example.net/photos'
    const signed = client.createSignedRequest(
      'GET',
      `${url}?file=vacation.jpg`,
      fixed,
      'nnch734d00sl2jdk',
      'pfkkdhi9sl3r4s00',
    )
    assert.deepEqual([signed.url, signed.qs], [url, 'file=vacation.jpg&size=original'])
    assert.ok(signed.headers.authorization.includes('oauth_signature="MdpQcU8iPSUjWoN%2FUDMsK2sui9I%3D"'))
  })

  test('1.0a talks to a provider', async (t) => {
    const provider = await startProvider(t)
    const call = await serve(({ router, require }, url) => {
      const client = require('@arangodb/foxx/oauth1')({
        requestTokenEndpoint: `${url}/form`,
        authEndpoint: `${url}/auth`,
        accessTokenEndpoint: `${url}/access`,
        activeUserEndpoint: `${url}/me`,
        clientId: 'id',
        clientSecret: 's&',
        signatureMethod: 'PLAINTEXT',
      })
      router.get((req, res) =>
        res.json([
          client.fetchRequestToken('back'),
          client.getAuthUrl('t', { lang: 'en' }),
          client.exchangeRequestToken('t', 'v'),
          client.fetchActiveUser('t', 'ts', { all: 1 }),
        ]),
      )
    }, provider)
    const [requested, authUrl, exchanged, user] = (await call.get('/')).body
    assert.match(`${requested.method} ${requested.auth}`, /^POST OAuth .*oauth_callback="back"/)
    assert.equal(authUrl, `${provider}/auth?lang=en&oauth_token=t`)
    assert.match(exchanged.auth, /oauth_token="t".*oauth_verifier="v"/)
    assert.match(`${user.url} ${user.auth}`, /^\/me\?all=1 .*oauth_signature="s%2526%26ts"/)
  })

  test('2.0 talks to a provider', async (t) => {
    const provider = await startProvider(t)
    const call = await serve(({ router, require, assert }, url) => {
      const create = require('@arangodb/foxx/oauth2')
      const options = {
        authEndpoint: `${url}/auth?scope=user`,
        tokenEndpoint: `${url}/form`,
        clientId: 'id',
        clientSecret: 's',
      }
      const client = create({ ...options, activeUserEndpoint: `${url}/me` })
      router.get((req, res) => {
        assert.equal(create(options).fetchActiveUser('t'), null)
        assert.throws(
          () => create({ tokenEndpoint: `${url}/empty` }).exchangeGrantToken('c'),
          /empty response/,
        )
        res.json([
          client.getAuthUrl('back', { state: 1 }),
          client.exchangeGrantToken('c', 'back'),
          client.fetchActiveUser('t'),
        ])
      })
    }, provider)
    const [authUrl, exchanged, user] = (await call.get('/')).body
    assert.equal(
      authUrl,
      `${provider}/auth?scope=user&response_type=code&state=1&redirect_uri=back&client_id=id`,
    )
    assert.equal(
      exchanged.body,
      'grant_type=authorization_code&code=c&redirect_uri=back&client_id=id&client_secret=s',
    )
    assert.equal(user.url, '/me?access_token=t')
  })
})
