import assert from 'node:assert/strict'
import { once } from 'node:events'
import { after, test } from 'node:test'
import { Worker } from 'node:worker_threads'
import { openModules } from '#support/modules.js'

async function startEcho() {
  const worker = new Worker(new URL('../fixtures/bridge/echo-server.js', import.meta.url))
  after(() => worker.terminate())
  const [url] = await once(worker, 'message')
  return { url, stop: () => worker.terminate() }
}

const { url } = await startEcho()
const { require, inScope } = openModules({ endpoint: url })
const request = require('@arangodb/request')
const echoOf = (response) => JSON.parse(response.body)

test('a JSON request gives the body as text and parsed', () => {
  const response = request.post(`${url}/a?x=1`, {
    json: true,
    body: { é: 1 },
    qs: { tags: ['b'] },
    headers: { 'X-N': 5 },
  })
  assert.deepEqual([response.status, response.statusCode, response.message], [200, 200, 'OK'])
  assert.deepEqual(response.json, echoOf(response))
  const { method, url: target, headers, body } = response.json
  assert.deepEqual([method, target, body], ['POST', '/a?x=1&tags%5B0%5D=b', '{"é":1}'])
  assert.deepEqual([headers['content-type'], headers['x-n']], ['application/json', '5'])
})

test('forms, and bodies on any method', () => {
  const form = { a: [1, 2] }
  assert.equal(echoOf(request({ method: 'put', url, form })).body, 'a%5B0%5D=1&a%5B1%5D=2')
  assert.equal(echoOf(request.patch({ uri: url, form, useQuerystring: true })).body, 'a=1&a=2')
  assert.equal(echoOf(request.delete(url, { body: Buffer.from('why') })).body, 'why')
  assert.equal(request.head(url).body, '')
})

test('credentials come from the options or the URL', () => {
  const sent = (...args) => echoOf(request.get(...args)).headers.authorization
  assert.equal(sent(url, { auth: { username: 'a', password: 'b@' } }), 'Basic YTpiQA==')
  assert.equal(sent(url.replace('//', '//a:b%40@')), 'Basic YTpiQA==')
  assert.equal(sent(url, { auth: { bearer: 'token' } }), 'Bearer token')
})

test('bytes stay bytes, and a compressed answer is unpacked', () => {
  assert.deepEqual(request.get(`${url}/bytes`, { encoding: null }).body, Buffer.from([0, 255, 128]))
  assert.equal(request.get(`${url}/gzip`).body, 'unpacked')
})

test('a relative URL reaches the own server, whatever it starts with', () => {
  assert.equal(echoOf(inScope(() => request.get('/_db/x/y'))).url, '/_db/x/y')
  assert.equal(echoOf(inScope(() => request.get('//elsewhere.invalid/y'))).url, '//elsewhere.invalid/y')
  assert.throws(() => openModules().inScope(() => request.get('/y')), /does not listen/)
})

test('redirects are followed within a limit, and credentials stay with their origin', async () => {
  const options = { body: 'data', auth: { bearer: 'token' } }
  const kept = echoOf(request.post(`${url}/?status=307&to=/next`, options))
  assert.deepEqual(
    [kept.method, kept.url, kept.body, kept.headers.authorization],
    ['POST', '/next', 'data', 'Bearer token'],
  )
  const other = await startEcho()
  const moved = echoOf(request.post(`${url}/?status=303&to=${other.url}`, options))
  assert.deepEqual([moved.method, moved.body, moved.headers.authorization], ['GET', '', undefined])
  assert.equal(request.get(`${url}/loop`, { followRedirect: false }).headers.location, '/loop')
  assert.match(request.get(`${url}/loop`, { maxRedirects: 3 }).message, /more than 3 redirects/)
})

test('an error status throws only when asked to', () => {
  const response = request.get(`${url}/?status=404`, { returnBodyOnError: false })
  assert.equal(response.body, undefined)
  assert.throws(() => response.throw(), { status: 404, message: 'Not Found', details: response })
  assert.equal(request.get(url).throw(), undefined)
})

test('no answer is status 500 with the reason', async () => {
  const late = request.get(`${url}/silent`, { timeout: 0.05 })
  assert.deepEqual([late.status, late.message], [500, `Request to ${url} failed: timeout after 0.05 s`])
  const closed = await startEcho()
  await closed.stop()
  assert.match(request.get(closed.url).message, /ECONNREFUSED/)
})

test('bad options are refused before anything is sent', () => {
  assert.throws(() => request({}), /needs a URL/)
  assert.throws(() => request.get('ftp://127.0.0.1/'), /http or https/)
  assert.throws(() => request.post(url, { body: { a: 1 } }), /string or a Buffer/)
  assert.throws(() => request.get(url, { headers: { a: 'b\r\nc: d' } }), { code: 'ERR_INVALID_CHAR' })
})

test('internal.download answers in its own shape', () => {
  const { code, body } = require('internal').download(url, 'text', { method: 'POST' })
  assert.deepEqual([code, JSON.parse(body).body], [200, 'text'])
})
