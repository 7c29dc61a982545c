import pg from 'pg'
import { startPostgres } from '#support/postgres.js'
import { batchesOf, COLLECTIONS } from '../data.js'
import { distanceOrder, OTHER_SIDE, pathLength } from './sql.js'

const SETTINGS = {
  fsync: 'on',
  synchronous_commit: 'off',
  shared_buffers: '2GB',
  work_mem: '64MB',
  maintenance_work_mem: '512MB',
  max_wal_size: '8GB',
  random_page_cost: 1.1,
  jit: 'off',
}

const PLACE = "point((doc -> 'lon')::float8, (doc -> 'lat')::float8)"

const INDEXES = `
  CREATE INDEX ON users (((doc -> 'joined')::int));
  CREATE INDEX ON events (((doc -> 'joined')::int));
  CREATE INDEX ON follows ((doc ->> '_from'));
  CREATE INDEX ON follows ((doc ->> '_to'));
  CREATE INDEX ON users USING gist (${PLACE})`

const IN_RANGE = "(u.doc -> 'joined')::int >= $1 AND (u.doc -> 'joined')::int < $2"

/** Parameters are numbered in the order in which the case gives them. */
const QUERIES = {
  'filter and count': "SELECT count(*) FROM users WHERE (doc -> 'age')::int > $1 AND (doc -> 'active')::bool",
  'group and aggregate':
    "SELECT doc ->> 'city', count(*), sum((doc -> 'score')::int), max((doc -> 'age')::int) FROM users GROUP BY 1",
  'top-k sort':
    "SELECT doc ->> 'name', score FROM (SELECT doc, (doc -> 'score')::int score FROM users ORDER BY 2 DESC, (doc -> 'joined')::int LIMIT 10) best",
  distinct: "SELECT DISTINCT doc ->> 'city' FROM users",
  'join without an index':
    "SELECT c.doc ->> 'country', count(*) FROM users u JOIN cities c ON c.doc ->> 'name' = u.doc ->> 'city' GROUP BY 1",
  'array unnest':
    "SELECT tag, count(*) FROM (SELECT jsonb_array_elements_text(doc -> 'tags') tag FROM users) tags GROUP BY 1",
  'index range': `SELECT doc ->> 'name', (doc -> 'score')::int FROM users u WHERE ${IN_RANGE}`,
  'index join': `SELECT u.doc ->> 'name', r.doc ->> 'name' FROM users u JOIN users r ON r.key = u.doc ->> 'referrer' WHERE ${IN_RANGE}`,
  'neighbours at depth 2': `SELECT doc ->> 'name' FROM users WHERE key IN (SELECT substr(b.doc ->> '_to', 7)
    FROM follows a JOIN follows b ON b.doc ->> '_from' = a.doc ->> '_to' WHERE a.doc ->> '_from' = $1)`,
  // The index orders by degrees, so a few more are taken and ordered by their distance on the globe.
  'geo nearest': `SELECT name FROM (SELECT doc ->> 'name' AS name, ${PLACE} place FROM users ORDER BY ${PLACE} <-> point($2, $1) LIMIT 20) near
    ORDER BY ${distanceOrder('place[1]', 'place[0]', '$1', '$2')} LIMIT 10`,
  'bulk update': `WITH changed AS (UPDATE users u SET doc = jsonb_set(doc, '{score}', to_jsonb((doc -> 'score')::int + 1)) WHERE ${IN_RANGE} RETURNING 1)
    SELECT count(*) FROM changed`,
}

export async function openPostgres(_folder, size) {
  const server = await startPostgres({ settings: SETTINGS })
  const names = new Map()
  let client
  const connect = () => (client = new pg.Client(server.url)).connect()
  function query(text, values) {
    if (!names.has(text)) names.set(text, `s${names.size}`)
    return client.query({ name: names.get(text), text, values, rowMode: 'array' })
  }
  const insert = async (table, documents) => [
    [
      (
        await query(`INSERT INTO ${table} SELECT doc ->> '_key', doc FROM jsonb_array_elements($1) doc`, [
          JSON.stringify(documents),
        ])
      ).rowCount,
    ],
  ]
  const programs = {
    'shortest path': (ends) =>
      pathLength(ends, async (side, ids) =>
        (
          await query(
            `SELECT doc ->> '${OTHER_SIDE[side]}' FROM follows WHERE doc ->> '${side}' = ANY ($1)`,
            [ids],
          )
        ).rows.flat(),
      ),
    'bulk insert': ({ documents }) => insert('events', documents),
  }

  await connect()
  return {
    async load() {
      for (const table of [...COLLECTIONS, 'events'])
        await client.query(`CREATE TABLE ${table} (key text PRIMARY KEY, doc jsonb NOT NULL)`)
      for (const table of COLLECTIONS)
        for (const documents of batchesOf(table, size)) await insert(table, documents)
      await client.query(INDEXES)
      await client.query(`CREATE STATISTICS users_by_city ON (doc ->> 'city') FROM users`)
      await client.query('VACUUM ANALYZE')
    },
    async reopen() {
      await client.query('CHECKPOINT')
      await client.end()
      await server.crash()
      await server.start()
      await connect()
    },
    run: async (name, parameters) =>
      programs[name]?.(parameters) ?? (await query(QUERIES[name], Object.values(parameters))).rows,
    change: ({ collection, key, patch }) =>
      query(`UPDATE ${collection} SET doc = doc || $1 WHERE key = $2`, [patch, key]),
    async close() {
      await client.end()
      await server.close()
    },
  }
}
