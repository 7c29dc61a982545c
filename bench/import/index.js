// How fast `reynard import` loads a file, and whether its memory grows with the file.
import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { closeSync, openSync, rmSync, statSync, writeSync } from 'node:fs'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { ROOT_PASSWORD, spawnCommand, spawnServer } from '#support/server.js'
import { tempFolder } from '#support/temp-folder.js'
import { figure, printTable } from '../support/table.js'

const { values: flags } = parseArgs({ options: { documents: { type: 'string', default: '2000000' } } })

const DOCUMENTS = Number(flags.documents)
const QUARTERS = [0, 1, 2, 3]
const SAMPLE_MS = 500
const CITIES = ['Köln', 'Lyon', 'Porto', 'Oslo, Norway']

const documentOf = (n) => ({
  _key: `u${n}`,
  name: `User ${n}`,
  email: `user${n}@example.com`,
  city: CITIES[n % CITIES.length],
  age: 18 + (n % 60),
  score: (n % 10_000) / 100,
  active: n % 3 === 0,
})

const csvLine = (values) =>
  values.map((value) => (String(value).includes(',') ? `"${value}"` : value)).join(',')

const FORMATS = {
  jsonl: { head: '', line: JSON.stringify },
  csv: {
    head: `${csvLine(Object.keys(documentOf(0)))}\n`,
    line: (document) => csvLine(Object.values(document)),
  },
}

function writeInput(path, { head, line }) {
  const file = openSync(path, 'w')
  writeSync(file, head)
  for (let start = 0; start < DOCUMENTS; start += 10_000) {
    const length = Math.min(10_000, DOCUMENTS - start)
    writeSync(file, Array.from({ length }, (_, offset) => `${line(documentOf(start + offset))}\n`).join(''))
  }
  closeSync(file)
}

/** The highest of the samples in each quarter of the run. */
const peaksOf = (samples) =>
  QUARTERS.map((quarter) => {
    const part = samples.slice((quarter * samples.length) / 4, ((quarter + 1) * samples.length) / 4)
    return figure(Math.max(0, ...part))
  }).join(', ')

function sampleMemory(pid, samples) {
  try {
    samples.push(Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)])) / 1024)
  } catch {
    // The process has just ended.
  }
}

async function measure(name, format) {
  const folder = tempFolder()
  const path = join(folder, `users.${name}`)
  writeInput(path, format)
  const server = await spawnServer(['--data', join(folder, 'data'), '--workers', '2'])
  try {
    const start = performance.now()
    const target = ['--server', server.url, '--password', ROOT_PASSWORD]
    const { child, exited } = spawnCommand([
      'import',
      path,
      '--collection',
      'users',
      '--create-collection',
      ...target,
    ])
    const [ofCommand, ofServer] = [[], []]
    const sampler = setInterval(
      () => (sampleMemory(child.pid, ofCommand), sampleMemory(server.pid, ofServer)),
      SAMPLE_MS,
    )
    const { code, stderr } = await exited
    const seconds = (performance.now() - start) / 1000
    clearInterval(sampler)

    assert.equal(code, 0, stderr)
    assert.equal((await server.request('GET', '/_api/collection/users/count')).body.count, DOCUMENTS)
    const { _id, _rev, ...last } = (await server.request('GET', `/_api/document/users/u${DOCUMENTS - 1}`))
      .body
    assert.deepEqual(last, documentOf(DOCUMENTS - 1))
    return [
      name,
      figure(statSync(path).size / 2 ** 20),
      figure(DOCUMENTS / seconds),
      peaksOf(ofCommand),
      peaksOf(ofServer),
    ]
  } finally {
    await server.stop()
    rmSync(folder, { recursive: true })
  }
}

const rows = []
for (const [name, format] of Object.entries(FORMATS)) rows.push(await measure(name, format))
printTable(
  [
    `${figure(DOCUMENTS)} documents`,
    'MB',
    'Documents/s',
    'Command, peak MB by quarter',
    'Server, peak MB by quarter',
  ],
  rows,
)
