import assert from 'node:assert/strict'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { after, test } from 'node:test'
import { gzipSync } from 'node:zlib'
import iconv from 'iconv-lite'
import { Export } from '#dist/transfer/export.js'
import { importFile } from '#dist/transfer/import.js'
import { parseExactJson } from '#dist/values/json.js'
import { openTestEngine } from '#support/engine.js'

const engine = openTestEngine()
const { db, directory } = engine
after(() => engine.close())

function recorder() {
  const [notes, refusals] = [[], []]
  return {
    notes,
    refusals,
    note: (message) => notes.push(message),
    refusal: (place, reason) => refusals.push(`${place.replace(/.*, /, '')}: ${reason}`),
    progress: () => ({ advance() {}, end() {} }),
  }
}

let made = 0

/** Imports `content` into a new collection, and gives its documents without what the server generates. */
async function load(
  content,
  { name = 'data.csv', collection = `c${++made}`, keys = false, ...options } = {},
) {
  const file = join(directory, name)
  writeFileSync(file, content)
  const reporter = recorder()
  const defaults = { create: 'document', merges: new Map(), removals: [], translations: new Map() }
  const counts = await importFile(db, { file, collection, ...defaults, ...options }, reporter)
  const documents = Array.from(db.collection(collection).scan(), (text) => {
    const { _key, _id, _rev, ...document } = parseExactJson(text)
    return keys ? { _key, ...document } : document
  })
  return { documents, counts, collection, ...reporter }
}

const documentsOf = async (...args) => (await load(...args)).documents

const exported = (collection, options) =>
  [...new Export(db, { source: { collection }, fields: [], raw: false, ...options }, recorder())].join('')

const CLEAN =
  'name,zip,price,account,active\nJürgen Größe,01234,1234.5,9007199254740993,true\n"Li, Ö €",75001,-0.25,7,false\n'
const GERMAN =
  'name;zip;price;account;active\nJürgen Größe;01234;1234,5;9007199254740993;true\nLi, Ö €;75001;-0,25;7;false\n'
const PEOPLE = [
  { name: 'Jürgen Größe', zip: '01234', price: 1234.5, account: 9007199254740993n, active: true },
  { name: 'Li, Ö €', zip: '75001', price: -0.25, account: 7, active: false },
]

const SAME_AS_CLEAN = {
  'nothing odd': CLEAN,
  'a byte-order mark': `\ufeff${CLEAN}`,
  'UTF-16': iconv.encode(CLEAN, 'utf-16le', { addBOM: true }),
  'big-endian UTF-16 without a mark': iconv.encode(CLEAN, 'utf-16be'),
  'Windows-1252': iconv.encode(CLEAN, 'windows-1252'),
  gzip: gzipSync(CLEAN),
  CRLF: CLEAN.replaceAll('\n', '\r\n'),
  'old Mac line ends': CLEAN.replaceAll('\n', '\r'),
  'empty rows': `\n${CLEAN.replace('true\n', 'true\n\n  \n')},,,,\n`,
  'a title': `Customers\n\n${CLEAN}`,
  'a padded title and a comment': `Customers,,,,\n# made on 1 May, by hand\n${CLEAN}`,
  'a title with a comma': `Customers, May 2024\n\n${CLEAN}`,
  'spaces after separators': CLEAN.replace(/,(?! Ö)/g, ', '),
  'a separator at the end of each row': CLEAN.replaceAll('\n', ',\n'),
  'semicolons and decimal commas': GERMAN,
  'thousands points': GERMAN.replace('1234,5', '1.234,5'),
  "Excel's separator hint": `sep=;\n${GERMAN}`,
  tabs: GERMAN.replaceAll(';', '\t'),
  'every field in quotes': GERMAN.replace(/[^;\n]+/g, '"$&"'),
  'TRUE and FALSE': CLEAN.replace('true', 'TRUE').replace('false', 'FALSE'),
  'a point after a long integer': CLEAN.replace('993', '993.0'),
  'all of it at once': iconv.encode(
    `Kunden;;;;\r\n;;;;\r\n${GERMAN.replaceAll('\n', '\r\n')};;;;\r\n`,
    'windows-1252',
  ),
}

for (const [oddity, content] of Object.entries(SAME_AS_CLEAN)) {
  test(`a table with ${oddity} gives the documents of a clean one`, async () => {
    const { documents, refusals } = await load(content)
    assert.deepEqual([documents, refusals], [PEOPLE, []])
  })
}

