import assert from 'node:assert/strict'
import { test } from 'node:test'
import { buildSync } from 'esbuild'

function load(path) {
  const { outputFiles } = buildSync({
    entryPoints: [`console/src/${path}`],
    bundle: true,
    format: 'esm',
    write: false,
    define: { 'location.href': '"http://localhost/_console/"' },
  })
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`)
}

const { importPartsOf } = await load('views/collections/import-file.ts')
const { bindNamesOf, offsetOfFault, sourceOf } = await load('editor/aql-text.ts')
const { reformatObject } = await load('lib/json.ts')

const { withoutFormula } = await load('lib/format.ts')
const { endpointOf } = await load('views/routes/routes-file.ts')
const { dryRun } = await load('views/routes/dry-run.ts')

const imported = (name, content) =>
  importPartsOf(name, Buffer.from(content))
    .map(({ body }) => body)
    .join('\n')

test('a table is read as spreadsheets save it', () => {
  const expected = '{"_key":"1","name":"Zoë","amount":12.5,"zip":"01234"}'
  for (const content of [
    '_key,name,amount,zip\n1,Zoë,12.5,01234',
    '\ufeff_key;name;amount;zip\r\n1;"Zoë";12.5;01234\r\n;;;\r\n',
    'sep=|\r\n_key|name|amount|zip||\r\n1|Zoë|12.5|01234||\r\n',
    '_key, name, amount, zip\n  \n1, Zoë, 12.5, 01234\n',
    Buffer.from('\ufeff_key\tname\tamount\tzip\n1\tZoë\t12.5\t01234\n', 'utf16le'),
  ]) {
    assert.equal(imported('table.csv', content), expected)
  }
  assert.equal(imported('table.csv', 'a,b\nTRUE,FALSE'), '{"a":true,"b":false}')
})

test('a file that could be misread is refused with the cause', () => {
  assert.throws(() => imported('a.csv', Buffer.from('name\nZoë', 'latin1')), /not UTF-8/)
  assert.throws(() => imported('a.csv', 'name;amount\nAl;1.200'), /may mark thousands/)
  assert.throws(() => imported('a.csv', 'name,name\nAl,Bo'), /"name" twice/)
  assert.throws(() => imported('a.csv', 'Staff,\nname,age\nAl,3'), /does not name every column/)
  assert.throws(() => imported('a.jsonl', '\n'), /no documents/)
})

test('JSON Lines go in parts, and one indented object is one document', () => {
  assert.deepEqual(
    importPartsOf('a.jsonl', Buffer.from('{}\n'.repeat(6000))).map(({ offset }) => offset),
    [0, 5000],
  )
  assert.deepEqual(JSON.parse(imported('a.json', '{\n "a": 1\n}\n')), [{ a: 1 }])
})

test('parameters and loops are found outside of strings and comments', () => {
  const query = 'FOR d IN @@list /* @a */ FILTER d.mail == "x@b" && d.n == @n // FOR d IN other'
  assert.deepEqual(bindNamesOf(query), ['@list', 'n'])
  assert.equal(sourceOf(query, 'd'), '@@list')
})

test("an error's column counts code points", () => {
  assert.equal(offsetOfFault('LET a = 1\n"🦊" x', 'unexpected name (at position 2:5)'), 15)
})

test('a document keeps its digits and its odd attribute names in the editor', () => {
  const stored = '{"_rev":"1","__proto__":"2 \\" 3","n":-9007199254740993}'
  assert.equal(reformatObject(stored, ['_rev']), '{\n  "__proto__": "2 \\" 3",\n  "n": -9007199254740993\n}')
})

test('a download disarms each way to begin a formula', () => {
  for (const cell of ['=1', '-1', '@a', ' =1', '\n+1', '＝1']) assert.equal(withoutFormula(cell), `'${cell}`)
  assert.equal(withoutFormula(' a=1'), ' a=1')
})

test("a test of a route's query binds all that the service would", async () => {
  const aql = 'RETURN [@path.id, @query.n, @parameters.raw, @headers.h, @body, @@notes]'
  const route = { method: 'post', path: '/:id', aql, request: { query: { n: { type: 'integer' } } } }
  const values = endpointOf({ routes: [route] }, route).parameters.map((parameter) => [parameter, '1'])
  const db = {
    result: async () => [],
    call: async () => ({ result: { id: '1' } }),
    rows: (_, bound) => bound,
  }
  assert.deepEqual(await dryRun({ db, mount: '/my-app' }, aql, { values, body: '{}' }), {
    path: { id: '1' },
    query: { n: 1, raw: '1' },
    parameters: { n: '1', raw: '1' },
    headers: { h: '1' },
    body: {},
    '@notes': 'my_app_notes',
  })
})
