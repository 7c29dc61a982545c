import assert from 'node:assert/strict'
import { after, before, describe, test } from 'node:test'
import { setTimeout as sleep } from 'node:timers/promises'
import { aql, Database } from 'arangojs'
import { ROOT_PASSWORD, startServer } from '#support/server.js'

let server, db, request
let collections = 0

before(async () => {
  server = await startServer()
  request = server.request
  db = new Database({ url: server.url, auth: { username: 'root', password: ROOT_PASSWORD } })
})

after(async () => {
  db.close()
  await server.close()
})

const newCollection = (options) => db.createCollection(`c${++collections}`, options)
const rows = async (query, options) => (await db.query(query, options)).all()
const refusal = ({ status, body }) => [status, body.errorNum]
const keysOf = (collection) => rows(aql`FOR d IN ${collection} SORT d._key RETURN d._key`)

describe('the router', () => {
  test('tells an unknown path from a wrong method, but only to those who have logged in', async () => {
    assert.deepEqual(refusal(await request('GET', '/_api/nothing')), [404, 404])
    const wrongMethod = await request('PATCH', '/_api/collection')
    assert.deepEqual([wrongMethod.status, wrongMethod.headers.allow], [405, 'GET, POST'])
    assert.equal((await request('GET', '/_api/nothing', undefined, { auth: null })).status, 401)
  })

  test('names what is not built', async () => {
    const { status, body } = await request('POST', '/_api/view', { name: 'v', type: 'arangosearch' })
    assert.deepEqual([status, body.errorMessage], [501, 'not implemented: ArangoSearch views'])
  })

  test('refuses broken JSON', async () => {
    assert.deepEqual(refusal(await request('POST', '/_api/cursor', '{"query":')), [400, 600])
  })
})

describe('databases', () => {
  test('are created with users, listed and dropped', async () => {
    const shop = await db.createDatabase('shop', { users: [{ username: 'clerk', passwd: 'secret' }] })
    assert.equal((await shop.get()).isSystem, false)
    assert.deepEqual(await db.listDatabases(), ['_system', 'shop'])
    const own = await request('GET', '/_db/shop/_api/database/user', undefined, { auth: ['clerk', 'secret'] })
    assert.deepEqual(own.body.result, ['shop'])
    await assert.rejects(db.createDatabase('shop'), { code: 409, errorNum: 1207 })
    await assert.rejects(shop.createDatabase('other'), { code: 403, errorNum: 1230 })
    await db.dropDatabase('shop')
    await assert.rejects(shop.get(), { code: 404, errorNum: 1228 })
  })
})

describe('collections', () => {
  test('keep their properties through a rename', async () => {
    const collection = await newCollection({
      waitForSync: true,
      keyOptions: { type: 'autoincrement', increment: 5 },
    })
    const oldName = collection.name
    await collection.rename('renamed')
    const { name, waitForSync, keyOptions, status } = await db.collection('renamed').properties()
    assert.deepEqual([name, waitForSync, keyOptions.increment, status], ['renamed', true, 5, 3])
    assert.equal(await db.collection(oldName).exists(), false)
  })

  test('count, change their checksum and revision, and truncate', async () => {
    const collection = await newCollection()
    const empty = await collection.checksum()
    await collection.saveAll([{}, {}])
    const filled = await collection.checksum()
    assert.notEqual(filled.checksum, empty.checksum)
    assert.notEqual(filled.revision, empty.revision)
    assert.equal((await collection.figures()).count, 2)
    await collection.truncate()
    assert.equal((await collection.count()).count, 0)
  })

  test('validate and compute', async () => {
    const collection = await newCollection({
      schema: { rule: { required: ['price'] }, message: 'needs a price' },
      computedValues: [{ name: 'gross', expression: 'RETURN @doc.price * 2', overwrite: true }],
    })
    assert.equal((await collection.save({ price: 4 }, { returnNew: true })).new.gross, 8)
    await assert.rejects(collection.save({}), { code: 400, errorNum: 1620, message: /needs a price/ })
  })
})

