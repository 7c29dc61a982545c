// The memory of a streaming cursor as it passes over a large collection. Flag: --size 2000000
import assert from 'node:assert/strict'
import { parseArgs } from 'node:util'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { openTestEngine } from '#support/engine.js'
import { batchesOf } from '../queries/data.js'
import { figure, printTable } from '../support/table.js'

const QUERIES = ['FOR u IN users RETURN u', 'FOR u IN users RETURN u.name']
const BATCH = 1000
const STOPS = 4

const size = Number(parseArgs({ options: { size: { type: 'string', default: '2000000' } } }).values.size)
setFlagsFromString('--expose-gc')
const collectGarbage = runInNewContext('gc')

function heapMegabytes() {
  collectGarbage()
  return figure(process.memoryUsage().heapUsed / 2 ** 20)
}

const { db, close } = openTestEngine()
try {
  const users = db.createCollection('users')
  for (const documents of batchesOf('users', size)) users.insert(documents)
  const stops = Array.from({ length: STOPS }, (_, stop) => ((stop + 1) * size) / STOPS)
  const rows = QUERIES.map((query) => {
    const cursor = db.queries.run({ query, options: { stream: true } })
    let taken = 0
    const heaps = [BATCH, ...stops].map((stop) => {
      while (taken < stop && cursor.hasMore()) taken += cursor.take(BATCH).length
      return heapMegabytes()
    })
    assert.deepEqual([taken, cursor.hasMore()], [size, false])
    return [query, ...heaps]
  })
  printTable(['Heap in MB after so many rows', ...[BATCH, ...stops].map(figure)], rows)
} finally {
  close()
}
