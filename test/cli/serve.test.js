import assert from 'node:assert/strict'
import { once } from 'node:events'
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { get } from 'node:https'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { test } from 'node:test'
import { Client, targetOf } from '#dist/cli/client.js'
import { makeCertificate, NEEDS_OPENSSL } from '#support/certificate.js'
import { eventually } from '#support/eventually.js'
import { begun, PROBE } from '#support/probe.js'
import { runCommand, spawnServer } from '#support/server.js'
import { tempFolder } from '#support/temp-folder.js'

const ONE_WORKER = ['--workers', '1']
const WITH_PROBE = ['--mount', `/probe=${PROBE}`]

async function assertRefused(args, message) {
  const { code, stdout, stderr } = await runCommand(['serve', ...ONE_WORKER, ...args])
  assert.deepEqual([code, stdout], [1, ''])
  assert.match(stderr, /^reynard: .*\n$/)
  assert.match(stderr, message)
}

test('a port in use gets one clear line', async (t) => {
  const other = createServer().listen(0, '127.0.0.1')
  t.after(() => other.close())
  await once(other, 'listening')
  await assertRefused(['--temp', '--no-auth', '--port', String(other.address().port)], /the port is in use/)
})

test('so does a data folder that cannot be written', async () => {
  const file = join(tempFolder(), 'file')
  writeFileSync(file, '')
  await assertRefused(['--data', join(file, 'data')], /data folder .* is not writable/)
})

test('--no-auth works on loopback only', () =>
  assertRefused(['--temp', '--no-auth', '--host', '0.0.0.0'], /loopback only/))

test('after kill -9, the service and every acknowledged write are there', async (t) => {
  const args = ['--data', tempFolder(), '--no-auth']
  const first = await spawnServer([...args, ...WITH_PROBE])
  t.after(() => first.stop('SIGKILL'))
  const acknowledged = []
  const write = async () => {
    for (;;) acknowledged.push((await first.request('POST', '/probe/notes', 'note')).body._key)
  }
  const writers = Promise.allSettled([write(), write(), write(), write()])
  await eventually(() => acknowledged.length >= 100)
  await first.stop('SIGKILL')
  await writers

  const second = await spawnServer([...args, ...ONE_WORKER])
  t.after(() => second.stop())
  const query = 'FOR key IN @acknowledged FILTER DOCUMENT(notes, key) == null RETURN key'
  assert.deepEqual(
    (await second.request('POST', '/_api/cursor', { query, bindVars: { acknowledged } })).body.result,
    [],
  )
  assert.equal((await second.request('GET', '/probe/hello')).status, 200)
})

test('SIGTERM refuses new requests, lets a running one finish, and leaves no temporary file', async (t) => {
  const temp = tempFolder()
  const server = await spawnServer(['--temp', '--no-auth', ...WITH_PROBE], { env: { TMPDIR: temp } })
  t.after(() => server.stop('SIGKILL'))
  assert.ok(server.output.stdout.includes(server.url))
  const running = server.request('GET', '/probe/sleep/3')
  await begun(server.request, 'sleep-3')
  const stopped = server.stop('SIGTERM')
  await eventually(async () => (await server.request('GET', '/probe/hello')).status === 503)
  const { code } = await stopped
  assert.deepEqual([code, (await running).body, readdirSync(temp)], [0, { slept: true }, []])
})

test('a second signal does not wait for a running request', async (t) => {
  const server = await spawnServer(['--data', tempFolder(), '--no-auth', ...WITH_PROBE])
  t.after(() => server.stop('SIGKILL'))
  const broken = assert.rejects(server.request('GET', '/probe/sleep/20'))
  await begun(server.request, 'sleep-20')
  void server.stop('SIGINT')
  await eventually(async () => (await server.request('GET', '/probe/hello')).status === 503)
  await server.stop('SIGINT')
  await broken
})

test('the first start makes a password, prints it once, and keeps it for client commands', async (t) => {
  const data = tempFolder()
  process.env.REYNARD_HOME = tempFolder()
  const start = () =>
    spawnServer(['--data', data, ...ONE_WORKER], {
      env: { REYNARD_ROOT_PASSWORD: undefined, REYNARD_HOME: process.env.REYNARD_HOME },
    })
  const { code, stderr } = await (await start()).stop('SIGINT')
  const file = join(data, 'root-password')
  const password = readFileSync(file, 'utf8').trim()
  assert.deepEqual([code, stderr.includes(password), statSync(file).mode & 0o777], [0, true, 0o600])

  const second = await start()
  t.after(() => second.stop('SIGKILL'))
  const client = new Client(targetOf({ server: second.url, database: '_system' }))
  assert.equal(await client.json('DELETE', '/_admin/shutdown'), 'OK')
  const end = await second.exited
  assert.deepEqual([end.code, end.stderr.includes(password)], [0, false])
})

test('TLS is served by flags', async (t) => {
  const { cert, key } = makeCertificate() ?? {}
  if (!cert) return t.skip(NEEDS_OPENSSL)
  const server = await spawnServer([
    '--temp',
    '--no-auth',
    ...ONE_WORKER,
    '--tls-cert',
    cert,
    '--tls-key',
    key,
  ])
  t.after(() => server.stop())
  const [response] = await once(get(`${server.url}/_api/version`, { ca: readFileSync(cert) }), 'response')
  assert.equal(response.resume().statusCode, 200)
})
