import { appendFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { DuckDBInstance, listValue } from '@duckdb/node-api'
import { batchesOf, COLLECTIONS } from '../data.js'
import { distanceOrder, OTHER_SIDE, pathLength } from './sql.js'

const IN_RANGE = 'u.joined >= $low AND u.joined < $high'

const QUERIES = {
  'filter and count': 'SELECT count(*) FROM users WHERE age > $age AND active',
  'group and aggregate': 'SELECT city, count(*), sum(score), max(age) FROM users GROUP BY 1',
  'top-k sort': 'SELECT name, score FROM users ORDER BY score DESC, joined LIMIT 10',
  distinct: 'SELECT DISTINCT city FROM users',
  'join without an index':
    'SELECT country, count(*) FROM users u JOIN cities c ON c.name = u.city GROUP BY 1',
  'array unnest': 'SELECT tag, count(*) FROM (SELECT unnest(tags) tag FROM users) GROUP BY 1',
  'index range': `SELECT name, score FROM users u WHERE ${IN_RANGE}`,
  'index join': `SELECT u.name, r.name FROM users u JOIN users r ON r._key = u.referrer WHERE ${IN_RANGE}`,
  'neighbours at depth 2':
    'SELECT name FROM users WHERE _key IN (SELECT substr(b._to, 7) FROM follows a JOIN follows b ON b._from = a._to WHERE a._from = $start)',
  'geo nearest': `SELECT name FROM users ORDER BY ${distanceOrder('lat', 'lon', '$lat', '$lon')} LIMIT 10`,
  'bulk update': `UPDATE users u SET score = score + 1 WHERE ${IN_RANGE}`,
}

const SETTINGS = { autoinstall_known_extensions: 'false' }

/** Typed columns and no indexes: the limit for scans, and no contender for lookups. */
export async function openDuckdb(folder, size) {
  const lines = join(folder, 'lines.json')
  let instance, connection, statements
  const close = () => [connection, instance].forEach((part) => part?.closeSync())
  async function reopen() {
    for (const statement of statements?.values() ?? []) statement.destroySync()
    close()
    instance = await DuckDBInstance.create(join(folder, 'peer.duckdb'), SETTINGS)
    connection = await instance.connect()
    statements = new Map()
  }
  async function query(sql, parameters) {
    if (!statements.has(sql)) statements.set(sql, await connection.prepare(sql))
    statements.get(sql).bind(parameters)
    return (await statements.get(sql).runAndReadAll()).getRows()
  }
  async function fromLines(batches, statement) {
    for (const documents of batches)
      appendFileSync(lines, documents.map((document) => `${JSON.stringify(document)}\n`).join(''))
    const result = await connection.runAndReadAll(`${statement} SELECT * FROM read_json($lines)`, { lines })
    rmSync(lines)
    return result.getRows()
  }
  const programs = {
    'shortest path': (ends) =>
      pathLength(ends, async (side, ids) =>
        (
          await query(`SELECT ${OTHER_SIDE[side]} FROM follows WHERE ${side} IN (SELECT unnest($ids))`, {
            ids: listValue(ids),
          })
        ).flat(),
      ),
    'bulk insert': ({ documents }) => fromLines([documents], 'INSERT INTO events'),
  }

  await reopen()
  return {
    async load() {
      for (const table of COLLECTIONS) await fromLines(batchesOf(table, size), `CREATE TABLE ${table} AS`)
      await connection.run('CREATE TABLE events AS SELECT * FROM users LIMIT 0; CHECKPOINT')
    },
    reopen,
    run: (name, parameters) => programs[name]?.(parameters) ?? query(QUERIES[name], parameters),
    change: ({ collection, key, patch }) =>
      query(
        `UPDATE ${collection} SET ${Object.keys(patch)
          .map((name) => `${name} = $${name}`)
          .join(', ')} WHERE _key = $key`,
        { key, ...patch },
      ),
    close,
  }
}
