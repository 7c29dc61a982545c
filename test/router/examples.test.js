import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { cpSync, mkdirSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { createInterface } from 'node:readline'
import { Readable } from 'node:stream'
import { test } from 'node:test'
import { fileURLToPath } from 'node:url'
import { packFolder } from '#dist/foxx/bundle/folder.js'
import { BESIDE_ARANGODB } from '#support/arangodb.js'
import { launchBrowser, needsBrowser } from '#support/browser.js'
import { useServices } from '#support/inline-services.js'
import { foxxPath } from '#support/services.js'
import { tempFolder } from '#support/temp-folder.js'

const services = useServices()
const { resolve } = createRequire(import.meta.url)

const folderOf = (name) => fileURLToPath(new URL(`../../examples/${name}`, import.meta.url))

async function installExample(name, folder = folderOf(name)) {
  const headers = { 'content-type': 'application/zip' }
  const { status, text } = await services.request('POST', foxxPath('', `/${name}`), packFolder(folder), {
    headers,
  })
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

test(
  'poll tells an open stream of each vote',
  { skip: BESIDE_ARANGODB && 'ArangoDB has no change feed' },
  async () => {
    const folder = tempFolder()
    cpSync(folderOf('poll'), folder, { recursive: true })
    mkdirSync(join(folder, 'node_modules'), { recursive: true })
    writeFileSync(
      join(folder, 'node_modules/zod.js'),
      `module.exports = require(${JSON.stringify(resolve('zod'))})`,
    )
    const call = await installExample('poll', folder)
    assert.match((await call('GET', '/index.html')).text, /EventSource/)
    assert.match(
      (await call('POST', '/votes', { voter: 'Ada', choice: 'Hen' })).body.errorMessage,
      /"choice"/,
    )

    const live = Readable.fromWeb((await fetch(`${services.url}/poll/live`)).body)
    const votes = ['Fox', 'Badger']
    const seen = []
    for await (const line of createInterface(live)) {
      if (!line.startsWith('data: ')) continue
      seen.push(JSON.parse(line.slice('data: '.length)).map(({ count }) => count))
      if (votes.length === 0) break
      assert.equal((await call('POST', '/votes', { voter: 'Ada', choice: votes.shift() })).status, 204)
    }
    live.destroy()
    assert.deepEqual(seen, [
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
    ])
  },
)

test('poll and the inference of request types check against the shipped types', () => {
  const tsc = join(dirname(resolve('typescript/package.json')), 'bin/tsc')
  const project = fileURLToPath(new URL('../fixtures/types', import.meta.url))
  const { status, stdout, stderr } = spawnSync(process.execPath, [tsc, '-p', project], { encoding: 'utf8' })
  assert.equal(status, 0, stdout + stderr)
})

test(
  'the pages work in a browser, and load nothing from elsewhere',
  BESIDE_ARANGODB ? { skip: 'the poll needs the change feed' } : needsBrowser,
  async (t) => {
    const browser = await launchBrowser()
    t.after(() => browser.close())
    const page = await browser.newPage()
    const origins = new Set()
    page.on('request', (request) => origins.add(new URL(request.url()).origin))

    await page.goto(`${services.url}/bookmarks/docs`)
    await page.getByText('Save a bookmark').click()
    const form = page.locator('.operation[open] form')
    await form.locator('textarea').fill('{"url":"https://example.com/page","title":"<b>plain</b>"}')
    await form.getByRole('button').click()
    await form.locator('output').getByText('"title": "<b>plain</b>"').waitFor()

    await page.goto(`${services.url}/poll`)
    await page.getByRole('button', { name: 'Hedgehog' }).click()
    await page.locator('output').nth(2).getByText('1').waitFor()

    const { mount } = await services.serve(({ context, require }) => {
      const schema = require('graphql-sync').buildSchema('type Query { names(first: Int!): [String] }')
      context.use(
        require('@arangodb/foxx/graphql')({ schema, rootValue: { names: ['Ada'] }, graphiql: true }),
      )
    })
    await page.goto(services.url + mount)
    await page.getByText('names(first: Int!): [String]').waitFor()
    await page.getByLabel('Query').fill('{ names(first: 1) }')
    await page.getByRole('button').click()
    await page.getByText('"Ada"').waitFor()
    assert.deepEqual([...origins], [services.url])
  },
)
