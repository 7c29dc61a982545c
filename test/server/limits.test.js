import assert from 'node:assert/strict'
import { EventEmitter } from 'node:events'
import { after, test } from 'node:test'
import { writeZip } from '#dist/foxx/bundle/zip.js'
import { BodyReader } from '#dist/server/front/bodies.js'
import { runLoad } from '#support/load.js'
import { sendRaw } from '#support/raw-http.js'
import { startServer } from '#support/server.js'
import { zipOf } from '#support/services.js'

const { url, request, close } = await startServer({ authentication: false, workers: 1, maxWorkers: 1 })
after(close)

async function assertZipRefused(zip, reason) {
  const { status, body } = await request('POST', '/_api/foxx?mount=/bad', zip, {
    headers: { 'content-type': 'application/zip' },
  })
  assert.equal(status, 400)
  assert.match(body.errorMessage, reason)
  assert.deepEqual((await request('GET', '/_api/foxx')).body, [])
}

test('a zip with a link that leads out is refused, also by way of another link', async () => {
  const entry = (kind, path, content) => ({ kind, path, read: () => Buffer.from(content) })
  for (const links of [{ out: '/etc' }, { out: '../..' }, { here: '.', out: 'here/..' }]) {
    const entries = Object.entries(links).map(([path, target]) => entry('link', path, target))
    await assertZipRefused(
      writeZip([entry('file', 'manifest.json', '{}'), ...entries]),
      /leaves the service's folder/,
    )
  }
})

test('a zip that claims too many bytes or entries is refused before it is unpacked', async () => {
  const large = zipOf({ 'index.js': 'x' })
  large.writeUInt32LE(2 ** 30 + 1, large.indexOf('PK\x01\x02') + 24)
  await assertZipRefused(large, /unpacks to more than/)
  const many = zipOf({ 'index.js': 'x' })
  many.writeUInt16LE(60_001, many.lastIndexOf('PK\x05\x06') + 8)
  await assertZipRefused(many, /more than 60000 entries/)
})

test('a zip that holds more than it claims is not unpacked beyond its claim', async () => {
  const zip = zipOf({ 'index.js': ' '.repeat(100_000) })
  zip.writeUInt32LE(10, zip.indexOf('PK\x01\x02') + 24)
  await assertZipRefused(zip, /damaged/)
})

test('stream transactions are refused beyond their limit, until one ends', async () => {
  const begin = async () => {
    const { bytes } = await sendRaw(url, '/_api/transaction/begin', {
      method: 'POST',
      body: '{"collections": {}}',
    })
    return JSON.parse(bytes)
  }
  const ids = []
  let answer
  while ((answer = await begin()).result && ids.length < 2000) ids.push(answer.result.id)
  assert.deepEqual([ids.length, answer.code, answer.errorNum], [1024, 503, 32])
  await request('DELETE', `/_api/transaction/${ids[0]}`)
  assert.equal((await begin()).code, 201)
})

test('so are cursors', async () => {
  const body = '{"query": "FOR n IN 1..2 RETURN n", "batchSize": 1, "ttl": 600}'
  let left = 10_000
  await runLoad(
    Number(new URL(url).port),
    8,
    () => left-- > 0 && { method: 'POST', path: '/_api/cursor', body },
  )
  const refusal = await request('POST', '/_api/cursor', body)
  assert.deepEqual([refusal.status, refusal.body.errorNum], [503, 32])
})

test('bodies are refused while four of the largest are held, until one is let go', () => {
  const megabyte = Buffer.alloc(2 ** 20)
  const reader = new BodyReader(100 * megabyte.length)
  const refusals = []
  const upload = () => {
    const exchange = Object.assign(new EventEmitter(), { headers: {} })
    reader.read(exchange, exchange, assert.fail, (error) => refusals.push(error.code))
    for (let n = 0; n < 100; n++) exchange.emit('data', megabyte)
    return exchange
  }
  const [first] = Array.from({ length: 5 }, upload)
  first.emit('close')
  upload()
  assert.deepEqual(refusals, [503])
})
