import Fastify from 'fastify'

const score = { type: 'number', minimum: 0 }

const strictObject = (properties, required) => ({
  type: 'object',
  properties,
  required,
  additionalProperties: false,
})

const USER = strictObject(
  {
    _key: { type: 'string', minLength: 1, maxLength: 64 },
    name: { type: 'string', minLength: 1, maxLength: 100 },
    email: { type: 'string', maxLength: 200, pattern: '^\\S+@\\S+$' },
    age: { type: 'integer', minimum: 0, maximum: 150 },
    city: { type: 'string', minLength: 1 },
    score,
    tags: { type: 'array', items: { type: 'string', minLength: 1 }, maxItems: 10 },
    bio: { type: 'string', minLength: 1, maxLength: 1000 },
  },
  ['_key', 'name', 'email', 'age', 'city', 'score'],
)

const response = { '2xx': strictObject({ _key: { type: 'string' } }) }

/** The service, rewritten by hand. `store` gives JSON as text, which goes out without being parsed. */
export async function serveRewrite(store) {
  const app = Fastify({ keepAliveTimeout: 300_000 })
  const answer = (reply, status, result) => {
    const send = (body) => {
      if (body) reply.code(status).type('application/json').send(body)
      else reply.callNotFound()
    }
    return result instanceof Promise ? result.then(send) : send(result)
  }
  const querystring = strictObject({ from: { type: 'number', default: 0 } })

  app.get('/app/users/:key', ({ params }, reply) => answer(reply, 200, store.read(params.key)))
  app.post('/app/users', { schema: { body: USER, response } }, ({ body }, reply) =>
    answer(reply, 201, store.insert(body)),
  )
  app.patch(
    '/app/users/:key',
    { schema: { body: strictObject({ score }, ['score']), response } },
    ({ params, body }, reply) => answer(reply, 200, store.update(params.key, body)),
  )
  app.get('/app/cities/:city/users', { schema: { querystring } }, ({ params, query }, reply) =>
    answer(reply, 200, store.page(params.city, query.from)),
  )
  app.get('/app/users/:key/network', ({ params }, reply) => answer(reply, 200, store.network(params.key)))

  await app.listen({ host: '127.0.0.1', port: 0 })
  return { port: app.server.address().port, close: () => app.close().then(store.close) }
}
