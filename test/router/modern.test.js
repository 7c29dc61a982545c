import assert from 'node:assert/strict'
import { createRequire } from 'node:module'
import { test } from 'node:test'
import { cookiesOf, useServices } from '#support/inline-services.js'

const services = useServices()
const { serve } = services
const ZOD = createRequire(import.meta.url).resolve('zod')

test('a handler that awaits lets others run, and middleware waits for it', async () => {
  const call = await serve(({ router, db }) => {
    let release
    const released = new Promise((resolve) => (release = resolve))
    router.use(async (req, res, next) => {
      await next()
      res.set('x-seen', res.body)
    })
    router.use((req, res, next) => void next())
    router.get('/wait', async (req, res) => res.json([await released, db._name()]))
    router.get('/release', (req, res) => res.json(release('done') ?? true))
  })
  const waiting = call.get('/wait')
  await call.get('/release')
  assert.equal((await waiting).headers['x-seen'], '["done","_system"]')
})

test('a rejection is an error response, unless middleware catches it', async () => {
  const call = await serve(({ router }) => {
    router.use((req, res, next) => void next())
    router.use('/caught', (req, res, next) => next().catch((error) => res.json(error.message)))
    router.get('/gone', async (req, res) => res.throw(410))
    router.get('/*', () => Promise.reject(new Error('late')))
  })
  assert.equal((await call.get('/bug')).status, 500)
  assert.equal((await call.get('/gone')).status, 410)
  assert.equal((await call.get('/caught')).body, 'late')
})

test('a session that is saved after an await reaches the client', async () => {
  const call = await serve(({ router, db, context, require }) => {
    const storage = db._create(context.collectionName('sessions'))
    router.use(require('@arangodb/foxx/sessions')({ storage, transport: 'cookie' }))
    router.post(async (req) => {
      await new Promise((resolve) => setTimeout(resolve, 1))
      req.sessionStorage.save(Object.assign(req.session, { uid: 'ada' }))
    })
    router.get((req, res) => res.json(req.session.uid))
  })
  assert.equal((await call.get('/', cookiesOf(await call.post('/')))).body, 'ada')
})

test('a Standard Schema validator stands wherever joi does', async () => {
  const call = await serve(({ router, require, context }, zod) => {
    const { z } = require(zod)
    const free = z.string().refine(async (name) => name !== 'taken', 'is taken')
    context.use('/docs', context.createDocumentationRouter())
    router
      .post('/:id', (req, res) => res.json([req.pathParams.id, req.queryParams.page, req.body]))
      .pathParam('id', z.coerce.number())
      .queryParam('page', z.coerce.number().default(1))
      .body(z.object({ user: z.object({ name: free }) }))
  }, ZOD)
  const ada = { user: { name: 'ada' } }
  assert.deepEqual((await call.post('/7', ada)).body, [7, 1, ada])
  assert.equal((await call.post('/x', ada)).status, 404)
  assert.match((await call.post('/7?page=x', ada)).body.errorMessage, /query parameter "page"/)
  assert.match(
    (await call.post('/7', { user: { name: 'taken' } })).body.errorMessage,
    /"user.name": is taken/,
  )
  const { requestBody } = (await call.get('/docs/openapi.json')).body.paths['/{id}'].post
  assert.deepEqual(requestBody.content['application/json'].schema.required, ['user'])
})

test('schemas may stand before the handler', async () => {
  const call = await serve(({ router, joi }) => {
    const number = joi.number().required()
    const inputs = {
      body: number,
      pathParams: { a: number },
      queryParams: { b: number },
      headers: { c: number },
    }
    router.post('/:a', inputs, (req, res) =>
      res.json(req.body + req.pathParams.a + req.queryParams.b + req.headers.c),
    )
  })
  assert.equal((await call.post('/1?b=2', '3', { c: '4' })).body, 10)
  assert.equal((await call.post('/1?b=2', '3')).status, 400)
})

test('a source that waits is told when the client leaves', async () => {
  const call = await serve(({ router, require }) => {
    let left
    router.get('/quiet', (req, res) =>
      res.events(async function* (signal) {
        left = require('node:events').once(signal, 'abort')
        yield 'first'
        await left
      }),
    )
    router.get('/left', async (req, res) => res.json((await left)[0].type))
  })
  for await (const chunk of (await fetch(`${services.url + call.mount}/quiet`)).body) {
    if (Buffer.from(chunk).includes('first')) break
  }
  assert.equal((await call.get('/left')).body, 'abort')
})

test('uploads arrive as files and fields', async () => {
  const call = await serve(({ router }) =>
    router.post((req, res) =>
      res.json([req.fields, req.files.map((file) => ({ ...file, data: [...file.data] }))]),
    ),
  )
  const form = new FormData()
  form.append('title', 'Café')
  form.append('photo', new Blob([Uint8Array.of(0, 13, 10, 255)], { type: 'image/png' }), '../up/é.png')
  const response = await fetch(services.url + call.mount, { method: 'POST', body: form })
  assert.deepEqual(await response.json(), [
    { title: 'Café' },
    [{ field: 'photo', filename: 'é.png', type: 'image/png', size: 4, data: [0, 13, 10, 255] }],
  ])
  assert.deepEqual((await call.post('/', { json: true })).body, [{}, []])
})

test('streams and events send each item', async () => {
  const call = await serve(({ router, db }) => {
    router.get('/rows', (req, res) =>
      res.stream(db._query('FOR n IN 1..2 RETURN { n }'), 'application/x-ndjson'),
    )
    router.get('/events', (req, res) => res.events(['a\nb', { n: 1 }, { event: 'end', id: 7, data: [1] }]))
  })
  assert.equal((await call.get('/rows')).text, '{"n":1}\n{"n":2}\n')
  const { headers, text } = await call.get('/events')
  assert.equal(headers['content-type'], 'text/event-stream')
  assert.equal(text, ':\n\ndata: a\ndata: b\n\ndata: {"n":1}\n\nevent: end\nid: 7\ndata: [1]\n\n')
})

test('an endless stream is pulled only while the client reads, and ends when it leaves', async () => {
  const call = await serve(({ router }) => {
    let report
    const ended = new Promise((resolve) => (report = resolve))
    async function* endless() {
      try {
        for (;;) yield 'x'.repeat(65_536)
      } finally {
        report('ended')
      }
    }
    router.get('/endless', (req, res) => res.stream(endless()))
    router.get('/ended', async (req, res) => res.json(await ended))
  })
  const reader = (await fetch(`${services.url + call.mount}/endless`)).body.getReader()
  await reader.read()
  await reader.cancel()
  assert.equal((await call.get('/ended')).body, 'ended')
})

test('a stream that fails breaks the response off, so that it does not look complete', async () => {
  const call = await serve(({ router }) => {
    function* failing() {
      yield 'start'
      throw new Error('midway')
    }
    router.get((req, res) => res.stream(failing()))
  })
  await assert.rejects(call.get('/'))
})
