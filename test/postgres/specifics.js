import assert from 'node:assert/strict'
import { once } from 'node:events'
import { after, describe, test } from 'node:test'
import { Worker } from 'node:worker_threads'
import { PostgresServer } from '#dist/store/postgres/server.js'
import { PostgresStore } from '#dist/store/postgres/store.js'
import { NEEDS_OPENSSL } from '#support/certificate.js'
import { openTestEngine } from '#support/engine.js'
import { eventually } from '#support/eventually.js'
import { newPostgresDatabase, POSTGRES_PASSWORD, sql } from '#support/postgres.js'
import { NO_RULES, rowsOf } from '#support/queries.js'
import { seededRandom } from '#support/random.js'
import { contentOf, error, insert, keysOf, newCollection, numbers, update } from '../engine/helpers.js'

const BATCHED_QUERIES = [
  'FOR p IN persons INSERT { _key: p._key, _from: CONCAT("persons/p", FLOOR(p.n / 8)), _to: p._id } INTO knows',
  'FOR p IN persons UPDATE p WITH { seen: true } IN persons RETURN NEW.n',
  'FOR p IN persons FOR f IN persons FILTER f._key == p.friend RETURN f.n',
  'FOR p IN persons FOR f IN persons FILTER f.n == p.n + 1 FOR g IN persons FILTER g._key == f.friend RETURN g.n',
  'FOR p IN persons RETURN (FOR f IN persons FILTER f.n > p.n AND f.n < p.n + 3 SORT f.n DESC RETURN f._key)',
  'FOR p IN persons LET key = p.friend RETURN DOCUMENT(persons, key).n',
  'FOR p IN persons FOR k IN knows FILTER LENGTH(k._to) > p.n COLLECT WITH COUNT INTO n RETURN n',
  'FOR k IN knows RETURN DOCUMENT([k._from, k._to])[*].n',
  'LET keys = persons[*].friend FOR key IN keys FOR p IN persons FILTER p._key == key RETURN p.n',
  'FOR p IN persons FOR v IN ANY p knows RETURN v.n',
  'FOR v IN 1..3 OUTBOUND "persons/p0" knows RETURN v.n',
  'FOR v IN 1..3 OUTBOUND "persons/p0" knows OPTIONS { order: "bfs" } RETURN v.n',
  'FOR p IN persons INSERT { _key: SHA1(p._key), name: MD5(p._key), count: 0 } INTO tags',
  'FOR t IN tags UPDATE t WITH { name: SHA1(t.name) } IN tags RETURN NEW.name',
  'FOR p IN persons UPSERT { name: p.n } INSERT { name: p.n, count: 1 } UPDATE { count: OLD.count + 1 } IN tags RETURN NEW.count',
  'FOR p IN persons UPSERT { name: p.n + 100 } INSERT { name: p.n + 100 } UPDATE { name: p.n + 101, was: OLD.count } IN tags OPTIONS { ignoreErrors: true } RETURN [OLD.name, NEW.name]',
  'FOR p IN persons LET key = CONCAT("k", p.n) UPSERT { _key: key } INSERT { _key: key, count: 1 } UPDATE { count: OLD.count + 1 } IN counts RETURN NEW.count',
  'FOR n IN 0..199 FOR f IN persons FILTER f.n == n + 1 UPDATE f WITH { next: true } IN persons RETURN f._key',
]

/** Passes connections on to PostgreSQL, on a thread of its own since the engine blocks this one. */
async function startRelay(t, url) {
  const relay = new Worker(new URL('../fixtures/engine/relay.js', import.meta.url), {
    workerData: Number(new URL(url).port),
  })
  t.after(() => relay.terminate())
  const relayed = new URL(url)
  ;[relayed.port] = await once(relay, 'message')
  return { url: relayed.href, set: (mode) => (relay.postMessage(mode), once(relay, 'message')) }
}

