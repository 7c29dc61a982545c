import assert from 'node:assert/strict'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { after, describe, test } from 'node:test'
import { complete } from '#dist/cli/shell/completion.js'
import { tableOf } from '#dist/cli/shell/table.js'
import { ROOT_PASSWORD, runCommand, startServer } from '#support/server.js'
import { tempFolder } from '#support/temp-folder.js'

const server = await startServer({ workers: 1, maxWorkers: 1 })
after(server.close)
await server.request('POST', '/_api/collection', { name: 'people' })
await server.request('POST', '/_api/document/people', [{ _key: 'ada', zip: '01234', age: 36 }])

const folder = tempFolder()
const reynard = (args, input) =>
  runCommand(args, {
    input,
    cwd: folder,
    env: { REYNARD_SERVER: server.url, REYNARD_PASSWORD: ROOT_PASSWORD },
  })

describe('reynard query', () => {
  test('a pipe gets JSON, and warnings stay out of it', async () => {
    const query =
      'FOR p IN @@c FILTER p.zip == @zip AND p.age == @age FOR n IN 1..2500 RETURN n == 1 ? 1 / (n - 1) : n'
    const { code, stdout, stderr } = await reynard([
      'query',
      query,
      '--bind',
      '@c=people',
      '--bind',
      'zip=01234',
      '--bind',
      'age=36',
    ])
    assert.deepEqual([code, JSON.parse(stdout).length], [0, 2500])
    assert.match(stderr, /^warning 1562/)
  })

  test('it reads a file as Windows saves it, and standard input', async () => {
    writeFileSync(join(folder, 'q.aql'), '\ufeffFOR s IN ["é", "ü"]\r\nRETURN s', 'utf16le')
    assert.equal((await reynard(['query', '--file', 'q.aql', '--lines'])).stdout, '"é"\n"ü"\n')
    assert.equal((await reynard(['query'], 'FOR n IN [] RETURN n')).stdout, '[]\n')
  })

  test('--explain shows the plan and writes nothing', async () => {
    const { stdout } = await reynard(['query', '--explain', 'FOR p IN people REMOVE p IN people'])
    assert.match(stdout, /RemoveNode .*- REMOVE \S+ IN people/)
    assert.equal((await server.request('GET', '/_api/collection/people/count')).body.count, 1)
  })

  test('a fault is named, with status 1', async () => {
    const typo = await reynard(['query', 'FOR p IN poeple RETURN p'])
    assert.deepEqual([typo.code, typo.stdout], [1, ''])
    assert.match(typo.stderr, /did you mean 'people'/)
    assert.match(
      (await reynard(['query', 'RETURN 1', '--password', 'no'])).stderr,
      /does not let 'root' into '_system'/,
    )
  })
})

describe('reynard shell', () => {
  test('it takes JavaScript and AQL over several lines, up to the first error', async () => {
    const input = `
const twice = (n) => {
  return 2 * n
}
for (const n of [1]) print(twice(n))
for p in people
filter p.age > 30
return p._key
db.people.all()
  .limit(1).toArray().length
INSERT { _key: 'bob' } INTO people
RETURN NEW._key
db._createDatabase('other') && db._useDatabase('other') && db._name()
arango.GET('/_api/database/current').result.name
db._document('nowhere/x')
print('not reached')`
    const { code, stdout, stderr } = await reynard(['shell'], input)
    assert.equal(stdout.replace(/\s+/g, ' '), '2 [ "ada" ] 1 [ "bob" ] "other" "other" ')
    assert.deepEqual([code, stderr], [1, 'ArangoError 1203: collection or view not found: nowhere\n'])
  })

  test('a script has its arguments, its files and the modules', async () => {
    writeFileSync(
      join(folder, 'lib.js'),
      "exports.age = (key) => require('@arangodb').db.people.document(key).age",
    )
    writeFileSync(
      join(folder, 'main.js'),
      `#!/usr/bin/env reynard shell
      print(require('./lib').age(ARGUMENTS[0]), require('lodash').sum([1, 2]), require('@arangodb/users').exists('root'))
      db._executeTransaction({ collections: { write: 'people' }, action() { db.people.truncate(); throw new Error('stop') } })`,
    )
    const { code, stdout, stderr } = await reynard(['shell', 'main.js', 'ada'])
    assert.deepEqual([code, stdout], [1, '36 3 true\n'])
    assert.match(stderr, /^Error: stop\n.*main\.js:3/)
    assert.equal((await reynard(['shell', '--eval', 'db.people.count()'])).stdout, '2\n')
  })

  test('it follows what another client does', async () => {
    const code = `const graphs = require('@arangodb/general-graph')
      db._create('a').count()
      arango.PUT('/_api/collection/a/rename', { name: 'b' })
      db._drop('b')
      db._flushCache()
      graphs._graph(graphs._create('g').__name)
      arango.DELETE('/_api/gharial/g')
      ;[db._collection('a'), db._collection('b'), graphs._exists('g')]`
    assert.equal((await reynard(['shell', '--eval', code])).stdout, '[null,null,false]\n')
  })

  test('completion knows collections, members and AQL', () => {
    const database = {
      collections: () => [{ info: () => ({ name: 'people' }) }],
      queries: { builtinFunctions: () => [{ name: 'LENGTH' }] },
    }
    const session = { database, run: (action) => action() }
    assert.deepEqual(complete('x = Math.ab', session), [['abs'], 'ab'])
    assert.deepEqual(complete('FOR p IN pe', session), [['people'], 'pe'])
    assert.deepEqual(complete('RETURN LE', session), [['LENGTH(', 'LET'], 'LE'])
    assert.deepEqual(complete('missing.a', session), [[], 'a'])
  })

  test('a table fits the terminal and cannot steer it', () => {
    const rows = [
      { name: '日本語', n: 7, note: 'x'.repeat(50) },
      { name: '\x1b[2J', n: 1200 },
    ]
    assert.deepEqual(tableOf(rows, 30), [
      'name        n  note',
      '───────  ────  ───────────────',
      '日本語      7  xxxxxxxxxxxxxx…',
      '\\x1b[2J  1200',
    ])
    assert.equal(tableOf([1, 2], 30), undefined)
  })
})
