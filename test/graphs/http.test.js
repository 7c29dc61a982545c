import assert from 'node:assert/strict'
import { after, describe, test } from 'node:test'
import { aql, Database } from 'arangojs'
import { eventually } from '#support/eventually.js'
import { ROOT_PASSWORD, startServer } from '#support/server.js'

const server = await startServer()
const { request } = server
const db = new Database({ url: server.url, auth: { username: 'root', password: ROOT_PASSWORD } })
after(() => (db.close(), server.close()))

const one = async (query, options) => (await db.query(query, {}, options)).next()
const outcome = async (...args) => {
  const { status, body } = await request(...args)
  return [status, body.errorNum]
}

const READER = { auth: ['reader', 'r'] }
await db.createUser('reader', 'r')
await db.setUserAccessLevel('reader', { database: '_system' }, 'ro')

describe('named graphs', () => {
  const knows = { collection: 'knows', from: ['person'], to: ['person'] }
  const graph = db.graph('social')
  const people = graph.vertexCollection('person')
  const edges = graph.edgeCollection('knows')

  test('a definition is created, changed and checked', async () => {
    await graph.create([knows], { orphanCollections: ['pet'] })
    assert.deepEqual(await graph.listVertexCollections(), ['person', 'pet'])
    await graph.addEdgeDefinition({ collection: 'owns', from: ['person'], to: ['pet'] })
    assert.deepEqual((await graph.get()).orphanCollections, [])
    await graph.replaceEdgeDefinition('owns', { collection: 'owns', from: ['person'], to: ['car'] })
    await graph.removeVertexCollection('pet', true)
    assert.equal(await db.collection('pet').exists(), false)
    assert.deepEqual((await graph.removeEdgeDefinition('owns')).orphanCollections, ['car'])

    await assert.rejects(graph.create([knows]), { code: 409, errorNum: 1925 })
    await assert.rejects(db.createGraph('rival', [{ ...knows, to: ['car'] }]), { errorNum: 1921 })
    await assert.rejects(graph.removeVertexCollection('person'), { errorNum: 1928 })
    await assert.rejects(db.collection('person').drop(), { errorNum: 1942 })
    await assert.rejects(db.graph('nowhere').get(), { code: 404, errorNum: 1924 })
  })

  test('an edge needs both its vertices, and goes with either', async () => {
    for (const _key of ['ada', 'bob']) await people.save({ _key })
    await assert.rejects(edges.save({ _from: 'person/ada', _to: 'person/eve' }), { errorNum: 1202 })
    await assert.rejects(edges.save({ _from: 'person/ada', _to: 'other/x' }), { errorNum: 1947 })
    await assert.rejects(edges.save({ _from: 'person/ada' }), { errorNum: 1233 })
    const { _key } = await edges.save({ _from: 'person/ada', _to: 'person/bob' })
    assert.equal((await edges.update(_key, { since: 1843 }, { returnNew: true })).new.since, 1843)
    await people.remove('bob')
    assert.equal(await edges.edgeExists(_key), false)
  })

  test('revisions, long integers and statuses', async () => {
    const path = '/_api/gharial/social/vertex/person'
    const made = await request('POST', `${path}?waitForSync=true`, '{"_key":"big","n":9007199254740993}')
    assert.equal(made.status, 201)
    assert.match((await request('GET', `${path}/big`)).text, /"n":9007199254740993/)
    const held = { headers: { 'if-none-match': made.headers.etag } }
    assert.equal((await request('GET', `${path}/big`, undefined, held)).status, 304)
    const stale = { headers: { 'if-match': '"_stale"' } }
    for (const method of ['GET', 'PATCH', 'PUT', 'DELETE']) {
      assert.deepEqual(
        await outcome(method, `${path}/big`, method.startsWith('P') ? {} : undefined, stale),
        [412, 1200],
      )
    }
  })

  test('writes take part in a stream transaction', async () => {
    const transaction = await db.beginTransaction({ write: ['person', 'knows'] })
    await transaction.step(() => people.save({ _key: 'eve' }))
    await transaction.step(() => edges.save({ _from: 'person/ada', _to: 'person/eve' }))
    await transaction.abort()
    assert.equal(await people.vertexExists('eve'), false)
  })

  test('a reader can read and not write', async () => {
    assert.equal(
      (await request('GET', '/_api/gharial/social/vertex/person/ada', undefined, READER)).status,
      200,
    )
    for (const [method, path, body] of [
      ['POST', '/_api/gharial', { name: 'mine' }],
      ['DELETE', '/_api/gharial/social'],
      ['POST', '/_api/gharial/social/vertex/person', {}],
      ['DELETE', '/_api/gharial/social/vertex/person/ada'],
      ['POST', '/_api/gharial/social/edge/knows', { _from: 'person/ada', _to: 'person/ada' }],
      ['POST', '/_api/aqlfunction', { name: 'a::b', code: 'function () {}' }],
    ]) {
      assert.equal((await request(method, path, body, READER)).status, 403, JSON.stringify([method, path]))
    }
  })

  test('a drop keeps the collections that another graph uses', async () => {
    await db.createGraph('second', [knows])
    await graph.drop(true)
    assert.deepEqual(
      [await db.collection('person').exists(), await db.collection('car').exists()],
      [true, false],
    )
  })
})