export function postgresSpecifics(server, certificate) {
  describe('PostgreSQL', () => {
    const url = newPostgresDatabase(server.url)
    const nodes = [openTestEngine({ postgres: url }), openTestEngine({ postgres: url })]
    const [{ db }, { db: otherDb }] = nodes
    after(() => nodes.forEach((node) => node.close()))
    const openWith = (t, postgres) => {
      const engine = openTestEngine({ postgres })
      t.after(() => engine.close())
      return engine.db
    }

    test('SQL reads documents by the name of their collection, and cannot write past the indexes', () => {
      const c = db.createCollection('old name')
      c.insert([
        { _key: 'ada', age: 36 },
        { _key: 'nul', text: '\0' },
      ])
      c.rename('people')
      assert.deepEqual(
        sql(url, `SELECT key, doc -> 'age', json IS NULL FROM reynard__system.people ORDER BY key`),
        [
          ['ada', 36, false],
          ['nul', null, false],
        ],
      )
      assert.throws(() => sql(url, 'DELETE FROM reynard__system.people'), /cannot delete from view/)
    })

    test('shards become hash partitions, which go with their collection', async () => {
      const c = newCollection(db, { numberOfShards: 4 })
      c.insert(Array.from({ length: 100 }, () => ({})))
      const table = `reynard.documents_1_${c.info().id}`
      assert.deepEqual(sql(url, `SELECT count(DISTINCT tableoid) FROM ${table}`), [[4]])
      c.drop()
      await eventually(() => sql(url, `SELECT to_regclass('${table}_0')`)[0][0] === null)
    })

    test('filters and projections run in PostgreSQL', (t) => {
      const c = newCollection(db)
      c.insert([1, 2, 3, 'text'].map((n) => ({ n, other: true })))
      const scans = t.mock.method(PostgresStore.prototype, 'scanValues').mock
      assert.deepEqual(rowsOf(db, 'FOR d IN @@c FILTER @n < d.n RETURN d.n', { '@c': c.info().name, n: 2 }), [
        3,
        'text',
      ])
      assert.deepEqual(scans.calls.at(-1).result.documents, [{ n: 3 }, { n: 'text' }])
    })

    test('round trips grow with batches, not with rows, and the answers are those of SQLite', (t) => {
      const local = openTestEngine({ postgres: undefined })
      t.after(() => local.close())
      const calls = ['read', 'begin', 'proceed', 'commit', 'write'].map(
        (name) => t.mock.method(PostgresServer.prototype, name).mock,
      )
      const tripsOf = (action) => {
        calls.forEach((mock) => mock.resetCalls())
        assert.deepEqual(action(db), action(local.db))
        return calls.reduce((sum, mock) => sum + mock.callCount(), 0)
      }
      for (const each of [db, local.db]) {
        each.createCollection('persons').ensureIndex({ type: 'persistent', fields: ['n'] })
        each.createCollection('knows', { type: 3 })
        each.createCollection('counts')
        each.createCollection('tags').ensureIndex({ type: 'persistent', fields: ['name'], unique: true })
      }
      const many = (make) => Array.from({ length: 400 }, (_, n) => make(n))
      const persons = many((n) => ({ _key: `p${n}`, n: n >> 1, friend: `p${(n * 7) % 450}` }))
      assert.equal(
        tripsOf((each) => each.collection('persons').insert(persons).length),
        2,
      )
      const tags = many((n) => ({ name: `tag${n % 300}` }))
      const refusals = (each) => numbers(each.collection('tags').insert(tags))
      assert.ok(tripsOf(refusals) < 10)
      for (const text of BATCHED_QUERIES) {
        const trips = tripsOf((each) => rowsOf(each, text))
        assert.ok(trips < 50, `${trips} round trips for ${text}`)
      }
      assert.equal(
        tripsOf((each) => update(each.collection('persons'), { _key: 'p1', n: -1 })._key),
        2,
      )
    })

    test('what edge entries carry follows every kind of write, from any node', () => {
      const random = seededRandom(7)
      const vertex = () => `places/p${random.below(6)}`
      db.createCollection('places')
      db.createCollection('roads', { type: 3 })
      const write = (writer) => {
        const edges = Array.from({ length: random.pick([1, 1, 5]) }, () => ({
          _key: `r'${random.below(20)}`,
          _from: vertex(),
          _to: vertex(),
          [random.pick(['none', '_from', '_to'])]: undefined,
        }))
        writer
          .collection('roads')
          [random.pick(['insert', 'insert', 'update', 'replace', 'remove'])](
            JSON.parse(JSON.stringify(edges)),
          )
      }
      const check = (name = 'roads') => {
        for (const [direction, near] of [
          ['OUTBOUND', '_from'],
          ['INBOUND', '_to'],
        ]) {
          const bindVars = { start: vertex() }
          const result = 'SORT e._key RETURN [e._key, e._id, e._from, e._to]'
          assert.deepEqual(
            rowsOf(
              db,
              `FOR v, e IN 2 ${direction} @start ${name} OPTIONS { uniqueEdges: 'none' } ${result}`,
              bindVars,
            ),
            rowsOf(
              db,
              `FOR first IN ${name} FOR e IN ${name} FILTER first.${near} == @start AND e.${near} == first.${near === '_to' ? '_from' : '_to'} ${result}`,
              bindVars,
              NO_RULES,
            ),
          )
        }
      }
      const inTransaction = (action) => db.transactions.run({ collections: { write: ['roads'] } }, action)
      const events = [
        () => write(db),
        () => write(otherDb),
        () => inTransaction(() => [write(db), check(), write(db), check()]),
        () => assert.throws(() => inTransaction(() => [write(db), assert.fail('taken back')]), /taken back/),
      ]
      for (let round = 0; round < 150; round++) {
        random.pick(events)()
        check()
      }
      assert.ok(db.collection('roads').count() > 5)
      db.collection('roads').rename('ways')
      check('ways')
    })

    test('a unique value that a long query presumed to be free is still refused', () => {
      const c = newCollection(db)
      c.ensureIndex({ type: 'persistent', fields: ['n'], unique: true })
      c.insert(Array.from({ length: 30 }, (_, n) => ({ _key: `k${n}`, n })))
      const run = (text) => rowsOf(db, text, { '@c': c.info().name })
      const ignoring = 'OPTIONS { ignoreErrors: true } RETURN 1'
      assert.equal(run(`FOR n IN 60..20 INSERT { n } INTO @@c ${ignoring}`).length, 31)
      // The value 29 is free only after k28 has asked for it.
      const shift = 'FOR n IN 0..29 UPDATE CONCAT("k", n) WITH { n: n == 28 ? 29 : n + 100 } IN @@c'
      assert.throws(() => run(shift), error(1210))
    })

    /** Lets `interfere` run between the read and the commit of the next write of a single document. */
    const beforeNextWrite = (t, interfere) => {
      const { mock } = t.mock.method(PostgresServer.prototype, 'write', function (statements) {
        mock.restore()
        interfere()
        return this.write(statements)
      })
    }

    test('the write of one document runs again if the document or the schema has changed meanwhile', (t) => {
      const c = db.createCollection('raced')
      const other = otherDb.collection('raced')
      insert(c, { _key: 'a' })
      beforeNextWrite(t, () => update(other, { _key: 'a', theirs: 1 }))
      update(c, { _key: 'a', ours: 1 })
      assert.deepEqual(contentOf(c, 'a'), { theirs: 1, ours: 1 })
      beforeNextWrite(t, () => other.ensureIndex({ type: 'persistent', fields: ['ours'], unique: true }))
      assert.throws(() => insert(c, { ours: 1 }), error(1210))
      assert.equal(c.count(), 1)
    })

    test('single writes to a collection with a change feed are numbered as they commit', (t) => {
      const c = db.createCollection('followed', { changeFeed: true })
      const since = c.lastChange()
      beforeNextWrite(t, () => insert(otherDb.collection('followed'), { _key: 'first' }))
      insert(c, { _key: 'second' })
      assert.deepEqual(
        c.changes(since, 9).map(({ sequence, json }) => [sequence - since, JSON.parse(json).key]),
        [
          [1, 'first'],
          [2, 'second'],
        ],
      )
    })

    test('a write in progress holds up no write to another document', () => {
      const c = db.createCollection('parallel')
      c.insert([{ _key: 'a' }, { _key: 'b' }])
      // The function runs while the query's write is open, and would wait for ever if it were held up.
      const writer = openTestEngine({ postgres: url, requireModule: () => otherDb.collection('parallel') })
      try {
        writer.db.functions.register(
          'test::writeB',
          'function () { require("other").update([{ _key: "b", n: 2 }]) }',
        )
        rowsOf(writer.db, 'UPDATE "a" WITH { n: 1 } IN parallel RETURN test::writeB(NEW)')
      } finally {
        writer.close()
      }
      assert.deepEqual([contentOf(c, 'a'), contentOf(c, 'b')], [{ n: 1 }, { n: 2 }])
    })

    test('an exclusive stream transaction binds other nodes, and their watchers hear of its commit', async () => {
      const c = db.createCollection('held')
      let calls = 0
      const stream = db.transactions.begin({ collections: { exclusive: ['held'] } })
      stream.run(() => insert(c, { _key: 'a' }))
      assert.throws(
        () => otherDb.transactions.run({ collections: { write: ['held'] }, lockTimeout: 0.05 }, () => {}),
        error(18),
      )
      const impatient = openTestEngine({ postgres: url, lockTimeout: 0.05 })
      assert.throws(() => insert(impatient.db.collection('held'), {}), error(18))
      impatient.close()
      const stop = otherDb.watch('held', () => (calls += otherDb.collection('held').count()))
      stream.commit()
      await eventually(() => calls > 0)
      stop()
    })

    test('a commit whose answer is lost is reported as unknown, and not repeated', async (t) => {
      const relay = await startRelay(t, url)
      const c = newCollection(openWith(t, relay.url))
      await relay.set('cut after commit')
      assert.throws(() => insert(c, {}), { code: 503, message: /may or may not have been committed/ })
      assert.throws(() => c.insert([{}, {}]), { code: 503, message: /may or may not have been committed/ })
      assert.equal(keysOf(c).length, 3)
    })

    test('a network that goes silent gives a 503, and the node recovers', async (t) => {
      const relay = await startRelay(t, url)
      const c = newCollection(openWith(t, relay.url))
      await relay.set('silent')
      assert.throws(() => c.count(), { code: 503 })
      await relay.set('normal')
      insert(c, {})
      assert.equal(c.count(), 1)
    })

    test('a wrong URL or password, a newer format and a foreign schema are refused, without the password', () => {
      const refusalOf = (postgres) => {
        try {
          openTestEngine({ postgres }).close()
        } catch (refusal) {
          assert.ok(!refusal.message.includes(POSTGRES_PASSWORD))
          return refusal.message
        }
      }
      assert.match(refusalOf(url.replace('postgres:', 'mysql:')), /must look like/)
      assert.match(refusalOf(url.replace('@', '/@')), /percent-encoded/)
      assert.match(refusalOf(url.replace('@', 'x@')), /password authentication failed/)
      const other = newPostgresDatabase(server.url)
      sql(other, 'CREATE SCHEMA reynard; CREATE TABLE reynard.own ()')
      assert.match(refusalOf(other), /is not Reynard's/)
      sql(other, 'CREATE TABLE reynard.format AS SELECT 2 AS version, 1 AS collation_version')
      assert.match(refusalOf(other), /has format 2/)
    })

    test('TLS is used and checked', { skip: !certificate && NEEDS_OPENSSL }, (t) => {
      const secure = `${url}?sslmode=verify-full&application_name=secure`
      assert.throws(() => openWith(t, secure), /self.signed certificate/)
      insert(newCollection(openWith(t, `${secure}&sslrootcert=${encodeURIComponent(certificate.cert)}`)), {})
      const text = `SELECT DISTINCT ssl FROM pg_stat_ssl JOIN pg_stat_activity USING (pid) WHERE application_name = 'secure'`
      assert.deepEqual(sql(url, text), [[true]])
    })
  })
}
