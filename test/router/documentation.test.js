import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { useServices } from '#support/inline-services.js'
import { foxxPath } from '#support/services.js'

const services = useServices()
const { serve } = services

describe('API documentation', () => {
  const documented = ({ router, joi, context }) => {
    context.use('/docs', context.createDocumentationRouter())
    router.tag('people').securityScheme('basic', { id: 'login' }, 'A password.')
    const person = joi.object({
      name: joi.string().min(1).regex(/^\w+$/).required(),
      age: joi.number().integer().greater(0).allow(null),
      roles: joi.array().items(joi.string().valid('a', 'b')).unique().default([]),
      id: joi.alternatives(joi.string().guid(), joi.number()),
    })
    router
      .put('/people/:key', () => {}, 'replace')
      .queryParam('dry', joi.boolean().default(false), 'Changes nothing.')
      .header('X-Trace', joi.string().required())
      .body(person.required(), 'The person.')
      .response(201, [joi.string()], 'The names.')
      .response(null)
      .error('conflict', 'Taken.')
      .summary('Replace')
      .deprecated()
      .securityScheme('oauth2', { id: 'o', flow: 'application', tokenUrl: '/token', scopes: { w: 'Write' } })
      .securityScope('o', 'w')
    router.get('/open/*', () => {}).security('login', false)
  }
  const describedBy = async (format, { mount }) =>
    (await services.request('GET', foxxPath(`/${format}`, mount))).body

  test('in Swagger 2', async () => {
    const call = await serve(documented)
    const swagger = await describedBy('swagger', call)
    assert.deepEqual((await call.get('/docs/swagger.json')).body, swagger)
    assert.deepEqual(
      [swagger.swagger, swagger.basePath, swagger.info.version],
      ['2.0', `/_db/_system${call.mount}`, '0.0.0'],
    )
    assert.deepEqual(Object.keys(swagger.paths), ['/people/{key}', '/open/*'])
    const { parameters, responses, ...operation } = swagger.paths['/people/{key}'].put
    assert.deepEqual(operation, {
      operationId: 'replace',
      summary: 'Replace',
      deprecated: true,
      tags: ['people'],
      security: [{ login: [] }, { o: ['w'] }],
      consumes: ['application/json'],
      produces: ['application/json'],
    })
    assert.deepEqual(parameters.slice(0, 3), [
      { name: 'key', in: 'path', required: true, type: 'string' },
      {
        name: 'dry',
        in: 'query',
        required: false,
        type: 'boolean',
        default: false,
        description: 'Changes nothing.',
      },
      { name: 'x-trace', in: 'header', required: true, type: 'string' },
    ])
    assert.deepEqual(parameters[3].schema.properties.age, {
      type: 'integer',
      minimum: 0,
      exclusiveMinimum: true,
      'x-nullable': true,
    })
    assert.deepEqual(Object.keys(responses), ['201', '204', '409', '500'])
    assert.deepEqual(responses[201], {
      description: 'The names.',
      schema: { type: 'array', items: { type: 'string' } },
    })
    assert.deepEqual(swagger.paths['/open/*'].get.security, [])
    assert.deepEqual(swagger.securityDefinitions.login, { type: 'basic', description: 'A password.' })
  })

  test('in OpenAPI 3.1', async () => {
    const { openapi, paths, components } = await describedBy('openapi', await serve(documented))
    assert.equal(openapi, '3.1.0')
    assert.deepEqual(paths['/people/{key}'].put.requestBody.content['application/json'].schema, {
      type: 'object',
      required: ['name'],
      additionalProperties: false,
      properties: {
        name: { type: 'string', minLength: 1, pattern: '^\\w+$' },
        age: { type: ['integer', 'null'], exclusiveMinimum: 0 },
        roles: { type: 'array', items: { type: 'string', enum: ['a', 'b'] }, uniqueItems: true, default: [] },
        id: { anyOf: [{ type: 'string', format: 'uuid' }, { type: 'number' }] },
      },
    })
    assert.deepEqual(components.securitySchemes, {
      login: { type: 'http', scheme: 'basic', description: 'A password.' },
      o: { type: 'oauth2', flows: { clientCredentials: { tokenUrl: '/token', scopes: { w: 'Write' } } } },
    })
  })

  test('has a page whose files all come from the service', async () => {
    const call = await serve(documented)
    assert.equal((await call.get('/docs/?a=1')).headers.location, './index.html?a=1')
    const page = await call.get('/docs/index.html')
    assert.match(page.headers['content-security-policy'], /default-src 'self'/)
    const files = [...page.text.matchAll(/(?:href|src)="(?!data:)(.*?)"/g)].map(([, name]) => name)
    assert.deepEqual(files, ['page.css', 'api.js'])
    for (const name of files) assert.equal((await call.get(`/docs/${name}`)).status, 200)
  })

  test('follows `before`, and serves nothing from outside its own `swaggerRoot`', async () => {
    const other = await serve(documented)
    const call = await serve(
      ({ router, context }, mount) => {
        const before = (req, res) => (req.queryParams.stop ? res.status(401) && false : { mount })
        router.get('/other/*', context.apiDocumentation(before))
        router.use(
          '/own',
          context.createDocumentationRouter({ swaggerRoot: context.fileName('ui'), indexFile: 'a.html' }),
        )
      },
      other.mount,
      { 'ui/a.html': 'own page', 'ui/a.js': 'own script' },
    )
    assert.equal((await call.get('/other/swagger.json')).body.basePath, `/_db/_system${other.mount}`)
    assert.equal((await call.get('/other/swagger.json?stop=1')).status, 401)
    assert.equal((await call.get('/own/index.html')).text, 'own page')
    assert.equal((await call.get('/own/a.js')).text, 'own script')
    assert.equal((await call.get('/own/..%2Findex.js')).status, 404)
  })
})