describe('documents', () => {
  test('answer with their revision as ETag, their location, and 201 once synced', async () => {
    const { name } = await newCollection()
    const { status, headers, body } = await request('POST', `/_api/document/${name}`, { _key: 'a%b' })
    assert.deepEqual([status, headers.etag], [202, `"${body._rev}"`])
    assert.equal((await request('GET', headers.location)).body._key, 'a%b')
    assert.equal((await request('POST', `/_api/document/${name}?waitForSync=true`, {})).status, 201)
    const synced = await newCollection({ waitForSync: true })
    assert.equal((await request('POST', `/_api/document/${synced.name}`, {})).status, 201)
  })

  test('have their own revision as ETag, whatever other revisions they hold', async () => {
    const collection = await newCollection()
    for (const content of [{ inner: { _rev: 'other' } }, { 0: { _rev: 'other' } }]) {
      const { _id, _rev } = await collection.save(content)
      assert.equal((await request('GET', `/_api/document/${_id}`)).headers.etag, `"${_rev}"`)
    }
  })

  test('are not selected by an id of another collection', async () => {
    const collection = await newCollection()
    const { _id } = await collection.save({ _key: '2' })
    for (const [method, query] of [
      ['PUT', '?onlyget=true'],
      ['DELETE', ''],
    ]) {
      const { body } = await request(method, `/_api/document/${collection.name}${query}`, ['other/2', 2, _id])
      assert.deepEqual(
        body.map((entry) => entry.errorNum ?? entry._id),
        [1202, 1205, _id],
        method,
      )
    }
  })

  test('obey preconditions', async () => {
    const collection = await newCollection()
    const { _id, _rev } = await collection.save({ n: 1 })
    const path = `/_api/document/${_id}`
    const call = (method, body, headers) => request(method, path, body, { headers })
    assert.equal((await call('GET', undefined, { 'if-none-match': `"${_rev}"` })).status, 304)
    assert.equal((await call('HEAD', undefined, { 'if-match': '"stale"' })).status, 412)
    for (const method of ['GET', 'PUT', 'PATCH', 'DELETE']) {
      const answer = await call(method, method.startsWith('P') ? {} : undefined, {
        'if-match': '"_aaaaaaa---"',
      })
      assert.deepEqual([...refusal(answer), answer.body._rev], [412, 1200, _rev], method)
    }
    assert.equal((await call('PATCH', { n: 2 }, { 'if-match': `"${_rev}"` })).body._oldRev, _rev)
    await assert.rejects(collection.replace(_id, { _rev }, { ignoreRevs: false }), { code: 412 })
  })

  test('keep long integers and awkward attribute names', async () => {
    const { name } = await newCollection()
    await request('POST', `/_api/document/${name}`, '{"_key":"k","n":9007199254740993,"__proto__":{"a":1}}')
    await request('PATCH', `/_api/document/${name}/k`, '{"m":-9223372036854775807}')
    const { text } = await request('GET', `/_api/document/${name}/k`)
    for (const part of ['"n":9007199254740993', '"m":-9223372036854775807', '"__proto__":{"a":1}']) {
      assert.ok(text.includes(part), `${part} in ${text}`)
    }
  })

  test('merge as the options say', async () => {
    const collection = await newCollection()
    await collection.save({ _key: 'k', a: { x: 1 }, b: 1 })
    const merged = await collection.update(
      'k',
      { a: { y: 2 }, b: null },
      { keepNull: false, returnNew: true },
    )
    assert.deepEqual([merged.new.a, 'b' in merged.new], [{ x: 1, y: 2 }, false])
    const options = { overwriteMode: 'update', mergeObjects: false, returnNew: true, returnOld: true }
    const overwritten = await collection.save({ _key: 'k', a: { z: 3 } }, options)
    assert.deepEqual([overwritten.old.a, overwritten.new.a], [{ x: 1, y: 2 }, { z: 3 }])
  })

  test('report the failures of a batch one by one', async () => {
    const collection = await newCollection()
    const path = `/_api/document/${collection.name}`
    const { headers, body } = await request('POST', path, [
      { _key: 'a' },
      { _key: 'a' },
      { _key: 'a b' },
      7,
      { _key: 'b' },
    ])
    assert.deepEqual(
      body.map((entry) => entry.errorNum),
      [undefined, 1210, 1221, 1227, undefined],
    )
    assert.deepEqual(JSON.parse(headers['x-arango-error-codes']), { 1210: 1, 1221: 1, 1227: 1 })
    const read = await collection.documents(['b', 'missing', { _key: 'a' }])
    assert.deepEqual(
      read.map((entry) => entry._key ?? entry.errorNum),
      ['b', 1202, 'a'],
    )
    const silent = await request('DELETE', `${path}?silent=true`, ['a', 'missing'])
    assert.deepEqual(
      silent.body.map((entry) => entry.errorNum),
      [1202],
    )
    assert.deepEqual(await keysOf(collection), ['b'])
  })

  test('are found as edges by direction', async () => {
    const edges = await db.createEdgeCollection('knows')
    await edges.saveAll([
      { _key: 'out', _from: 'p/a', _to: 'p/b' },
      { _key: 'in', _from: 'p/c', _to: 'p/a' },
    ])
    const keys = ({ edges }) => edges.map((edge) => edge._key)
    assert.deepEqual(keys(await edges.outEdges('p/a')), ['out'])
    assert.deepEqual(keys(await edges.inEdges('p/a')), ['in'])
    assert.deepEqual(new Set(keys(await edges.edges('p/a'))), new Set(['in', 'out']))
    await assert.rejects(edges.save({ _from: 'p/a' }), { errorNum: 1233 })
  })
})

