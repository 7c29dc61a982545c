import assert from 'node:assert/strict'
import { succeeded } from '#support/server.js'
import { install, upgrade, withRouter } from '#support/services.js'

const MOUNT = '/ledger'
const INDEXES = [
  { name: 'byTag', type: 'persistent', fields: ['tags[*]'] },
  { name: 'byPlace', type: 'geo', fields: ['place'] },
  { name: 'byWord', type: 'fulltext', fields: ['note'] },
]
const BULK_SIZE = 500

/** The version is in three files, so that a mix of two releases shows. */
const serviceAt = (version) => ({
  'manifest.json': { main: 'index.js', version: `${version}.0.0`, scripts: { finish: 'finish.js' } },
  'version.js': `module.exports = ${version}`,
  'finish.js': `require('@arangodb').db.finished.insert({ _key: module.context.argv[0] }, { overwriteMode: 'ignore' })`,
  'index.js': withRouter(`
    router.get('/version', (req, res) =>
      res.json([${version}, require('./version'), parseInt(module.context.manifest.version)]))
    router.post('/pair/:key', (req, res) => {
      db._executeTransaction({
        collections: { write: ['debits', 'credits'] },
        action() {
          db.debits.insert({ _key: req.pathParams.key, serial: req.pathParams.key })
          db.credits.insert({ _key: req.pathParams.key })
        },
      })
      res.json(true)
    })
    router.post('/job/:key', (req, res) => {
      const queue = require('@arangodb/foxx/queues').get('work')
      res.json(queue.push({ mount: '${MOUNT}', name: 'finish' }, req.pathParams.key, { maxFailures: -1 }))
    })
    router.post('/queue', (req, res) => res.json(require('@arangodb/foxx/queues').create('work', 100).name))`),
})

const query = async (request, text, bindVars) =>
  (await succeeded(request('POST', '/_api/cursor', { query: text, bindVars, batchSize: 1e6 }))).result

/** Writes of every kind to one data folder, and the record of what the servers on it have acknowledged. */
export class Workload {
  acknowledged = { singles: [], pairs: [], jobs: [], upgrades: 0, indexChanges: 0, bulkUpdates: 0 }
  #lastKey = 0
  /** For each of these, the states that it may be in: the acknowledged one, and one that was under way. */
  #versions = [1]
  #generations = [0]
  #hasIndex = new Map(INDEXES.map(({ name }) => [name, [false]]))

  async setUp(request) {
    for (const name of ['singles', 'debits', 'credits', 'finished', 'bulk']) {
      await succeeded(request('POST', '/_api/collection', { name }))
    }
    await succeeded(
      request('POST', '/_api/index?collection=debits', {
        type: 'persistent',
        fields: ['serial'],
        unique: true,
      }),
    )
    await succeeded(
      request('POST', '/_api/index?collection=bulk', { type: 'persistent', fields: ['generation'] }),
    )
    await query(
      request,
      `FOR n IN 1..${BULK_SIZE} INSERT { generation: 0, tags: [n, -n], place: [n % 90, n % 180], note: CONCAT('word', n) } INTO bulk`,
    )
    await install(request, MOUNT, serviceAt(1))
    await succeeded(request('POST', `${MOUNT}/queue`))
  }

  /** Each step makes one change, and records it once it is acknowledged. */
  steps(request, random) {
    const recorded = (list, write) => async () => {
      const key = `k${++this.#lastKey}`
      await write(key)
      this.acknowledged[list].push(key)
    }
    return [
      recorded('singles', (key) => succeeded(request('POST', '/_api/document/singles', { _key: key }))),
      recorded('pairs', (key) => succeeded(request('POST', `${MOUNT}/pair/${key}`))),
      recorded('pairs', (key) =>
        query(request, 'INSERT { _key: @key, serial: @key } INTO debits INSERT { _key: @key } INTO credits', {
          key,
        }),
      ),
      recorded('pairs', (key) => streamPair(request, key)),
      recorded('jobs', (key) => succeeded(request('POST', `${MOUNT}/job/${key}`))),
      () => this.#upgrade(request),
      () =>
        random.chance(0.5) ? this.#updateAll(request) : this.#toggleIndex(request, random.pick(INDEXES)),
    ]
  }

