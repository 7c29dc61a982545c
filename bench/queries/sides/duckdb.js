import { appendFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { DuckDBInstance } from '@duckdb/node-api'
import { batchesOf } from '../data.js'

const QUERIES = {
  'filter and count': 'SELECT count(*) FROM users WHERE age > $age AND active',
  'group and aggregate': 'SELECT city, count(*), sum(score), max(age) FROM users GROUP BY 1',
  'top-k sort': 'SELECT name, score FROM users ORDER BY score DESC, joined LIMIT 10',
  distinct: 'SELECT DISTINCT city FROM users',
  'join without an index':
    'SELECT country, count(*) FROM users u JOIN cities c ON c.name = u.city GROUP BY 1',
  'array unnest': 'SELECT tag, count(*) FROM (SELECT unnest(tags) tag FROM users) GROUP BY 1',
}

/** Typed columns: the limit for scans. It is not built for lookups and single writes, and is not measured on them. */
export async function openDuckdb(folder, size) {
  let instance, connection, statements
  function close() {
    for (const statement of statements?.values() ?? []) statement.destroySync()
    for (const part of [connection, instance]) part?.closeSync()
  }
  async function reopen() {
    close()
    instance = await DuckDBInstance.create(join(folder, 'peer.duckdb'), {
      autoinstall_known_extensions: 'false',
    })
    connection = await instance.connect()
    statements = new Map()
  }
  async function query(sql, parameters) {
    if (!statements.has(sql)) statements.set(sql, await connection.prepare(sql))
    statements.get(sql).bind(parameters)
    return (await statements.get(sql).runAndReadAll()).getRows()
  }

  await reopen()
  return {
    onlyScans: true,
    async load() {
      const lines = join(folder, 'lines.json')
      for (const table of ['users', 'cities']) {
        for (const documents of batchesOf(table, size))
          appendFileSync(lines, documents.map((document) => `${JSON.stringify(document)}\n`).join(''))
        await connection.run(`CREATE TABLE ${table} AS SELECT * FROM read_json($lines)`, { lines })
        rmSync(lines)
      }
      await connection.run('CHECKPOINT')
    },
    reopen,
    run: (name, parameters) => query(QUERIES[name], parameters),
    change: ({ key, patch }) =>
      query('UPDATE users SET age = $age, score = $score WHERE _key = $key', { key, ...patch }),
    close,
  }
}
