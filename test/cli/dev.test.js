import assert from 'node:assert/strict'
import { once } from 'node:events'
import { cpSync, readFileSync, realpathSync, writeFileSync } from 'node:fs'
import { SourceMap } from 'node:module'
import { join } from 'node:path'
import { after, test } from 'node:test'
import WebSocket from 'ws'
import { eventually } from '#support/eventually.js'
import { spawnServer } from '#support/server.js'
import { tempFolder } from '#support/temp-folder.js'

const folder = join(realpathSync(tempFolder()), 'typed')
cpSync(new URL('../fixtures/server/typed', import.meta.url), folder, { recursive: true })
const file = join(folder, 'index.ts')
const source = readFileSync(file, 'utf8')
const lineOf = (mark) => source.split('\n').findIndex((line) => line.endsWith(`// ${mark}`)) + 1

const { request, output, stop } = await spawnServer([folder, '--no-auth', '--inspect=0'], { command: 'dev' })
after(() => stop('SIGKILL'))

const logged = (pattern) => eventually(() => pattern.exec(output.stderr))

/** A client of the inspector protocol. */
async function attach(url) {
  const socket = new WebSocket(url)
  const messages = []
  socket.on('message', (data) => messages.push(JSON.parse(data)))
  await once(socket, 'open')
  let lastId = 0
  return {
    socket,
    event: async (method, matches = () => true) =>
      (
        await eventually(() =>
          messages.find((message) => message.method === method && matches(message.params)),
        )
      ).params,
    call: async (method, params) => {
      const id = ++lastId
      socket.send(JSON.stringify({ id, method, params }))
      return (await eventually(() => messages.find((message) => message.id === id))).result
    },
  }
}

test('a request is logged with its queries and their times', async () => {
  assert.deepEqual((await request('GET', '/typed/double/21')).body, { doubled: 42 })
  await logged(
    /GET \/typed\/double\/21 200 in [\d.]+ ms, 1 query in [\d.]+ ms\n +[\d.]+ ms +RETURN @value0 \* 2 +\{ value0: 21 \}/,
  )
})

test("a browser gets a page with the fault's code, in which text stays text", async () => {
  const { status, text } = await request('GET', '/typed/fail?reason=oops', undefined, {
    headers: { accept: 'text/html' },
  })
  assert.equal(status, 500)
  assert.ok(text.includes(`${file}:${lineOf('fault')}`))
  assert.match(text, /<mark>.*throw new Error.*<\/mark>/)
  assert.ok(text.includes('oops') && !text.includes('<b>'))
})

test('a debugger stops at a breakpoint in a TypeScript file', async () => {
  const { socket, call, event } = await attach((await logged(/ws:\/\/\S+/))[0])
  await call('Debugger.enable')
  await call('Debugger.setBreakpointByUrl', {
    urlRegex: 'typed/index\\.ts$',
    lineNumber: lineOf('breakpoint') - 1,
  })
  const answer = request('GET', '/typed/double/4')
  const [{ callFrameId, location }] = (await event('Debugger.paused')).callFrames
  const { result } = await call('Debugger.evaluateOnCallFrame', { callFrameId, expression: 'answer.doubled' })
  assert.equal(result.value, 8)

  const { sourceMapURL } = await event(
    'Debugger.scriptParsed',
    ({ scriptId }) => scriptId === location.scriptId,
  )
  const map = new SourceMap(JSON.parse(Buffer.from(sourceMapURL.split(',')[1], 'base64')))
  assert.equal(
    map.findEntry(location.lineNumber, location.columnNumber).originalLine,
    lineOf('breakpoint') - 1,
  )
  assert.equal(map.payload.sourcesContent[0], source)

  await call('Debugger.disable')
  socket.close()
  assert.deepEqual((await answer).body, { doubled: 8 })
})

test('a save reloads the service, and a broken one is reported until the next', async () => {
  writeFileSync(file, `${source}\nconst broken = (`)
  await logged(/does not load: .*index\.ts:\d+/)
  writeFileSync(file, source.replace('* 2', '* 3'))
  await eventually(async () => (await request('GET', '/typed/double/2')).body.doubled === 6)
})

test('Ctrl-C stops it while a debugger is attached', async () => {
  await attach((await logged(/ws:\/\/\S+/))[0])
  assert.equal((await stop('SIGINT')).code, 0)
})
