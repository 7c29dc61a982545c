import { open } from 'node:fs/promises'
import { join } from 'node:path'
import { seedData } from '../data.js'
import { serveRewrite } from './fastify.js'
import { defineSide } from './side.js'

const { default: Database } = await import(
  Number.parseInt(process.versions.node) >= 22 ? 'better-sqlite3-13' : 'better-sqlite3'
)

defineSide(async ({ documents, folder }) => {
  const db = new Database(join(folder, 'rewrite.sqlite'))
  db.exec(`
    PRAGMA journal_mode = WAL;
    PRAGMA synchronous = NORMAL;
    PRAGMA wal_autocheckpoint = 16000;
    PRAGMA mmap_size = 1073741824;
    CREATE TABLE users (key TEXT NOT NULL UNIQUE, city TEXT NOT NULL, score REAL NOT NULL, doc TEXT NOT NULL);
    CREATE INDEX users_by_city ON users (city, score);
    CREATE TABLE follows (source TEXT, target TEXT, PRIMARY KEY (source, target)) WITHOUT ROWID`)

  const read = db.prepare('SELECT doc FROM users WHERE key = ?').pluck()
  const insert = db.prepare('INSERT INTO users VALUES (?, ?, ?, ?)')
  const update = db.prepare('UPDATE users SET score = ?, doc = json_patch(doc, ?) WHERE key = ?')
  const page = db
    .prepare('SELECT doc FROM users WHERE city = ? AND score >= ? ORDER BY score LIMIT 20')
    .pluck()
  const network = db
    .prepare(
      `SELECT json_group_array(json_object('key', users.key, 'name', users.doc ->> 'name'))
       FROM follows first JOIN follows second ON second.source = first.target JOIN users ON users.key = second.target
       WHERE first.source = ?`,
    )
    .pluck()
  const store = {
    read: (key) => read.get(key),
    insert: (user) =>
      insert.run(user._key, user.city, user.score, JSON.stringify(user)) && { _key: user._key },
    update: (key, patch) => update.run(patch.score, JSON.stringify(patch), key).changes > 0 && { _key: key },
    page: (city, from) => `[${page.all(city, from).join()}]`,
    network: (key) => network.get(key),
    close: () => db.close(),
  }

  const { users, follows } = seedData(documents)
  const follow = db.prepare('INSERT INTO follows VALUES (?, ?)')
  db.transaction(() => {
    for (const user of users) store.insert(user)
    for (const edge of follows) follow.run(edge)
  })()
  db.exec('ANALYZE; PRAGMA wal_checkpoint(TRUNCATE)')

  // The same durability as Reynard: a power cut loses a tenth of a second at most.
  const log = await open(`${db.name}-wal`, 'r+')
  setInterval(() => log.datasync(), 100)
  return serveRewrite(store)
})
