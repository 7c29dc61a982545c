import assert from 'node:assert/strict'
import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import { writeZip } from '#dist/foxx/bundle/zip.js'
import { checkService } from '#dist/transfer/check/index.js'
import { runCommand } from '#support/server.js'
import { folderOf } from '#support/services.js'
import { tempFolder } from '#support/temp-folder.js'

const problemsOf = (files, target = 'reynard') =>
  checkService(folderOf(files), target).problems.map(
    ({ file, line, message }) => `${file}:${line}: ${message}`,
  )

function assertMatches(problems, patterns) {
  assert.equal(problems.length, patterns.length, problems.join('\n'))
  patterns.forEach((pattern, index) => assert.match(problems[index], pattern))
}

test('nothing is said against a service that runs, and none of it is run', () => {
  const trace = join(tempFolder(), 'ran')
  const main = `
    const { db, aql, query } = require('@arangodb')
    require('fs').write(${JSON.stringify(trace)}, '')
    require('joi'), require('lodash/get'), require('node:os'), require('@arangodb/foxx/sessions'), require('shipped')
    try { require('optional') } catch {}
    const filter = aql\`FILTER d.n > \${1}\`
    const start = aql\`FOR d IN \${db.items}\`
    query\`FOR d IN \${db.items} \${filter} SORT d.\${'n'} \${direction} \${limit} \${ending}\`
    db._query(aql\`\${start} RETURN CONCAT(\${aql.join(parts, ', ')})\`)
    db._query('FOR v IN 1..' + depth + ' ' + direction + ' "' + id + '" edges RETURN MY::FN(v)')
    let built = 'FOR d IN items'
    built += ' RETURN d'
    db._query(built)
    console.log('RETURN to sender')`
  const files = {
    'index.js': main,
    'node_modules/shipped/index.js': "require('absent')",
    'public/app.js': "require('react')",
  }
  assert.deepEqual(problemsOf(files), [])
  assert.equal(existsSync(trace), false)
})

test('each missing module and API is named with its file and line', () => {
  const files = {
    'manifest.json': { main: 'index.ts', scripts: { setup: 'setup.js', gone: 'gone.js' } },
    'index.ts':
      "import pregel from '@arangodb/pregel'\nconst name: string = pregel.x\nrequire(`./routes/${name}`)",
    'routes/a.js':
      "require('left-pad')\nrequire('./nowhere')\nrequire('@arangodb/graph-blueprint')\nrequire('../broken')",
    'broken.js': '\nlet a = (;',
    'setup.js': `const { db } = require('@arangodb'), internal = require('internal')
      db._createView('v', 'arangosearch')
      db.items.ensureIndex({ type: 'inverted', fields: ['a'] })
      db._noSuchThing()
      internal.debugSetFailAt(internal.errors.ERROR_QUEUE_UNKNOWN.code)`,
  }
  assertMatches(problemsOf(files), [
    /^manifest.json:1: .*gone\.js/,
    /^index.ts:1: .*Pregel/,
    /^setup.js:2: _createView/,
    /^setup.js:3: .*'inverted'/,
    /^setup.js:4: db._noSuchThing/,
    /^setup.js:5: there is no error ERROR_QUEUE_UNKNOWN/,
    /^setup.js:5: .*'debugSetFailAt'/,
    /^routes\/a.js:1: .*'left-pad'.*npm install/,
    /^routes\/a.js:2: there is no file/,
    /^routes\/a.js:3: Reynard has no module/,
    /^broken.js:2: Unexpected token/,
  ])
})

test('a query that does not parse, or needs what is lacking, is named with its line', () => {
  const main = `const { db, aql, query } = require('@arangodb')
    query\`FOR d IN \${db.items}
      \${filter}
      FILTER d.a == 1 AND AND d.b
      RETURN d\`
    const text = 'FOR d IN items'
    db._createStatement({ query: text })
    db._query('RETURN SKIPLIST(items, {})')
    db._query(aql\`FOR d IN view SEARCH d.a == \${1} RETURN d\`)
    const piece = aql\`FILTER \${word} IN TOKENS(d.text, 'text_en')\``
  assertMatches(problemsOf({ 'index.js': main }), [
    /:4: the query does not parse/,
    /:6: .*end of query/,
    /:8: SKIPLIST/,
    /:9: SEARCH/,
    /:10: TOKENS/,
  ])
})

test('for ArangoDB 4, other things are lacking', () => {
  const main = `const { db } = require('@arangodb')
    require('@arangodb/aql/functions').register('my::fn', () => 1)
    db.items.ensureIndex({ type: 'fulltext', fields: ['text'] })
    db._query('FOR d IN FULLTEXT(items, "text", "a") RETURN my::fn(d)')
    db._query('FOR d IN NEAR(places, 0, 0, 5) RETURN d')`
  assert.deepEqual(problemsOf({ 'index.js': main }), [])
  const files = { 'index.js': `${main}\ndb._query('FOR d IN view SEARCH PHRASE(d.text, "a") RETURN d')` }
  assertMatches(problemsOf(files, 'arangodb4'), [
    /:2: .*user-defined/,
    /:3: .*'fulltext'/,
    /:4: .*FULLTEXT/,
    /:4: .*MY::FN/,
  ])
})

test('the command reads a zip with a wrapping folder, and its status tells the verdict', async () => {
  const zip = join(tempFolder(), 'service.zip')
  const manifest = `\ufeff${JSON.stringify({ name: 'old', controllers: { '/': 'app.js' } })}`
  const files = {
    'old/manifest.json': manifest,
    'old/app.js': "require('org/arangodb/foxx')",
    '__MACOSX/old/._app.js': '\0',
  }
  writeFileSync(
    zip,
    writeZip(
      Object.entries(files).map(([path, text]) => ({ path, kind: 'file', read: () => Buffer.from(text) })),
    ),
  )
  const sound = await runCommand(['check', zip])
  assert.deepEqual([sound.code, sound.stdout], [0, 'old is a Foxx 2.x service: 1 file read, 0 problems\n'])
  const broken = await runCommand(['check', folderOf({ 'manifest.json': '{\n"main": }' }), '--json'])
  const [{ kind, line }] = JSON.parse(broken.stdout).problems
  assert.deepEqual([broken.code, kind, line], [1, 'manifest', 2])
})
