import pg from 'pg'
import { inBatches, seedData } from '../data.js'
import { serveRewrite } from './fastify.js'
import { defineSide } from './side.js'

defineSide(async ({ documents, postgres }) => {
  const pool = new pg.Pool({ connectionString: postgres, idleTimeoutMillis: 0 })
  await pool.query(`
    CREATE TABLE users (key text COLLATE "C" PRIMARY KEY, city text COLLATE "C" NOT NULL, score float8 NOT NULL, doc jsonb NOT NULL);
    CREATE TABLE follows (source text COLLATE "C", target text COLLATE "C", PRIMARY KEY (source, target))`)
  const { users, follows } = seedData(documents)
  const load = async (items, sql) => {
    for (const batch of inBatches(items))
      await pool.query(`${sql} FROM jsonb_array_elements($1) item`, [JSON.stringify(batch)])
  }
  await load(users, "INSERT INTO users SELECT item->>'_key', item->>'city', (item->>'score')::float8, item")
  await load(follows, 'INSERT INTO follows SELECT item->>0, item->>1')
  await pool.query('CREATE INDEX ON users (city, score)')
  await pool.query('VACUUM ANALYZE users, follows')

  const prepared =
    (name, text) =>
    async (...values) =>
      (await pool.query({ name, text, values })).rows[0]
  const json =
    (statement) =>
    (...values) =>
      statement(...values).then((row) => row?.json)
  const insert = prepared('insert', 'INSERT INTO users VALUES ($1, $2, $3, $4) RETURNING key AS _key')
  const update = prepared(
    'update',
    'UPDATE users SET score = $2, doc = doc || $3 WHERE key = $1 RETURNING key AS _key',
  )
  return serveRewrite({
    read: json(prepared('read', 'SELECT doc::text AS json FROM users WHERE key = $1')),
    insert: (user) => insert(user._key, user.city, user.score, user),
    update: (key, patch) => update(key, patch.score, patch),
    page: json(
      prepared(
        'page',
        `SELECT coalesce(json_agg(doc), '[]')::text AS json
         FROM (SELECT doc FROM users WHERE city = $1 AND score >= $2 ORDER BY score LIMIT 20) page`,
      ),
    ),
    network: json(
      prepared(
        'network',
        `SELECT coalesce(json_agg(json_build_object('key', users.key, 'name', users.doc->>'name')), '[]')::text AS json
         FROM follows first JOIN follows second ON second.source = first.target JOIN users ON users.key = second.target
         WHERE first.source = $1`,
      ),
    ),
    close: () => pool.end(),
  })
})
