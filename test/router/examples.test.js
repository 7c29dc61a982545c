import assert from 'node:assert/strict'
import { test } from 'node:test'
import { fileURLToPath } from 'node:url'
import { packFolder } from '#dist/foxx/bundle/folder.js'
import { useServices } from '#support/inline-services.js'
import { foxxPath } from '#support/services.js'

const services = useServices()

const folderOf = (name) => fileURLToPath(new URL(`../../examples/${name}`, import.meta.url))

async function installExample(name) {
  const headers = { 'content-type': 'application/zip' }
  const { status, text } = await services.request(
    'POST',
    foxxPath('', `/${name}`),
    packFolder(folderOf(name)),
    { headers },
  )
  assert.equal(status, 201, text)
  return (method, path, body, sent) =>
    services.request(method, `/${name}${path}`, body, { headers: sent, auth: null })
}

async function assertOwnTestsPass(name) {
  const { stats, failures } = (await services.request('POST', foxxPath('/tests', `/${name}`))).body
  assert.deepEqual(failures, [])
  assert.ok(stats.passes > 0)
}

test('bookmarks answers at its root, documents itself and passes its tests', async () => {
  const call = await installExample('bookmarks')
  assert.equal((await call('GET', '')).body[0].title, 'Reynard the Fox')
  assert.equal((await call('GET', '/docs')).headers.location, './docs/index.html')
  assert.equal((await call('GET', '/docs/swagger.json')).body.paths['/{key}'].get.summary, 'Read a bookmark')
  await assertOwnTestsPass('bookmarks')
})

test('notes-2x keeps notes and passes its tests', async () => {
  const call = await installExample('notes-2x')
  const { body: note } = await call('POST', '/', { text: 'Feed the fox' })
  assert.deepEqual((await call('GET', '/')).body, [note])
  assert.equal((await call('PUT', `/${note._key}/done`)).body.done, true)
  assert.deepEqual((await call('GET', '/')).body, [])
  assert.equal((await call('PUT', '/missing/done')).status, 404)
  await assertOwnTestsPass('notes-2x')
})

test('guestbook lets only its author take an entry back', async () => {
  const call = await installExample('guestbook')
  assert.equal((await call('POST', '/', { name: 'Ada' })).status, 400)
  const { status, body: entry } = await call('POST', '/', { name: 'Ada', text: 'Lovely' })
  assert.equal(status, 201)
  assert.deepEqual(Object.keys((await call('GET', '/?count=1')).body[0]).sort(), [
    '_key',
    'name',
    'signedAt',
    'text',
  ])
  const remove = (secret) => call('DELETE', `/${entry._key}`, undefined, { 'x-secret': secret })
  assert.equal((await remove('guessed')).status, 403)
  assert.equal((await remove(entry.secret)).status, 204)
  assert.deepEqual((await call('GET', '/')).body, [])
})