describe('indexes', () => {
  test('are made once, found by name and dropped', async () => {
    const collection = await newCollection()
    const definition = { type: 'persistent', fields: ['email'], unique: true, name: 'byEmail' }
    const index = await collection.ensureIndex(definition)
    assert.deepEqual(
      [index.isNewlyCreated, (await collection.ensureIndex(definition)).isNewlyCreated],
      [true, false],
    )
    assert.equal((await collection.index('byEmail')).id, index.id)
    await collection.save({ email: 'a' })
    await assert.rejects(collection.save({ email: 'a' }), { code: 409, errorNum: 1210 })
    await collection.dropIndex(index.id)
    assert.deepEqual(
      (await collection.indexes()).map(({ type }) => type),
      ['primary'],
    )
    await assert.rejects(collection.index('byEmail'), { code: 404, errorNum: 1212 })
  })
})

describe('import', () => {
  const load = ({ name }, query, body) => request('POST', `/_api/import?collection=${name}&${query}`, body)

  test('takes lines, arrays and tables, and reports each bad line', async () => {
    const collection = await newCollection()
    const { body } = await load(
      collection,
      'type=auto&details=true',
      '{"_key":"a"}\r\n\r\n{broken\r\n{"_key":"a"}\r\n',
    )
    assert.deepEqual([body.created, body.empty, body.errors], [1, 1, 2])
    assert.deepEqual(
      body.details.map((line) => line.split(':')[0]),
      ['at position 3', 'at position 4'],
    )
    await load(collection, 'type=auto', '[{"_key":"b"}]')
    assert.equal((await load(collection, '', '["_key","n"]\n["c",1]\n["short"]')).body.errors, 1)
    assert.deepEqual(await keysOf(collection), ['a', 'b', 'c'])
  })

  test('treats duplicates as told', async () => {
    const collection = await newCollection()
    await collection.save({ _key: 'a', x: 1 })
    const fields = () => rows(aql`FOR d IN ${collection} RETURN KEEP(d, 'x', 'y')`)
    assert.equal((await collection.import([{ _key: 'a', y: 1 }], { onDuplicate: 'ignore' })).ignored, 1)
    assert.equal((await collection.import([{ _key: 'a', y: 2 }], { onDuplicate: 'update' })).updated, 1)
    assert.deepEqual(await fields(), [{ x: 1, y: 2 }])
    await collection.import([{ _key: 'a', y: 3 }], { onDuplicate: 'replace' })
    assert.deepEqual(await fields(), [{ y: 3 }])
  })

  test('with complete changes nothing on a failure, and does not empty the collection either', async () => {
    const collection = await newCollection()
    await collection.save({ _key: 'kept' })
    const answer = await load(collection, 'type=array&complete=true&overwrite=true', [
      { _key: 'a' },
      { _key: 'a' },
    ])
    assert.deepEqual(refusal(answer), [409, 1210])
    assert.deepEqual(await keysOf(collection), ['kept'])
  })

  test('prefixes the ends of edges', async () => {
    const edges = await db.createEdgeCollection('imported')
    await edges.import([{ _from: 'a', _to: 'other/b' }], { fromPrefix: 'v', toPrefix: 'v' })
    assert.deepEqual(await rows(aql`FOR e IN ${edges} RETURN [e._from, e._to]`), [['v/a', 'other/b']])
  })
})