const AMBIGUOUS = [
  [
    'a;b\nx;1.234\n',
    /line 2: .*"1\.234" may have a fraction or thousands.*--decimal/,
    { decimal: ',' },
    { a: 'x', b: 1234 },
  ],
  [
    'a;b\nx;1,5\ny;2.5\n',
    /line 2: .*"1,5", but "2\.5" on line 3.*--datatype/,
    { datatypes: new Map([['b', 'string']]) },
    { a: 'x', b: '1,5' },
  ],
  ['a,b;c\nx,y;z\n', /"," or ";".*--separator/, { separator: ';' }, { 'a,b': 'x,y', c: 'z' }],
  ['x,1.5\ny,2\n', /line 1: .*looks like data.*--skip-lines/, { skipLines: 0 }, { x: 'y', 1.5: 2 }],
  [
    'Who,,What\na,b,c\nx,y,z\n',
    /column 2 has values but no name.*--skip-lines/,
    { skipLines: 1 },
    { a: 'x', b: 'y', c: 'z' },
  ],
  ['a,b\n"x,1\ny,2\n', /line 2: a quote opens here.*--quote/, { quote: '' }, { a: '"x', b: 1 }],
  [
    iconv.encode('a,b\nПривет,1\n', 'windows-1251'),
    /line 2: .*--encoding/,
    { encoding: 'windows-1251' },
    { a: 'Привет', b: 1 },
  ],
  [
    Buffer.concat([Buffer.from('a\né\n'), Buffer.from([0xe9])]),
    /line 3: .*not UTF-8.*--encoding/,
    { encoding: 'latin1' },
    { a: 'Ã©' },
  ],
]

test('an ambiguous file changes nothing, and its message names the flag that settles it', async () => {
  for (const [content, message, settled, first] of AMBIGUOUS) {
    await assert.rejects(load(content, { collection: 'untouched' }), message)
    assert.equal(db.findCollection('untouched'), undefined)
    assert.deepEqual((await documentsOf(content, settled))[0], first)
  }
})

test('a file that is cut off, empty or no text does not empty the collection', async () => {
  const { collection } = await load(CLEAN)
  const options = { collection, overwrite: true }
  await assert.rejects(load(gzipSync(CLEAN).subarray(0, 60), options), /incomplete gzip/)
  await assert.rejects(load('PK\x03\x04', options), /save the sheet as CSV/)
  for (const blank of ['', '\ufeff\r\n']) await assert.rejects(load(blank, options), /it is empty/)
  await assert.rejects(load('a,a\n1,2', options), /two columns are named "a"/)
  assert.equal(db.collection(collection).count(), 2)
})

test('quotes keep text, and what is not a number is not made one', async () => {
  const { documents, notes } = await load(
    'a,b,c,d,e,__proto__\n"12",,1.10,+4915112345678,3,x\n"",null,beta,1e999,n/a,"true"\n"a ""b""\nc",äöüß,rc,,4,\n',
  )
  assert.deepEqual(documents, [
    { a: '12', c: '1.10', d: '+4915112345678', e: 3, ['__proto__']: 'x' },
    { a: '', c: 'beta', d: '1e999', e: 'n/a', ['__proto__']: 'true' },
    { a: 'a "b"\nc', b: 'äöüß', c: 'rc', e: 4 },
  ])
  assert.match(
    notes.join('\n'),
    /column "e": 1 of its values stay text among numbers, such as "n\/a" on line 3/,
  )
})

test('a bad row is reported with its line, and the others are taken', async () => {
  const content =
    '_key,n\r\na,1\r\n"b","x\r\ny"\r\nc\r\n\r\na,2\r\nbad key,3\r\nd,4,5\r\n"e,6\r\n"f",7\r\n_key,n\r\ng,8\r\n'
  const { counts, refusals } = await load(content)
  assert.deepEqual(counts, { created: 3, updated: 0, ignored: 0, refused: 6 })
  const expected = [
    /^line 5: .*this row 1/,
    /^line 7: unique/,
    /^line 8: .*key/,
    /^line 9: .*this row 3/,
    /^line 10: a quote .* up to 11/,
    /^line 12: it repeats/,
  ]
  expected.forEach((pattern, index) => assert.match(refusals[index], pattern))
})

