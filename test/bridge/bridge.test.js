import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { test } from 'node:test'
import { bridgeTo } from '#dist/bridge/index.js'
import { ArangoError } from '#dist/values/errors.js'

const url = new URL('../fixtures/bridge/work.js', import.meta.url)
const work = bridgeTo(url)

test('a call waits for the result, and the module keeps its state', () => {
  assert.deepEqual(work.echoAfter(5, { list: [1n, 'a'] }), { list: [1n, 'a'] })
  const before = work.add(0)
  for (let count = 0; count < 500; count++) work.add(2)
  assert.equal(work.add(0), before + 1000)
})

test('errors keep their class, number and code', () => {
  assert.throws(() => work.refuse(), ArangoError)
  assert.throws(() => work.refuse(), {
    errorNum: 1200,
    code: 409,
    message: 'too late',
    details: { _rev: 'a' },
  })
  assert.throws(() => work.failWithCode(), { message: 'gone', code: 'ECONNRESET' })
  assert.throws(() => work.missing(), /exports no function 'missing'/)
  assert.throws(() => work.giveFunction(), /could not be cloned/)
})

test('the late reply to a call that timed out is not taken for the next one', () => {
  const impatient = bridgeTo(url, { timeoutMs: 1 })
  assert.throws(() => impatient.echoAfter(300, 'late'), /did not answer in time/)
  assert.equal(work.echoAfter(400, 'wanted'), 'wanted')
})

test('a crash of the helper fails the call, and the next call gets a new helper', () => {
  work.add(7)
  assert.throws(() => work.crash(), /ended before it answered/)
  assert.equal(work.add(1), 1)
})

test('the helper does not keep the process alive', () => {
  const script = `
    import { bridgeTo } from ${JSON.stringify(import.meta.resolve('#dist/bridge/index.js'))}
    console.log(bridgeTo(new URL(${JSON.stringify(url)})).add(3))`
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', script], { timeout: 30_000 })
  assert.equal(String(output).trim(), '3')
})
