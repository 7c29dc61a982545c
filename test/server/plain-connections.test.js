import assert from 'node:assert/strict'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { connect } from 'node:net'
import { test } from 'node:test'
import { setTimeout as delay } from 'node:timers/promises'
import { readPlainRequest } from '#dist/server/front/plain/request.js'
import { useServices } from '#support/inline-services.js'
import { seededRandom } from '#support/random.js'
import { SEED } from '#support/scale.js'
import { sendRaw } from '#support/raw-http.js'

const services = useServices({ authentication: false })

const echo = ({ router }) =>
  router.all('/:form', (req, res) => {
    const seen = { method: req.method, url: req.url, headers: req.headers, body: req.rawBody.toString('hex') }
    const answers = {
      text: () => res.json({ ...seen, more: 'é€😀' }),
      bytes: () => res.send(Buffer.from([0, 255, 13, 10])),
      empty: () => res.status(204),
      unknown: () => res.status(799).json(seen),
      headers: () => res.set('x-name', 'Zoë').cookie('a', 1).cookie('b', 2).json(seen),
      stream: () => res.set('x-name', 'Zoë').stream(['é', '', Buffer.from([255])]),
      close: () => res.set('connection', 'close').json(seen),
    }
    answers[req.pathParams.form]()
  })

const FORMS = ['text', 'text', 'bytes', 'empty', 'unknown', 'headers', 'stream']
const COMMON_HEADERS = [
  'Accept: */*',
  'X-A:b',
  'x-b:   c  d ',
  'X-Empty:',
  'Connection: Keep-Alive',
  'Cookie: a=1',
]
const ODD_HEADERS = [
  'X-A: again',
  'constructor: 1',
  '__proto__: 1',
  'x_y: 1',
  'X-Tab:\tb\t',
  'X-High: \xe9',
  'Set-Cookie: a=1',
  'Upgrade: h2c',
  'Connection: close',
]
const INVALID_HEADERS = [
  'X-A : b',
  ' folded',
  'X-A: b\nX-B: c',
  'X-A: \0',
  'Content-Length: +0',
  'Content-Length: 0\r\nContent-Length: 1',
  'Content-Length: 0\r\nTransfer-Encoding: chunked',
]

function randomRequest(random, mount, { form = random.pick(FORMS), more = [] } = {}) {
  const method = random.pick(['GET', 'GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'])
  const lines = ['Host: localhost', ...new Set(random.list(3, () => random.pick(COMMON_HEADERS))), ...more]
  let body = ''
  if (method.startsWith('P') && more.length === 0) {
    body = random.pick(['', '{}', '\xff\0', 'GET / HTTP/1.1\r\n\r\n'])
    if (body && random.chance(0.1)) {
      lines.push('Transfer-Encoding: chunked')
      body = `${body.length.toString(16)}\r\n${body}\r\n0\r\n\r\n`
    } else {
      lines.push(`Content-Length: ${body.length}`)
    }
  }
  return `${method} ${mount}/${form}${random.pick(['', '?a=%20&b'])} HTTP/1.1\r\n${lines.join('\r\n')}\r\n\r\n${body}`
}

/** Steps of `{ pieces, answers }`. The last one closes the connection. */
function randomConversation(random, mount) {
  const request = (options) => randomRequest(random, mount, options)
  const steps = random.list(6, () => {
    const text = request(random.chance(0.1) ? { form: 'text', more: [random.pick(ODD_HEADERS)] } : {})
    const cut = random.below(text.length)
    if (random.chance(0.08)) return { pieces: [text.slice(0, cut), text.slice(cut)], answers: 1 }
    if (random.chance(0.08) && !text.includes('close')) return { pieces: [text, request()], answers: 2 }
    if (random.chance(0.08) && !text.includes('close')) return { pieces: [text + request()], answers: 2 }
    return { pieces: [text], answers: 1 }
  })
  const last = random.pick([{ form: 'close' }, { more: [random.pick(INVALID_HEADERS)] }])
  return [...steps, { pieces: [request(last)], answers: Infinity }]
}

const wholeAnswersIn = (text) =>
  text
    .split(/(?=HTTP\/1\.1 \d{3} )/)
    .filter(
      (answer) =>
        answer.includes('\r\n\r\n') && (!/chunked\r\n/.test(answer) || answer.endsWith('0\r\n\r\n')),
    )

/** Gives the answers, each as its lines in lower case, without the date and with the headers sorted. */
async function converse(port, steps) {
  const socket = connect({ port, host: '127.0.0.1', noDelay: true }).setEncoding('latin1')
  const closed = new Promise((resolve) => socket.on('close', resolve).on('error', () => {}))
  let received = ''
  let expected = 0
  socket.on('data', (text) => (received += text))
  for (const { pieces, answers } of steps) {
    for (const [index, piece] of pieces.entries()) {
      if (index > 0) await delay(1)
      socket.write(piece, 'latin1')
    }
    expected += answers
    while (!socket.destroyed && wholeAnswersIn(received).length < expected) await delay(1)
  }
  await closed
  return wholeAnswersIn(received).map((answer) => {
    const end = answer.indexOf('\r\n\r\n')
    const lines = answer.slice(0, end).toLowerCase().split('\r\n')
    return [
      lines.filter((line) => !/^(date|x-arango-queue-time-seconds):/.test(line)).sort(),
      answer.slice(end),
    ]
  })
}

test(`a plain connection answers byte for byte as Node's HTTP server does (seed ${SEED})`, async (t) => {
  const { mount } = await services.serve(echo)
  const keepAliveTimeout = services.server.settings.keepAliveTimeout * 1000
  const reference = createServer({ keepAliveTimeout }, services.server.handler).listen(0, '127.0.0.1')
  t.after(() => reference.close())
  await once(reference, 'listening')

  const random = seededRandom(SEED)
  let plainStarts = 0
  for (let round = 0; round < 150; round++) {
    const steps = randomConversation(random, mount)
    if (readPlainRequest(Buffer.from(steps[0].pieces[0], 'latin1'))) plainStarts++
    const ports = [Number(new URL(services.url).port), reference.address().port]
    const [actual, expected] = await Promise.all(ports.map((port) => converse(port, steps)))
    assert.deepEqual(actual, expected, JSON.stringify({ steps, actual, expected }))
  }
  assert.ok(plainStarts > 50 && plainStarts < 140, `${plainStarts} conversations began with a plain request`)
})

test('a header with text beyond ASCII arrives as UTF-8, on either kind of connection', async () => {
  const { mount } = await services.serve(echo)
  for (const connection of ['keep-alive', 'close']) {
    for (const form of ['headers', 'stream']) {
      const { headers } = await sendRaw(services.url, `${mount}/${form}`, { headers: { connection } })
      assert.equal(Buffer.from(headers['x-name'], 'latin1').toString(), 'Zoë')
    }
  }
})