  async #upgrade(request) {
    const version = this.#versions[0] + 1
    this.#versions.push(version)
    await succeeded(upgrade(request, MOUNT, serviceAt(version)))
    this.#versions = [version]
    this.acknowledged.upgrades++
  }

  async #updateAll(request) {
    const generation = this.#generations[0] + 1
    this.#generations.push(generation)
    await query(
      request,
      'FOR d IN bulk UPDATE d WITH { generation: @generation, tags: [d._key, @generation] } IN bulk',
      { generation },
    )
    this.#generations = [generation]
    this.acknowledged.bulkUpdates++
  }

  async #toggleIndex(request, index) {
    const [exists] = this.#hasIndex.get(index.name)
    this.#hasIndex.set(index.name, [true, false])
    await succeeded(
      exists
        ? request('DELETE', `/_api/index/bulk/${index.name}`)
        : request('POST', '/_api/index?collection=bulk', index),
    )
    this.#hasIndex.set(index.name, [!exists])
    this.acknowledged.indexChanges++
  }

  /** Holds a restarted server against the record, and notes how each change that was under way has ended. */
  async check(request) {
    const settle = (what, found, possible) => {
      assert.ok(possible.includes(found), `${what} is ${found}, not ${possible.join(' or ')}`)
      return [found]
    }
    const keysOf = (collection) => query(request, `FOR d IN ${collection} SORT d._key RETURN d._key`)
    const debits = await keysOf('debits')
    assert.deepEqual(await keysOf('credits'), debits, 'a transaction is partial')
    assertIncludes(debits, this.acknowledged.pairs, 'transactions')
    assertIncludes(await keysOf('singles'), this.acknowledged.singles, 'documents')
    assertIncludes(await query(request, 'FOR job IN _jobs RETURN job.data'), this.acknowledged.jobs, 'jobs')

    const groups = await query(
      request,
      'FOR d IN bulk COLLECT g = d.generation WITH COUNT INTO n RETURN [g, n]',
    )
    assert.deepEqual(
      groups.map(([, size]) => size),
      [BULK_SIZE],
      'a bulk update is partial',
    )
    this.#generations = settle('the generation', groups[0][0], this.#generations)

    const versions = await succeeded(request('GET', `${MOUNT}/version`))
    assert.equal(new Set(versions).size, 1, `the service mixes the versions ${versions.join()}`)
    this.#versions = settle('the version', versions[0], this.#versions)

    const { indexes } = await succeeded(request('GET', '/_api/index?collection=bulk'))
    for (const [name, possible] of this.#hasIndex) {
      this.#hasIndex.set(
        name,
        settle(
          name,
          indexes.some((index) => index.name === name),
          possible,
        ),
      )
    }
    assert.deepEqual((await succeeded(request('POST', '/_admin/storage/verify'))).result.problems, [])
  }

  async hasFinishedJobs(request) {
    const finished = new Set(await query(request, 'FOR d IN finished RETURN d._key'))
    return this.acknowledged.jobs.every((key) => finished.has(key))
  }
}

async function streamPair(request, key) {
  const { result } = await succeeded(
    request('POST', '/_api/transaction/begin', { collections: { write: ['debits', 'credits'] } }),
  )
  const options = { headers: { 'x-arango-trx-id': result.id } }
  await succeeded(request('POST', '/_api/document/debits', { _key: key, serial: key }, options))
  await succeeded(request('POST', '/_api/document/credits', { _key: key }, options))
  await succeeded(request('PUT', `/_api/transaction/${result.id}`))
}

function assertIncludes(found, acknowledged, what) {
  const present = new Set(found)
  assert.deepEqual(
    acknowledged.filter((key) => !present.has(key)),
    [],
    `acknowledged ${what} are lost`,
  )
}