describe('GraphQL', () => {
  const withSchema = ({ context, require }, options) => {
    const schema = require('graphql-sync').buildSchema(
      'type Query { greet(name: String): String, fail: String } type Mutation { touch: Int }',
    )
    const rootValue = {
      greet: ({ name }, req) => `${req.method} ${name}`,
      fail: () => {
        throw new Error('failed')
      },
      touch: () => 1,
    }
    const own = options.own && {
      graphql: require('graphql'),
      formatError: (error) => error.message.toUpperCase(),
      validationRules: [(rules) => ({ Argument: () => rules.reportError(new Error('no arguments')) })],
    }
    context.use('/gql', require('@arangodb/foxx/graphql')({ schema, rootValue, ...options, ...own }))
  }
  const QUERY = 'query A($n: String) { greet(name: $n) } mutation B { touch }'

  test('takes a query in each form', async () => {
    const call = await serve(withSchema, {})
    const fields = { query: QUERY, operationName: 'A', variables: '{"n":"Ada"}' }
    const form = String(new URLSearchParams(fields))
    const as = (type) => ({ 'content-type': `application/${type}` })
    assert.deepEqual((await call.get(`/gql?${form}`)).body, { data: { greet: 'GET Ada' } })
    assert.equal((await call.post('/gql', { ...fields, variables: { n: 'Bo' } })).body.data.greet, 'POST Bo')
    assert.equal((await call.post('/gql', form, as('x-www-form-urlencoded'))).body.data.greet, 'POST Ada')
    assert.equal((await call.post('/gql', 'mutation { touch }', as('graphql'))).body.data.touch, 1)
  })

  test('reports what is wrong', async () => {
    const call = await serve(withSchema, {})
    for (const body of [
      {},
      { query: '{' },
      { query: '{ unknown }' },
      { query: '{ fail }', variables: '{' },
    ]) {
      const response = await call.post('/gql', body)
      assert.deepEqual([response.status, typeof response.body.errors[0].message], [400, 'string'])
    }
    assert.equal(
      (await call.get(`/gql?${new URLSearchParams({ query: QUERY, operationName: 'B' })}`)).status,
      405,
    )
    const { status, body } = await call.post('/gql', { query: '{ fail }' })
    assert.deepEqual([status, body.data, body.errors[0].message], [200, { fail: null }, 'failed'])
  })

  test('follows its options, with an asynchronous library too', async () => {
    const call = await serve(withSchema, { own: true, pretty: true, graphiql: true })
    const { text, body } = await call.post('/gql', { query: '{ fail }' })
    assert.deepEqual([body.errors, text.includes('\n')], [['FAILED'], true])
    assert.deepEqual((await call.post('/gql', { query: '{ greet(name: "x") }' })).body.errors, [
      'NO ARGUMENTS',
    ])
    const browser = { accept: 'text/html' }
    assert.match((await call.get('/gql', browser)).text, /GraphQL explorer/)
    assert.match((await call.get('/gql?explorerFile=graphql.js')).headers['content-type'], /javascript/)
    assert.equal((await call.get('/gql?raw&query={fail}', browser)).body.data.fail, null)
  })
})
