import { join } from 'node:path'
import { Connection } from '#dist/store/sqlite/driver.js'
import { batchesOf, COLLECTIONS, LATITUDES, LONGITUDES } from '../data.js'
import { distanceOrder, OTHER_SIDE, pathLength } from './sql.js'

const SETTINGS =
  'PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA wal_autocheckpoint = 16000; PRAGMA mmap_size = 2000000000; PRAGMA cache_size = -64000; PRAGMA temp_store = MEMORY'

const INDEXES = `
  CREATE INDEX users_joined ON users (doc ->> 'joined');
  CREATE INDEX events_joined ON events (doc ->> 'joined');
  CREATE INDEX follows_from ON follows (doc ->> '_from', doc ->> '_to');
  CREATE INDEX follows_to ON follows (doc ->> '_to', doc ->> '_from');
  CREATE VIRTUAL TABLE places USING rtree (id, south, north, west, east);
  INSERT INTO places SELECT id, doc ->> 'lat', doc ->> 'lat', doc ->> 'lon', doc ->> 'lon' FROM users;
  ANALYZE`

const IN_RANGE = "u.doc ->> 'joined' >= @low AND u.doc ->> 'joined' < @high"

const QUERIES = {
  'filter and count': "SELECT count(*) FROM users WHERE doc ->> 'age' > @age AND doc ->> 'active'",
  'group and aggregate':
    "SELECT city, count(*), sum(score), max(age) FROM (SELECT doc ->> 'city' city, doc ->> 'score' score, doc ->> 'age' age FROM users LIMIT -1) GROUP BY 1",
  'top-k sort':
    "SELECT doc ->> 'name', doc ->> 'score' FROM users ORDER BY 2 DESC, doc ->> 'joined' LIMIT 10",
  distinct: "SELECT DISTINCT doc ->> 'city' FROM users",
  'join without an index': `WITH c AS MATERIALIZED (SELECT doc ->> 'name' name, doc ->> 'country' country FROM cities)
    SELECT country, count(*) FROM users u CROSS JOIN c ON c.name = u.doc ->> 'city' GROUP BY 1`,
  'array unnest': "SELECT value, count(*) FROM users, json_each(doc, '$.tags') GROUP BY 1",
  'index range': `SELECT doc ->> 'name', doc ->> 'score' FROM users u WHERE ${IN_RANGE}`,
  'index join': `SELECT u.doc ->> 'name', r.doc ->> 'name' FROM users u CROSS JOIN users r ON r.key = u.doc ->> 'referrer' WHERE ${IN_RANGE}`,
  'neighbours at depth 2': `SELECT doc ->> 'name' FROM users WHERE key IN (SELECT substr(b.doc ->> '_to', 7)
    FROM follows a CROSS JOIN follows b ON b.doc ->> '_from' = a.doc ->> '_to' WHERE a.doc ->> '_from' = @start)`,
}

const NEAREST = `SELECT doc ->> 'name', ${distanceOrder("(doc ->> 'lat')", "(doc ->> 'lon')", '@lat', '@lon')}
  FROM places CROSS JOIN users USING (id)
  WHERE north >= @lat - @reach AND south <= @lat + @reach AND east >= @lon - @reach * 1.15 AND west <= @lon + @reach * 1.15
  ORDER BY 2 LIMIT 10`

export function openSqlite(folder, size) {
  let db
  let statements
  function reopen() {
    db?.close()
    db = new Connection(join(folder, 'peer.sqlite')).handle
    db.exec(SETTINGS)
    statements = new Map()
  }
  const prepared = (sql) => statements.get(sql) ?? statements.set(sql, db.prepare(sql)).get(sql)
  const insert = (table, documents) =>
    db.transaction(() => {
      const statement = prepared(`INSERT INTO ${table} (key, doc) VALUES (?, jsonb(?))`)
      for (const document of documents) statement.run(document._key, JSON.stringify(document))
      return [[documents.length]]
    })()

  const programs = {
    'shortest path': (ends) =>
      pathLength(ends, (side, ids) =>
        prepared(
          `SELECT doc ->> '${OTHER_SIDE[side]}' FROM json_each(?) j CROSS JOIN follows ON doc ->> '${side}' = +j.value`,
        )
          .pluck()
          .all(JSON.stringify(ids)),
      ),
    // An R*Tree has no search for the nearest, so the box starts where about 16 are expected, and grows.
    'geo nearest'(place) {
      for (let reach = Math.sqrt((16 * LATITUDES * LONGITUDES) / size / Math.PI); ; reach *= 1.5) {
        const rows = prepared(NEAREST)
          .raw()
          .all({ ...place, reach })
        if (rows.length === 10 && rows[9][1] <= Math.sin((reach * Math.PI) / 360) ** 2)
          return rows.map(([name]) => name)
      }
    },
    'bulk insert': ({ documents }) => insert('events', documents),
    'bulk update': (range) => [
      [
        prepared(
          `UPDATE users AS u SET doc = jsonb_set(doc, '$.score', (doc ->> 'score') + 1) WHERE ${IN_RANGE}`,
        ).run(range).changes,
      ],
    ],
  }

  reopen()
  return {
    load() {
      for (const table of [...COLLECTIONS, 'events'])
        db.exec(`CREATE TABLE ${table} (id INTEGER PRIMARY KEY, key TEXT NOT NULL UNIQUE, doc BLOB NOT NULL)`)
      for (const table of COLLECTIONS)
        for (const documents of batchesOf(table, size)) insert(table, documents)
      db.exec(INDEXES)
    },
    reopen,
    run: (name, parameters) => programs[name]?.(parameters) ?? prepared(QUERIES[name]).raw().all(parameters),
    change: ({ collection, key, patch }) =>
      prepared(`UPDATE ${collection} SET doc = jsonb_patch(doc, ?) WHERE key = ?`).run(
        JSON.stringify(patch),
        key,
      ),
    close: () => db.close(),
  }
}
