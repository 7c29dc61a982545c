import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import fs, { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import { join } from 'node:path'
import { test } from 'node:test'
import { createEngineShare, openEngine } from '#dist/engine/index.js'
import { Connection } from '#dist/store/sqlite/driver.js'
import { SqliteFolder } from '#dist/store/sqlite/folder.js'
import { eventually } from '#support/eventually.js'
import { rowsOf } from '#support/queries.js'
import { ROOT_PASSWORD, runCommand, spawnServer } from '#support/server.js'
import { tempFolder } from '#support/temp-folder.js'
import { assertSound, error, insert, keysOf } from './helpers.js'

const SYSTEM_FILE = 'database-1.sqlite'

async function withEngine(dataDirectory, action) {
  const owner = createEngineShare({ dataDirectory })
  const backend = openEngine(owner.share, 0)
  try {
    return await action(backend.database('_system'), backend)
  } finally {
    backend.close()
    owner.close()
  }
}

/** A closed data folder with the indexed collection `items`. */
async function filledFolder() {
  const folder = tempFolder()
  const ids = await withEngine(folder, (db) => {
    const items = db.createCollection('items')
    const { index } = items.ensureIndex({ type: 'persistent', fields: ['n'], name: 'byN' })
    items.insert(Array.from({ length: 300 }, (_, n) => ({ n, text: `item ${n}`.repeat(20) })))
    return { collection: items.info().id, index: index.id.split('/')[1] }
  })
  return { folder, file: join(folder, SYSTEM_FILE), ...ids }
}

function runSql(file, text) {
  const connection = new Connection(file)
  connection.execute(text)
  connection.close()
}

test('a foreign, cut or newer file is refused and left as it is', async () => {
  const { folder, file } = await filledFolder()
  const good = readFileSync(file)
  const foreign = join(tempFolder(), 'other.sqlite')
  runSql(foreign, 'CREATE TABLE other (x)')
  const newer = Buffer.from(good)
  newer.writeInt16BE(2, 60)
  for (const [bytes, expected] of [
    [Buffer.from('a shopping list'), error(1100, /not a Reynard data file/)],
    [Buffer.alloc(0), error(1100)],
    [readFileSync(foreign), error(1100, /not a Reynard data file/)],
    [good.subarray(0, 8192), error(1100, /damaged/)],
    [newer, error(35, /has format 2/)],
  ]) {
    writeFileSync(file, bytes)
    assert.throws(() => createEngineShare({ dataDirectory: folder }), expected)
    assert.deepEqual(readFileSync(file), bytes)
  }
  writeFileSync(file, good)
  await withEngine(folder, assertSound)
})

test('a folder that has lost a file is refused', async () => {
  const folder = tempFolder()
  const id = await withEngine(folder, (_db, backend) => {
    backend.createDatabase('shop')
    return backend.database('shop').info().id
  })
  const system = readFileSync(join(folder, SYSTEM_FILE))
  rmSync(join(folder, SYSTEM_FILE))
  assert.throws(() => createEngineShare({ dataDirectory: folder }), error(1100, /'_system', is missing/))
  writeFileSync(join(folder, SYSTEM_FILE), system)
  rmSync(join(folder, `database-${id}.sqlite`))
  assert.throws(() => createEngineShare({ dataDirectory: folder }), error(1100, /'shop', is missing/))
})

test('verifying finds indexes that disagree with the documents, and damaged pages', async () => {
  const { folder, file, collection, index } = await filledFolder()
  const good = readFileSync(file)
  const problemsAfter = async (harm) => {
    writeFileSync(file, good)
    harm()
    return (await withEngine(folder, (db) => db.verify().problems)).join('\n')
  }
  const after = (text) => problemsAfter(() => runSql(file, text))
  assert.match(await after(`DELETE FROM index_${index} WHERE position = 7`), /'byN' has 299 entries/)
  assert.match(
    await after(`INSERT INTO index_${index} (entry, position) VALUES (x'05', 999)`),
    /'byN' has 301 entries/,
  )
  assert.match(
    await after(`UPDATE documents_${collection} SET json = json_set(json, '$.n', -1) WHERE position = 7`),
    /'byN' has entries that differ/,
  )
  assert.match(await after('UPDATE collections SET count = 1 WHERE count = 300'), /counted as 1 documents/)
  const page = good.indexOf('item 150') - (good.indexOf('item 150') % 4096)
  assert.match(
    await problemsAfter(() => writeFileSync(file, Buffer.from(good).fill(0xff, page, page + 4096))),
    /damaged/,
  )
})

test('a full disk fails whole writes, while reads go on and writes resume with room', async () => {
  const { folder } = await filledFolder()
  await withEngine(folder, (db) => {
    // SQLite fails at this limit just as it does when the disk has no more room.
    const limitPages = (count) => db.session.store.connection.execute(`PRAGMA max_page_count = ${count}`)
    const items = db.collection('items')
    const big = { text: 'x'.repeat(100_000) }
    limitPages(1)
    assert.throws(() => items.insert([{}, big]), error(1104, /the disk is full/))
    const carryOn = () => assert.throws(() => [insert(items, {}), insert(items, big)], error(1104))
    assert.throws(() => db.transactions.run({ collections: { write: ['items'] } }, carryOn), error(1104))
    assert.deepEqual(rowsOf(db, 'RETURN COUNT(FOR d IN items RETURN d.n)'), [300])
    limitPages(1e6)
    insert(items, big)
    assert.equal(items.count(), 301)
    assertSound(db)
  })
})

test('waitForSync syncs before the answer, and any other write is synced soon after', async (t) => {
  const { folder } = await filledFolder()
  const syncs = t.mock.method(fs, 'fdatasyncSync').mock
  syncBuiltinESMExports()
  const periodic = t.mock.method(SqliteFolder.prototype, 'syncInBackground').mock
  await withEngine(folder, async (db) => {
    const items = db.collection('items')
    const collections = { write: ['items'] }
    const syncsOf = (write) => {
      syncs.resetCalls()
      write()
      return syncs.callCount()
    }
    assert.equal(
      syncsOf(() => insert(items, {})),
      0,
    )
    await eventually(() => periodic.callCount() > 0)
    const stream = db.transactions.begin({ collections, waitForSync: true })
    stream.run(() => insert(items, {}))
    const writes = [
      () => insert(items, {}, { waitForSync: true }),
      () => rowsOf(db, 'INSERT {} INTO items OPTIONS { waitForSync: true }'),
      () => db.transactions.run({ collections, waitForSync: true }, () => insert(items, {})),
      () => stream.commit(),
      () => [items.changeProperties({ waitForSync: true }), insert(items, {})],
    ]
    assert.deepEqual(writes.map(syncsOf), [1, 1, 1, 1, 1])
  })
})

test('a server keeps a second one out, is backed up under writes, and loses nothing to kill -9', async (t) => {
  const { folder } = await filledFolder()
  const server = await spawnServer(['--data', folder, '--workers', '2'])
  t.after(() => server.stop('SIGKILL'))
  assert.throws(() => createEngineShare({ dataDirectory: folder }), error(1107, /in use by another server/))
  await server.request('POST', '/_api/database', { name: 'shop' })
  for (const name of ['left', 'right']) await server.request('POST', '/_db/shop/_api/collection', { name })

  const acknowledged = []
  const writing = (async () => {
    const query = 'INSERT {} INTO left LET key = NEW._key INSERT { _key: key } INTO right RETURN key'
    for (;;)
      acknowledged.push(...(await server.request('POST', '/_db/shop/_api/cursor', { query })).body.result)
  })().catch(() => {})
  await eventually(() => acknowledged.length > 0)
  const beforeBackup = [...acknowledged]
  const archive = join(tempFolder(), 'backup.tar.gz')
  const client = ['--server', server.url, '--password', ROOT_PASSWORD]
  assert.equal((await runCommand(['backup', archive, ...client])).code, 0)
  const verified = await runCommand(['verify', ...client])
  assert.match(verified.stdout, /^_system: .* no problems\nshop: .* no problems\n$/)
  await server.stop('SIGKILL')
  await writing

  const restored = tempFolder()
  execFileSync('tar', ['-xzf', archive, '-C', restored])
  assert.equal(readdirSync(restored).length, 2)
  if (process.platform !== 'win32') assert.equal(statSync(archive).mode & 0o077, 0)
  for (const [place, expected] of [
    [restored, beforeBackup],
    [folder, acknowledged],
  ]) {
    await withEngine(place, (db, backend) => {
      const shop = backend.database('shop')
      const keys = keysOf(shop.collection('left'))
      assert.deepEqual([keysOf(shop.collection('right')), keys.slice(0, expected.length)], [keys, expected])
      assert.equal(backend.users.logins.verify('root', ROOT_PASSWORD), 'root')
      assert.equal(db.collection('items').count(), 300)
      assertSound(shop)
    })
  }
})