test('JSON is read in every layout, across the pieces it arrives in', async () => {
  const many = Array.from({ length: 1500 }, (_, n) => ({ n, text: `}]\\",${'é'.repeat(30)}`, list: [{ n }] }))
  const layouts = [
    JSON.stringify(many),
    `\ufeff${JSON.stringify(many, null, 2).replaceAll('\n', '\r\n')}`,
    many.map((one) => JSON.stringify(one)).join('\r\n\r\n'),
    many.map((one) => JSON.stringify(one, null, 1)).join('\n'),
  ]
  for (const content of layouts) assert.deepEqual(await documentsOf(content, { name: 'data.txt' }), many)
})

test('bad JSON spoils only its own value', async () => {
  const lines = await load('{"n":9007199254740993}\n{"n":\n[1]\n{"n":2}\n', { name: 'a.json' })
  assert.deepEqual(lines.documents, [{ n: 9007199254740993n }, { n: 2 }])
  assert.deepEqual(
    lines.refusals.map((text) => text.slice(0, 6)),
    ['line 2', 'line 3'],
  )
  const array = await load('[\n{"n":1},\n{"n":x},\n7,\n{"n":2},\n{"n":', { name: 'a.json' })
  assert.deepEqual(array.documents, [{ n: 1 }, { n: 2 }])
  assert.deepEqual(
    array.refusals.map((text) => text.slice(0, 6)),
    ['line 3', 'line 4', 'line 6'],
  )
})

test('attributes are typed, merged, removed, renamed and prefixed', async () => {
  const { documents, refusals } = await load(
    'id,from,to,n,flag,secret\n007,1,b/2,"012",0,s\n8,3,4,many,1,s\n',
    {
      keys: true,
      create: 'edge',
      translations: new Map(Object.entries({ id: '_key', from: '_from', to: '_to' })),
      datatypes: new Map(Object.entries({ n: 'number', flag: 'boolean' })),
      merges: new Map([['label', '[id]-[n]']]),
      removals: ['secret'],
      fromPrefix: 'a',
      toPrefix: 'c',
    },
  )
  assert.deepEqual(documents, [
    { _key: '007', _from: 'a/1', _to: 'b/2', n: 12, flag: false, label: '007-12' },
  ])
  assert.deepEqual(refusals, ['line 3: "many" in column "n" is not a number'])
  await assert.rejects(load('a\n1', { translations: new Map([['id', '_key']]) }), /--translate names "id"/)
})

test('a taken key is updated, replaced or ignored as asked', async () => {
  const outcomes = {
    update: [{ a: 1, b: 2 }, 'updated'],
    replace: [{ b: 2 }, 'updated'],
    ignore: [{ a: 1 }, 'ignored'],
  }
  for (const [onDuplicate, [document, counted]] of Object.entries(outcomes)) {
    const { collection } = await load('_key,a\nk,1')
    const { documents, counts } = await load('_key,b\nk,2\nl,3', { collection, onDuplicate })
    assert.deepEqual(
      [documents[0], counts],
      [document, { created: 1, updated: 0, ignored: 0, refused: 0, [counted]: 1 }],
    )
  }
})

test('an export in any format imports as the same documents', async () => {
  const documents = [
    ...PEOPLE,
    { name: 'a "b"\n\tc; d', zip: '', price: 1e21 },
    { name: 'true', zip: ' 12 ', note: '1,5' },
  ]
  const collection = db.createCollection('original')
  collection.insert(documents)
  for (const format of ['json', 'jsonl', 'csv', 'tsv']) {
    assert.deepEqual(
      await documentsOf(exported('original', { format }), { name: `out.${format}` }),
      documents,
      format,
    )
  }
})

test('exported text does not become a formula, unless raw output is asked for', () => {
  db.createCollection('formulas').insert([
    { '=head': '=1+1', n: -5 },
    { '=head': '@cmd', n: '-5' },
    { '=head': { a: 1 } },
  ])
  const options = { format: 'csv', fields: ['=head', 'n'] }
  assert.equal(exported('formulas', options), `'=head,n\n'=1+1,-5\n'@cmd,"'-5"\n"{""a"":1}",\n`)
  assert.match(exported('formulas', { ...options, raw: true }), /^=head,n\n=1\+1,-5\n@cmd,"-5"\n/)
})
