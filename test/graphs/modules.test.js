import assert from 'node:assert/strict'
import { join } from 'node:path'
import { after, describe, test } from 'node:test'
import { connectRemote } from '#dist/remote/index.js'
import { openTestEngine } from '#support/engine.js'
import { createRoads } from '#support/graphs.js'
import { openModules } from '#support/modules.js'
import { ROOT_PASSWORD, spawnServer } from '#support/server.js'
import { tempFolder } from '#support/temp-folder.js'

const engine = openTestEngine()
const server = await spawnServer(['--temp', '--workers', '1', '--max-workers', '1'])
after(() => (engine.close(), server.stop()))

const BACKENDS = {
  engine: engine.backend,
  remote: connectRemote({ url: server.url, username: 'root', password: ROOT_PASSWORD }),
}

for (const [name, backend] of Object.entries(BACKENDS)) {
  const { db, require, inScope, logged } = openModules({ backend })
  const scoped = (title, body) => void test(title, () => inScope(body))
  const graphs = require('@arangodb/general-graph')
  const keysOf = (documents) => documents.map(({ _key }) => _key).join('')
  createRoads(backend.database('_system'))

  describe(`general-graph on the ${name} backend`, () => {
    scoped('a graph object follows its definition', () => {
      const definitions = graphs._edgeDefinitions(graphs._relation('buys', 'customer', ['book', 'film']))
      graphs._extendEdgeDefinitions(definitions, graphs._undirectedRelation('knows', 'customer'))
      const shop = graphs._create('shop', definitions, ['log'])
      assert.deepEqual(Object.keys(shop), ['buys', 'knows', 'book', 'customer', 'film', 'log'])
      shop._editEdgeDefinitions(graphs._relation('buys', 'customer', 'book'))
      shop._deleteEdgeDefinition('knows', true)
      shop._removeVertexCollection('log', true)
      shop._addVertexCollection('note')
      assert.deepEqual(shop._orphanCollections(), ['film', 'note'])
      assert.deepEqual(
        [shop.knows, db.knows, db.log, shop.note.count()],
        [undefined, undefined, undefined, 0],
      )
      assert.deepEqual(graphs._list().toSorted(), ['roads', 'shop'])
      assert.throws(() => shop._addVertexCollection('absent', false), { errorNum: 1926 })
      assert.throws(() => graphs._relation('r', 'a'), { errorNum: 1935 })
      assert.throws(() => graphs._relation('r', [], 'b'), { errorNum: 1936 })
    })

    scoped('its collections keep it whole', () => {
      const { customer, book, buys } = graphs._graph('shop')
      const [ada, notes] = [customer.save({ _key: 'ada' }), book.save({})]
      buys.save(ada._id, notes._id, { price: 3 })
      assert.equal(
        buys.save({ _from: ada._id, _to: notes._id }, { returnNew: true }).new._from,
        'customer/ada',
      )
      assert.throws(() => buys.save(notes._id, ada._id, {}), { errorNum: 1906 })
      assert.throws(() => customer.remove({ ...ada, _rev: notes._rev }), { errorNum: 1200 })
      assert.equal(buys.count(), 2)
      customer.remove('customer/ada')
      assert.equal(buys.count(), 0)
      graphs._drop('shop', true)
      assert.deepEqual([graphs._exists('shop'), db.book], [false, undefined])
      assert.throws(() => graphs._graph('shop'), { errorNum: 1924 })
    })

    scoped('neighbours, paths and measures', () => {
      const roads = graphs._graph('roads')
      const km = { weight: 'km' }
      assert.equal(roads._toVertex('road/ab')._key, 'b')
      assert.deepEqual(roads._neighbors({ size: 'small' }, { direction: 'outbound' }), ['town/c', 'town/d'])
      assert.deepEqual(
        roads._neighbors('town/a', { minDepth: 2, maxDepth: 2, neighborExamples: { size: 'small' } }),
        ['town/c'],
      )
      assert.deepEqual(roads._countCommonNeighbors('town/a', {}), [
        { 'town/a': [{ 'port/p': 1 }, { 'town/c': 2 }] },
      ])
      assert.deepEqual(roads._countCommonProperties('town/b', {}), [{ 'town/b': 1 }])
      assert.equal(keysOf(roads._paths({ minLength: 4 })[0].vertice), 'abcdp')
      assert.equal(keysOf(roads._shortestPath('town/a', 'town/d', km)[0].edges), 'abbccd')
      assert.deepEqual(roads._distanceTo('town/a', ['town/d', 'town/x']), [
        { startVertex: 'town/a', vertex: 'town/d', distance: 1 },
      ])
      assert.deepEqual(roads._absoluteBetweenness('town/b'), { 'town/b': 1 })
      assert.equal(roads._closeness(km)['town/a'], 12 / 17)
      assert.deepEqual([roads._radius(), roads._diameter(), roads._diameter(km)], [2, 3, 9])
    })

    scoped('the fluent queries of 2.x', () => {
      const roads = graphs._graph('roads')
      assert.equal(
        keysOf(roads._vertices({ size: 'big' }).outEdges().restrict('road').toVertices().toArray()),
        'bd',
      )
      assert.deepEqual(roads._edges({ km: 2 }).fromVertices().neighbors().path().toArray().map(keysOf), [
        'bcbc',
        'bcba',
      ])
    })
  })

  describe(`the query modules on the ${name} backend`, () => {
    scoped('user functions', () => {
      const functions = require('org/arangodb/aql/functions')
      assert.deepEqual(
        [1, 2].map(() => functions.register('my::half', (n) => n / 2, true)),
        [false, true],
      )
      assert.deepEqual(db._query('RETURN my::half(3)').toArray(), [1.5])
      assert.deepEqual(functions.toArray('MY'), [
        { name: 'my::half', code: '(n) => n / 2', isDeterministic: true },
      ])
      assert.equal(functions.unregisterGroup('my'), 1)
      assert.throws(() => functions.unregister('my::half'), { errorNum: 1582 })
    })

    scoped('explain and profile as text', () => {
      const printed = (call) => (call(), logged.at(-1)[1])
      db.town.ensureIndex({ type: 'persistent', fields: ['size'], sparse: true, name: 'bySize' })
      const query =
        'FOR t IN town FILTER t.size == @size FOR v IN 1..2 OUTBOUND t GRAPH "roads" RETURN v.tags[* FILTER CURRENT > 1]'
      const plan = printed(() => db._explain(query, { size: 'big' }))
      assert.match(plan, /IndexNode +\d+ +- FOR t IN town +\/\* persistent index scan/)
      assert.match(plan, /- FOR v IN 1\.\.2 OUTBOUND \S+ GRAPH "roads"/)
      assert.match(plan, /v\.tags\[\* FILTER \(CURRENT > 1\)\]/)
      assert.match(plan, /bySize +persistent +town .* \(t\.size == "big"\)/)
      assert.match(
        printed(() => db._explain(query, { size: null })),
        /Indexes not used:\n.*\n.*bySize.*sparse/,
      )
      const profile = printed(() => db._profileQuery(query, { size: 'big' }))
      assert.match(profile, /IndexNode +\d+ +2 /)
      assert.match(profile, /Query Statistics:[^]*Query Profile:/)
    })

    scoped('a debug package holds no text when it is anonymized', () => {
      const file = join(tempFolder(), 'package.json')
      const explainer = require('@arangodb/aql/explainer')
      explainer.debugDump(file, 'FOR t IN @@c RETURN t', { '@c': 'town' }, { examples: 1, anonymize: true })
      explainer.inspectDump(file)
      assert.match(logged.at(-1)[1], /ensureIndex.*bySize.*\n.*insert.*"size":"XXX"/)
    })

    scoped('the traversal module walks in each order, and by the callbacks', () => {
      const traversal = require('org/arangodb/graph/traversal')
      const tree = graphs._create('tree', [graphs._relation('twig', 'knot', 'knot')])
      const { save } = tree.knot
      for (const _key of 'abcde') save({ _key })
      for (const [from, to] of ['ab', 'ac', 'bd', 'ce', 'ea'])
        db.twig.save(`knot/${from}`, `knot/${to}`, { _key: from + to })
      const walk = (config) => {
        const result = { visited: { vertices: [], paths: [] } }
        new traversal.Traverser({
          datasource: traversal.generalGraphDatasourceFactory('tree'),
          sort: (left, right) => (left._key < right._key ? -1 : 1),
          uniqueness: { vertices: traversal.Traverser.UNIQUE_GLOBAL },
          ...config,
        }).traverse(result, db.knot.document('a'))
        return keysOf(result.visited.vertices)
      }
      const leaves = (config, result, vertex, path, connected) =>
        connected.length === 0 && result.visited.vertices.push(vertex)
      const table = [
        [{}, 'abdce'],
        [{ uniqueness: {} }, 'abdceabd'],
        [{ uniqueness: { vertices: 'path' }, itemOrder: 'backward' }, 'acebd'],
        [{ order: 'postorder' }, 'dbeca'],
        [{ order: 'preorder-expander', visitor: leaves }, 'd'],
        [{ strategy: 'breadth-first' }, 'abcde'],
        [{ minDepth: 1, maxDepth: 1 }, 'bc'],
        [
          { expander: traversal.inboundExpander, datasource: traversal.collectionDatasourceFactory(db.twig) },
          'aec',
        ],
        [{ filter: (config, { _key }) => ({ a: 'exclude', b: 'prune' })[_key] }, 'bce'],
        [{ expandFilter: (config, vertex, edge) => edge._key !== 'ac' }, 'abd'],
      ]
      for (const [config, keys] of table) assert.equal(walk(config), keys, JSON.stringify(config))
      assert.throws(() => walk({ uniqueness: { edges: 'none' }, maxIterations: 50 }), { errorNum: 1909 })
      assert.throws(() => walk({ filter: () => 'skip' }), { errorNum: 1910 })
      assert.throws(() => walk({ strategy: 'random' }), { errorNum: 10 })
      graphs._drop('tree', true)
    })

    scoped('slow queries and the caches', () => {
      const [queries, results, plans] = ['queries', 'cache', 'plan-cache'].map((part) =>
        require(`@arangodb/aql/${part}`),
      )
      queries.properties({ slowQueryThreshold: 0 })
      results.properties({ mode: 'on' })
      const query = 'FOR t IN town RETURN t._key'
      db._query(query, {}, { usePlanCache: true })
      const listed = () =>
        [queries.slow(), results.toArray(), plans.toArray()].map((list) => list.map((entry) => entry.query))
      assert.deepEqual(listed(), [[query], [query], [query]])
      queries.clearSlow()
      results.clear()
      plans.clear()
      assert.deepEqual(listed(), [[], [], []])
      assert.throws(() => queries.kill('1'), { errorNum: 1591 })
    })
  })
}
