import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync } from 'node:fs'
import { createServer } from 'node:http'
import { test } from 'node:test'
import { promisify } from 'node:util'
import { Database } from 'arangojs'
import { open } from 'reynard'
import { basicAuthorization } from '#dist/http/basic-credentials.js'
import { PROBE } from '#support/probe.js'
import { requester } from '#support/server.js'
import { tempFolder } from '#support/temp-folder.js'

async function openFor(t, options) {
  const app = await open({ workers: 1, ...options })
  t.after(() => app.close())
  return app
}

test('db, a service and a driver share one database', async (t) => {
  const app = await openFor(t)
  await app.install('/probe', PROBE, { configuration: { greeting: 'hi' } })
  assert.equal((await (await app.fetch('/probe/hello')).json()).greeting, 'hi')
  assert.equal((await app.fetch('/nowhere')).status, 404)
  const { _key } = await (
    await app.fetch('/probe/notes', { method: 'POST', body: 'from the service' })
  ).json()
  assert.equal(app.db._query(app.aql`RETURN DOCUMENT(notes, ${_key}).text`).next(), 'from the service')

  app.db.notes.insert({ _key: 'own' })
  const driver = new Database((await app.listen({ port: 0 })).url)
  assert.equal(await driver.collection('notes').documentExists('own'), true)
  driver.close()
  assert.deepEqual(
    app.run((require) => require('@arangodb/general-graph')._list()),
    [],
  )
})

test('its handler serves from a server of our own', async (t) => {
  const app = await openFor(t)
  await app.install('/probe', PROBE)
  const server = createServer((request, response) =>
    request.url === '/own' ? response.end('own') : app.handler(request, response),
  ).listen(0, '127.0.0.1')
  t.after(() => server.close().closeAllConnections())
  await once(server, 'listening')
  const request = requester(`http://127.0.0.1:${server.address().port}`)
  assert.equal((await request('GET', '/own')).body, 'own')
  assert.equal((await request('GET', '/probe/self/1')).body, 1)
})

test('many instances run side by side', async (t) => {
  const apps = await Promise.all(Array.from({ length: 12 }, () => openFor(t)))
  for (const [index, { db }] of apps.entries()) db._create('things').insert({ index })
  for (const [index, { db }] of apps.entries())
    assert.deepEqual(db._query('FOR t IN things RETURN t.index').toArray(), [index])
})

test('a folder keeps the data, asks for credentials, and serves one instance at a time', async (t) => {
  const data = tempFolder()
  const first = await openFor(t, { data })
  first.db._create('things').insert({ _key: 'kept' })
  await assert.rejects(open({ data }), /in use/)
  await first.close()
  assert.throws(() => first.db._query('RETURN 1'), /closed/)

  const second = await openFor(t, { data })
  assert.ok(second.db.things.exists('kept'))
  assert.equal(second.rootPassword, first.rootPassword)
  assert.equal((await second.fetch('/_api/version')).status, 401)
})

test('service routes can be made to need credentials', async (t) => {
  const app = await openFor(t, { rootPassword: 'secret', authenticateServices: true })
  await app.install('/probe', PROBE)
  const statusWith = async (password) =>
    (await app.fetch('/probe/hello', { headers: { authorization: basicAuthorization('root', password) } }))
      .status
  assert.deepEqual(
    [(await app.fetch('/probe/hello')).status, await statusWith('wrong'), await statusWith('secret')],
    [401, 401, 200],
  )
})

test('a wrong option is named', () => assert.rejects(open({ wokers: 1 }), /unknown option: wokers/))

test('close leaves no handle and no file', async () => {
  const script = `
    import { open } from 'reynard'
    const app = await open({ workers: 1 })
    await app.install('/probe', ${JSON.stringify(PROBE)})
    const { url } = await app.listen({ port: 0 })
    await app.fetch('/probe/self/1')
    await app.fetch('/_api/cursor', { method: 'POST', body: '{"query": "FOR n IN 1..9 RETURN n", "batchSize": 1}' })
    const events = await fetch(url + '/probe/events')
    await app.close()
    await events.text().catch(() => {})
    console.log('closed')`
  const temp = tempFolder()
  const { stdout, stderr } = await promisify(execFile)(
    process.execPath,
    ['--input-type=module', '-e', script],
    {
      env: { ...process.env, TMPDIR: temp },
      timeout: 60_000,
    },
  )
  assert.deepEqual([stdout, stderr, readdirSync(temp)], ['closed\n', '', []])
})