describe('user functions', () => {
  test('every worker sees a change at once', async () => {
    for (const factor of [2, 3]) {
      const { isNewlyCreated } = await db.createUserFunction(
        'math::scale',
        `function (n) { return n * ${factor} }`,
        true,
      )
      assert.equal(isNewlyCreated, factor === 2)
      const busy = "RETURN [SLEEP(0.02), Math::Scale(5), CALL('math::scale', 1), APPLY('MATH::SCALE', [2])]"
      for (const row of await Promise.all([one(busy), one(busy), one(busy)])) {
        assert.deepEqual(row, [null, 5 * factor, factor, 2 * factor])
      }
    }
  })

  test('they are listed and removed by namespace', async () => {
    await db.createUserFunction('math::more::one', '() => 1')
    await db.createUserFunction('mathematics::two', '() => 2')
    const listed = await request('GET', '/_api/aqlfunction?namespace=math::more')
    assert.deepEqual(listed.body.result, [
      { name: 'math::more::one', code: '() => 1', isDeterministic: false },
    ])
    assert.equal((await db.dropUserFunction('math', true)).deletedCount, 2)
    await assert.rejects(db.dropUserFunction('math::scale'), { errorNum: 1582 })
    await assert.rejects(one('RETURN math::scale(1)'), { errorNum: 1582 })
  })

  test('bad names, bad code, warnings and errors', async () => {
    await assert.rejects(db.createUserFunction('plain', '() => 1'), { errorNum: 1580 })
    await assert.rejects(db.createUserFunction('a::b', 'function ('), { errorNum: 1581 })
    await db.createUserFunction(
      'a::warn',
      "function () { AQL_WARNING(require('@arangodb').errors.ERROR_BAD_PARAMETER.code, this.name) }",
    )
    assert.deepEqual((await db.query('RETURN a::warn()')).extra.warnings, [{ code: 10, message: 'a::warn' }])
    await assert.rejects(one('RETURN a::warn()', { failOnWarning: true }), { errorNum: 10 })
    await db.createUserFunction('a::fail', "function () { throw new Error('no') }")
    await assert.rejects(one('RETURN a::fail()'), { errorNum: 1583 })
  })

  test("one can read the database, and cannot write beyond its caller's rights", async () => {
    await db.createUserFunction('a::count', "function () { return require('@arangodb').db.person.count() }")
    assert.equal(await one('RETURN a::count()'), 2)
    await db.createUserFunction('a::write', "function () { require('@arangodb').db.person.insert({}) }")
    assert.equal(
      (await request('POST', '/_api/cursor', { query: 'RETURN a::write()' }, READER)).body.error,
      true,
    )
    assert.equal(await one('RETURN LENGTH(person)'), 2)
  })
})

describe('tracking and caches', () => {
  test('a query is listed, killed from another worker, and kept as slow', async () => {
    await db.queryTracking({ slowQueryThreshold: 0 })
    const sleeping = assert.rejects(db.query(aql`RETURN SLEEP(${200})`), { code: 410, errorNum: 1500 })
    const running = await eventually(async () => (await db.listRunningQueries())[0])
    assert.deepEqual([running.user, running.bindVars], ['root', { value0: 200 }])
    assert.deepEqual(await outcome('DELETE', `/_api/query/${running.id}`, undefined, READER), [404, 1591])
    await db.killQuery(running.id)
    await sleeping
    assert.equal((await db.listSlowQueries()).find(({ id }) => id === running.id).exitCode, 1500)
    assert.equal((await db.queryTracking({ slowQueryThreshold: 10 })).slowQueryThreshold, 10)
    await db.clearSlowQueries()
    assert.deepEqual(await db.listSlowQueries(), [])
  })

  test('a cached result lasts until its collection changes', async () => {
    const counted = await db.createCollection('counted')
    await db.setQueryCacheProperties({ mode: 'demand' })
    const count = async () => {
      const { body } = await request('POST', '/_api/cursor', {
        query: 'FOR d IN counted RETURN d',
        cache: true,
      })
      return [body.result.length, body.cached]
    }
    assert.deepEqual(
      [await count(), await count()],
      [
        [0, false],
        [0, true],
      ],
    )
    assert.equal((await db.listQueryCacheEntries())[0].hits, 1)
    await counted.save({})
    assert.deepEqual(await count(), [1, false])
    await db.clearQueryCache()
    assert.deepEqual(await db.listQueryCacheEntries(), [])
    await assert.rejects(db.setQueryCacheProperties({ mode: 'sometimes' }), { code: 400 })
  })

  test('the plan cache lists the queries that ask for it', async () => {
    const body = { query: 'RETURN @n', bindVars: { n: 1 }, options: { usePlanCache: true } }
    await request('POST', '/_api/cursor', body)
    const { planCacheKey } = (await request('POST', '/_api/cursor', body)).body
    assert.deepEqual(
      (await request('GET', '/_api/query-plan-cache')).body.map(({ hash }) => hash),
      [planCacheKey],
    )
    await request('DELETE', '/_api/query-plan-cache')
    assert.deepEqual((await request('GET', '/_api/query-plan-cache')).body, [])
  })

  test('the built-in functions are described', async () => {
    const { functions } = (await request('GET', '/_api/aql-builtin')).body
    assert.equal(functions.find(({ name }) => name === 'RAND').deterministic, false)
  })
})
