import assert from 'node:assert/strict'
import { test } from 'node:test'
import { setTimeout } from 'node:timers/promises'
import { createModules } from '#dist/modules/index.js'
import { currentScope, runInScope } from '#dist/modules/scope.js'

test('a module is built once, and has its 2.x name too', () => {
  const modules = createModules()
  assert.equal(modules.require('org/arangodb'), modules.require('@arangodb'))
  assert.equal(modules.require('org/arangodb/crypto'), modules.require('@arangodb/crypto'))
  assert.equal(modules.require('internal').db, modules.require('@arangodb').db)
  assert.equal(modules.has('constructor'), false)
  assert.throws(() => modules.require('@arangodb/nothing'), { errorNum: 3100 })
})

test("one service's changes to the exports do not reach another", () => {
  const vandal = createModules()
  vandal.require('@arangodb').db._query = null
  vandal.require('@arangodb').errors.ERROR_ARANGO_CONFLICT.code = 0
  vandal.require('@arangodb').aql.join = null
  vandal.require('@arangodb/request').get = null
  vandal.require('@arangodb/crypto').md5 = null
  vandal.require('fs').read = null

  const other = createModules()
  const { db, errors, aql, ERROR_ARANGO_CONFLICT } = other.require('@arangodb')
  assert.deepEqual([errors.ERROR_ARANGO_CONFLICT.code, ERROR_ARANGO_CONFLICT], [1200, 1200])
  const kept = [
    typeof db._query,
    typeof aql.join,
    typeof other.require('@arangodb/request').get,
    typeof other.require('@arangodb/crypto').md5,
    typeof other.require('fs').read,
  ]
  assert.deepEqual(new Set(kept), new Set(['function']))
})

test('a module that is not built loads, and says so when it is used', () => {
  assert.throws(
    () => createModules().require('@arangodb/pregel').start('pagerank'),
    /not implemented: Pregel/,
  )
})

test('a scope follows its own code across awaits', async () => {
  const nameAfter = (database, delay) =>
    runInScope({ database }, async () => {
      await setTimeout(delay)
      return currentScope().database
    })
  assert.deepEqual(await Promise.all([nameAfter('slow', 20), nameAfter('quick', 1)]), ['slow', 'quick'])
  assert.throws(currentScope, /outside any request/)
})

test('the console formats, indents and logs at each level', () => {
  const logged = []
  const console = createModules({ log: (...entry) => logged.push(entry) }).require('console')
  console.log('%s = %i%%', 'value', 20.5)
  console.group('group')
  console.warn({ a: 1 })
  console.groupEnd()
  console.errorLines('one\ntwo')
  console.debug('fine')
  assert.throws(() => console.assert(false, 'wanted %d', 1), /wanted 1/)
  assert.deepEqual(logged, [
    ['info', 'value = 20%'],
    ['info', 'group'],
    ['warn', '  { a: 1 }'],
    ['error', 'one'],
    ['error', 'two'],
    ['debug', 'fine'],
    ['error', 'wanted 1'],
  ])
})

test('actions fill in a raw response', () => {
  const actions = createModules().require('@arangodb/actions')
  const res = {}
  actions.resultOk({}, res, actions.HTTP_CREATED, { id: 1 }, { etag: 'x' })
  assert.deepEqual([res.responseCode, res.headers], [201, { etag: 'x' }])
  assert.deepEqual(JSON.parse(res.body), { id: 1, error: false, code: 201 })
  actions.resultNotFound({}, res, actions.ERROR_ARANGO_DOCUMENT_NOT_FOUND)
  assert.deepEqual(JSON.parse(res.body), {
    error: true,
    code: 404,
    errorNum: 1202,
    errorMessage: 'document not found',
  })
})
