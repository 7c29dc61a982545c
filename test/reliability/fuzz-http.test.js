import assert from 'node:assert/strict'
import { createServer } from 'node:http'
import { Duplex } from 'node:stream'
import { test } from 'node:test'
import { setImmediate } from 'node:timers/promises'
import { readPlainRequest } from '#dist/server/front/plain/request.js'
import { seededRandom } from '#support/random.js'
import { scaled, SEED } from '#support/scale.js'
import { mutateBytes, mutateText } from './mutations.js'

const REQUESTS = [
  'GET / HTTP/1.1\r\n\r\n',
  'HEAD /a/b?c=%20&d HTTP/1.1\r\nHost: localhost\r\nAccept: */*\r\nCookie: a=1; b=2\r\n\r\n',
  'POST /_api/cursor HTTP/1.1\r\nHost:localhost\r\nConnection: Keep-Alive\r\nContent-Length: 2\r\n\r\n{}',
  'PUT /a HTTP/1.1\r\ncontent-length: 18\r\nX-A:   b  c \r\nX-Empty:\r\n\r\nGET / HTTP/1.1\r\n\r\n',
  'DELETE /a HTTP/1.1\r\nContent-Length: 0\r\nAuthorization: Basic YTpi\r\n\r\n',
]

const WORDS = [
  ...['\t', '\r', '\x7f', '\xa0', '#', '<', '^', '|', '~', '0', '+', 'HTTP/1.0', 'http://a'],
  ...[
    'Content-Length: 0',
    'Content-Length: 2',
    'Transfer-Encoding: chunked',
    'Transfer-Encoding: identity',
    'Connection: close',
    'Connection: upgrade',
    'Proxy-Connection: close',
    'Upgrade: h2c',
    'Expect: 100-continue',
    'Set-Cookie: a=1',
    'Cookie: c=3',
    'Host: other',
    'constructor: a',
  ].map((line) => `${line}\r\n`),
]

function mutated(random) {
  const text = random.pick(REQUESTS)
  if (random.chance(0.3)) return mutateBytes(random, text)
  const withLine = text.replace('\r\n', `\r\n${random.pick(WORDS)}`)
  return Buffer.from(random.chance(0.2) ? withLine : mutateText(random, text, WORDS), 'latin1')
}

const server = createServer({ requireHostHeader: false })

/** All that Node's server makes of the bytes: each whole request, and its own answer to one that it refuses. */
async function readByNode(bytes) {
  const seen = []
  const socket = new Duplex({ read() {}, write: (answer, _, done) => done(void seen.push(String(answer))) })
  server.removeAllListeners('request').on('request', (request, { shouldKeepAlive }) => {
    const { method, url, headers } = request
    let body = ''
    request.setEncoding('latin1').on('data', (text) => (body += text))
    request.on('end', () => seen.push({ method, url, headers, body, shouldKeepAlive }))
  })
  server.emit('connection', socket)
  socket.push(bytes)
  await setImmediate()
  socket.destroy()
  return seen
}

test(`plain requests: what our reader takes, Node reads as that request and no other (seed ${SEED})`, async (t) => {
  const random = seededRandom(SEED)
  const count = scaled(20_000, 1_000_000)
  let taken = 0
  for (let round = 0; round < count; round++) {
    const bytes = mutated(random)
    const request = readPlainRequest(bytes)
    if (!request) continue
    taken++
    const { method, url, headers, body = '' } = request
    assert.deepEqual(
      await readByNode(bytes),
      [{ method, url, headers, body, shouldKeepAlive: true }],
      JSON.stringify(bytes.toString('latin1')),
    )
  }
  assert.ok(taken > count / 20 && taken < count / 2, `${taken} of ${count} were taken`)
  t.diagnostic(`${count} inputs, ${taken} taken`)
})
