import assert from 'node:assert/strict'
import { after, test } from 'node:test'
import { startServer } from '#support/server.js'
import { foxxPath, install, withRouter } from '#support/services.js'

const { request, close } = await startServer({ workers: 1 })
after(close)

await install(request, '/tested', {
  'manifest.json': { main: 'index.js', tests: ['test/**/*.js', './test/a.js'] },
  'index.js': withRouter(`router.get((req, res) => res.json('served'))`),
  'test/a.js': `const { expect } = require('chai')
    describe('routes', () => {
      it('answers', () => expect(require('@arangodb/request').get(module.context.baseUrl).json).to.equal('served'))
      it('fails <&>', () => expect(1).to.equal(2))
      it('is pending')
    })`,
  'test/deep/b.js': `exports.exported = { before() { this.n = 1 }, 'shares this'() { require('assert').equal(this.n, 1) } }`,
})

const report = (query, accept) =>
  request('POST', foxxPath('/tests', '/tested', query), undefined, { headers: accept && { accept } })
const titles = (tests) => tests.map(({ fullTitle }) => fullTitle)

test('the default reporter lists the tests by outcome', async () => {
  const { stats, tests, passes, failures, pending } = (await report()).body
  assert.deepEqual(
    [stats.suites, stats.tests, stats.passes, stats.failures, stats.pending, tests.length],
    [2, 4, 2, 1, 1, 4],
  )
  assert.deepEqual([passes, failures, pending].map(titles), [
    ['routes answers', 'exported shares this'],
    ['routes fails <&>'],
    ['routes is pending'],
  ])
  assert.match(failures[0].err.stack, /expected 1 to equal 2[^]*test\/a\.js:4/)
  assert.deepEqual(titles((await report({ filter: 'routes ans' })).body.tests), ['routes answers'])
  assert.equal((await report({ reporter: 'nyan' })).status, 400)
})

test('the suite reporter nests them', async () => {
  const { suites } = (await report({ reporter: 'suite' })).body
  assert.deepEqual(
    suites.map(({ title, tests }) => [title, tests.map(({ result }) => result)]),
    [
      ['routes', ['pass', 'fail', 'pending']],
      ['exported', ['pass']],
    ],
  )
})

test('stream, tap and xunit give JSON unless their own format is asked for', async () => {
  assert.deepEqual(
    (await report({ reporter: 'stream' })).body.map(([event]) => event),
    ['start', 'pass', 'fail', 'pass', 'end'],
  )
  assert.match(
    (await report({ reporter: 'stream' }, 'application/x-ldjson')).text,
    /^\["start",\{"total":4\}\]\r\n\["pass",/,
  )
  assert.deepEqual((await report({ reporter: 'tap' })).body.slice(0, 3), [
    '1..4',
    'ok 1 routes answers',
    'not ok 2 routes fails <&>',
  ])
  assert.match(
    (await report({ reporter: 'tap' }, 'text/*')).text,
    /ok 3 routes is pending # SKIP -\n[^]*# pass 2\n# fail 1\n$/,
  )
  assert.equal((await report({ reporter: 'xunit' })).body[0], 'testsuite')
  const xml = await report({ reporter: 'xunit', idiomatic: true })
  assert.match(xml.headers['content-type'], /^application\/xml/)
  assert.match(xml.text, /^<\?xml.*\n<testsuite .*failures="1".*name="fails &#60;&#38;&#62;"/)
})

async function outcomesOf(mount, code) {
  await install(request, mount, { 'manifest.json': { tests: 'test.js' }, 'test.js': code })
  const { body } = await request('POST', foxxPath('/tests', mount))
  return body.tests.map(
    ({ title, duration, err }) => `${title}: ${err.message ?? (duration === undefined ? 'pending' : 'ok')}`,
  )
}

test('hooks run in order, and one that fails ends its suite', async () => {
  const outcomes = await outcomesOf(
    '/hooks',
    `const calls = [], note = (name) => () => { calls.push(name) }
    suite('outer', () => {
      suiteSetup(note('before')); suiteTeardown(note('after')); setup(note('each')); teardown(note('undo'))
      context('inner', () => { beforeEach(note('inner')); afterEach(note('undo inner')); specify('one', note('test')) })
      describe('broken', () => { before(() => { throw new Error('no') }); after(note('cleaned')); it('never', note('never')) })
    })
    describe('last', () => it('calls', () => { throw new Error(calls.join()) }))`,
  )
  assert.deepEqual(outcomes, [
    'one: ok',
    '"before all" hook: no',
    'calls: before,each,inner,test,undo inner,undo,cleaned,after',
  ])
})

test('tests may be asynchronous, time out, skip, be retried or be the only ones', async () => {
  const outcomes = await outcomesOf(
    '/modes',
    `let attempts = 0
    it('left out', () => {})
    describe.only('chosen', () => {
      it('promise', async () => { await null; throw new Error('rejected') })
      it('done', (done) => { setTimeout(done, 1) })
      it('never done', function (done) { this.timeout(10) })
      it('skips', function () { this.skip() })
      it.skip('skipped', () => {})
      it('flaky', function () { this.retries(2); if (++attempts < 3) throw new Error() })
    })`,
  )
  assert.deepEqual(outcomes, [
    'promise: rejected',
    'done: ok',
    'never done: Timeout of 10ms exceeded',
    'skips: pending',
    'skipped: pending',
    'flaky: ok',
  ])
})

test('an inner only narrows an outer one', async () => {
  const outcomes = await outcomesOf(
    '/narrowed',
    `describe.only('a', () => { it('left out', () => {}); it.only('one', () => {}) })
    describe.only('b', () => { it('left out', () => {}); describe.only('c', () => it('two', () => {})) })
    describe('d', () => { it.only('three', () => {}); describe.only('e', () => it('left out', () => {})) })`,
  )
  assert.deepEqual(outcomes, ['one: ok', 'two: ok', 'three: ok'])
})

test('a test may change its time limit after it has begun to wait', async () => {
  const outcomes = await outcomesOf(
    '/limits',
    `const wait = () => new Promise((resolve) => setTimeout(resolve, 100))
    it('longer', async function () { await null; this.timeout(60000); await wait() }).timeout(20)
    it('shorter', async function () { await null; this.timeout(5); await wait() })`,
  )
  assert.deepEqual(outcomes, ['longer: ok', 'shorter: Timeout of 5ms exceeded'])
})

test('a script runs test files of its choice through @arangodb/mocha', async () => {
  await install(request, '/chosen', {
    'manifest.json': { scripts: { check: 'check.js' } },
    'a.js': `it('yes', () => {}); it('no', () => {})`,
    'check.js': `const service = require('@arangodb/foxx/manager').lookupService(module.context.mount)
      const run = (file, context) => service.run(file, { context })
      const file = require('fs').listTree(require('fs').join(service.root, service.path)).find((name) => name === 'a.js')
      module.exports = require('@arangodb/mocha').run(run, [file], 'tap', /^y/)[1]`,
  })
  assert.equal((await request('POST', foxxPath('/scripts/check', '/chosen'))).body, 'ok 1 yes')
})