describe('cursors', () => {
  const open = async (fields) =>
    (await request('POST', '/_api/cursor', { query: 'FOR n IN 1..5 RETURN n', batchSize: 2, ...fields })).body

  test('page through a result, streamed or not', async () => {
    const cursor = await db.query(
      'FOR n IN 1..9 LIMIT 5 RETURN n',
      {},
      { batchSize: 2, count: true, fullCount: true },
    )
    assert.deepEqual([cursor.count, cursor.extra.stats.fullCount], [5, 9])
    assert.deepEqual(await cursor.batches.all(), [[1, 2], [3, 4], [5]])
    assert.deepEqual(await rows(aql`FOR n IN 1..4 RETURN n`, { batchSize: 2, stream: true }), [1, 2, 3, 4])
  })

  test('repeat the latest batch only with allowRetry', async () => {
    const { id } = await open({ options: { allowRetry: true } })
    const batch = (cursor, number) => request('POST', `/_api/cursor/${cursor}/${number}`)
    for (const [number, expected] of [
      [2, [3, 4]],
      [2, [3, 4]],
      [3, [5]],
      [3, [5]],
    ]) {
      assert.deepEqual((await batch(id, number)).body.result, expected)
    }
    assert.equal((await batch(id, 2)).status, 404)
    assert.equal((await request('DELETE', `/_api/cursor/${id}`)).status, 202)
    assert.deepEqual(refusal(await batch(id, 3)), [404, 1600])
    assert.equal((await batch((await open()).id, 1)).status, 404)
  })

  test('end after their time to live', async () => {
    const { id } = await open({ ttl: 0.01 })
    await sleep(300)
    assert.deepEqual(refusal(await request('POST', `/_api/cursor/${id}`)), [404, 1600])
  })

  test('belong to their user', async () => {
    await db.createUser('other', 'secret')
    await db.setUserAccessLevel('other', { database: '_system' }, 'rw')
    const { id } = await open()
    const stolen = await request('POST', `/_api/cursor/${id}`, undefined, { auth: ['other', 'secret'] })
    assert.deepEqual(refusal(stolen), [404, 1600])
    assert.deepEqual((await request('POST', `/_api/cursor/${id}`)).body.result, [3, 4])
  })

  test('parse and explain', async () => {
    const { name } = await newCollection()
    const query = `FOR d IN ${name} FILTER d._key == @key RETURN d`
    const { bindVars, collections } = await db.parse(query)
    assert.deepEqual([bindVars, collections], [['key'], [name]])
    assert.ok((await db.explain(query, { key: 'a' })).plan.nodes.some(({ type }) => type === 'IndexNode'))
    const { stats } = await db.explain(query, { key: 'a' }, { profile: 2 })
    assert.equal(typeof stats.rules['use-indexes'], 'number')
  })
})

describe('stream transactions', () => {
  test('hide their writes until they commit, and block nobody', async () => {
    const collection = await newCollection()
    const transaction = await db.beginTransaction(collection)
    await transaction.step(() => collection.save({ _key: 'inside' }))
    await collection.save({ _key: 'outside' })
    assert.deepEqual(await keysOf(collection), ['outside'])
    assert.deepEqual(await transaction.step(() => keysOf(collection)), ['inside'])
    assert.ok((await db.listTransactions()).some(({ id }) => id === transaction.id))
    assert.equal((await transaction.commit()).status, 'committed')
    assert.deepEqual(await keysOf(collection), ['inside', 'outside'])
  })

  test('leave nothing when aborted', async () => {
    const collection = await newCollection()
    const transaction = await db.beginTransaction(collection)
    await transaction.step(() => db.query(aql`INSERT {} INTO ${collection}`))
    assert.equal((await transaction.abort()).status, 'aborted')
    assert.deepEqual(await keysOf(collection), [])
    await assert.rejects(transaction.commit(), { code: 400 })
  })

  test('lose a race with error 1200', async () => {
    const collection = await newCollection()
    await collection.save({ _key: 'k', n: 0 })
    const transaction = await db.beginTransaction(collection)
    await transaction.step(() => collection.document('k'))
    await collection.update('k', { n: 1 })
    const finish = async () => {
      await transaction.step(() => collection.update('k', { n: 2 }))
      await transaction.commit()
    }
    await assert.rejects(finish, { code: 409, errorNum: 1200 })
    assert.equal((await collection.document('k')).n, 1)
  })

  test('write only to the collections that they declared', async () => {
    const [declared, other] = [await newCollection(), await newCollection()]
    const transaction = await db.beginTransaction(declared)
    await assert.rejects(
      transaction.step(() => other.save({})),
      { errorNum: 1652 },
    )
    await transaction.abort()
  })
})
