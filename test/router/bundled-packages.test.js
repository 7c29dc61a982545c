import assert from 'node:assert/strict'
import { test } from 'node:test'
import { useServices } from '#support/inline-services.js'

const { serve, serveLegacy } = useServices()

const POISONED = '{"name": "Ada", "__proto__": {"isAdmin": true}}'
const LONG_NUMBER = `"1e${'0'.repeat(2000)}1"`

function assertRefused({ status, body }, message) {
  assert.equal(status, 400)
  assert.match(body.errorMessage, message)
}

test('joi 14 lets no attribute pass unchecked by way of a prototype', async () => {
  const call = await serve(({ router, joi }) => {
    const echo = (req, res) => res.json(req.body)
    const person = joi.object({ name: joi.string() })
    router.post('/closed', echo).body(person)
    router.post('/open', echo).body(person.unknown())
    router.post('/nested', echo).body([person])
    router.post('/literal', echo).body({ schema: { name: 'Ada' } })
    router.post('/any', echo).body(joi.object())
  })
  for (const path of ['/closed', '/open', '/literal']) {
    assertRefused(await call.post(path, POISONED), /"__proto__" is not allowed/)
  }
  assertRefused(await call.post('/nested', `[${POISONED}]`), /"__proto__" is not allowed/)
  assert.deepEqual((await call.post('/closed', { name: 'Ada' })).body, { name: 'Ada' })
  assert.deepEqual((await call.post('/any', POISONED)).body, JSON.parse(POISONED))
})

test('nor does joi 6, from an object or from its text', async () => {
  const call = await serveLegacy(({ controller, joi }) => {
    controller
      .post('/', (req, res) => res.json(req.params('person')))
      .bodyParam('person', joi.object({ name: joi.string() }))
  })
  for (const body of [POISONED, JSON.stringify(POISONED)]) {
    assertRefused(await call.post('/', body), /"__proto__" is not allowed/)
  }
  assert.deepEqual((await call.post('/', { name: 'Ada' })).body, { name: 'Ada' })
})

test('joi does not work through a number of any length', async () => {
  const call = await serve(({ router, joi }) => {
    router.post((req, res) => res.json(req.body)).body(joi.number())
  })
  assertRefused(await call.post('/', LONG_NUMBER), /must be a number/)
  assert.equal((await call.post('/', '"1e3"')).body, 1000)
})

test('names in a GraphQL query touch no prototype, and a deep one is refused', async () => {
  const call = await serve(({ context, router, require }) => {
    const schema = require('graphql-sync').buildSchema('type Query { n: Int, inner: Query }')
    context.use('/gql', require('@arangodb/foxx/graphql')({ schema, rootValue: { inner: { n: 1 } } }))
    router.get('/polluted', (req, res) => res.json('n' in {}))
  })
  assert.equal(
    (await call.post('/gql', { query: '{ __proto__: inner { n } }' })).text,
    '{"data":{"__proto__":{"n":1}}}',
  )
  assert.equal((await call.get('/polluted')).body, false)
  const query = `${'{ inner '.repeat(50_000)}{ n }${'}'.repeat(50_000)}`
  assert.equal((await call.post('/gql', { query })).status, 400)
})
