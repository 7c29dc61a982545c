import assert from 'node:assert/strict'
import { after, describe, test } from 'node:test'
import { openTestEngine } from '#support/engine.js'
import { createRoads } from '#support/graphs.js'
import { rowsOf } from '#support/queries.js'
import { seededRandom } from '#support/random.js'

const engine = openTestEngine()
const { db } = engine
after(() => engine.close())
createRoads(db)

const rows = (query, bindVars, options) => rowsOf(db, query, bindVars, options)
const value = (expression) => rows(`RETURN ${expression}`)[0]
const keys = (expression) => value(`CONCAT(${expression})`)

describe('searches against a brute-force list of paths', () => {
  const SIZE = 7
  db.createCollection('v').insert(Array.from({ length: SIZE }, (_, n) => ({ _key: String(n) })))
  const stored = db.createCollection('e', { type: 3 })

  function simplePaths(edges, direction, from) {
    const steps = edges.flatMap((edge) => [
      ...(direction === 'INBOUND' ? [] : [[edge._from, edge._to, edge]]),
      ...(direction === 'OUTBOUND' ? [] : [[edge._to, edge._from, edge]]),
    ])
    const paths = [{ vertices: [from], keys: [], weight: 0 }]
    for (const { vertices, keys, weight } of paths) {
      for (const [near, far, { _key, w }] of steps) {
        if (near !== vertices.at(-1) || vertices.includes(far)) continue
        paths.push({ vertices: [...vertices, far], keys: [...keys, _key], weight: weight + w })
      }
    }
    return paths
  }

  for (const direction of ['OUTBOUND', 'INBOUND', 'ANY']) {
    test(direction, () => {
      for (let seed = 1; seed <= 25; seed++) {
        const { below } = seededRandom(seed)
        const edges = Array.from({ length: 13 }, (_, n) => ({
          _key: `e${n}`,
          _from: `v/${below(SIZE)}`,
          _to: `v/${below(SIZE)}`,
          w: below(5),
        }))
        stored.truncate()
        stored.insert(edges)
        const all = simplePaths(edges, direction, 'v/0')
        const arriving = all.filter(({ vertices }) => vertices.at(-1) === 'v/1')
        const same = (search, expected) =>
          assert.deepEqual(
            rows(`FOR ${search} RETURN CONCAT_SEPARATOR(',', p.edges[*]._key)`).map(String).toSorted(),
            expected.map((path) => path.keys.join()).toSorted(),
            `seed ${seed}: ${search}`,
          )
        const ends = "'v/0' TO 'v/1' e"
        const fewest = Math.min(...arriving.map((path) => path.keys.length))
        const weights = arriving.map((path) => path.weight).toSorted((a, b) => a - b)

        for (const order of ['dfs', 'bfs', 'weighted']) {
          same(
            `x, y, p IN 0..9 ${direction} 'v/0' e OPTIONS { order: '${order}', uniqueVertices: 'path' }`,
            all,
          )
        }
        same(
          `p IN 2..4 ${direction} K_PATHS ${ends}`,
          arriving.filter((path) => path.keys.length >= 2 && path.keys.length <= 4),
        )
        same(
          `p IN ${direction} ALL_SHORTEST_PATHS ${ends}`,
          arriving.filter((path) => path.keys.length === fewest),
        )
        same(`p IN ${direction} K_SHORTEST_PATHS ${ends}`, arriving)
        const weighted = `${ends} OPTIONS { weightAttribute: 'w' }`
        assert.deepEqual(rows(`FOR p IN ${direction} K_SHORTEST_PATHS ${weighted} RETURN p.weight`), weights)
        assert.equal(
          value(`SUM(FOR x, y IN ${direction} SHORTEST_PATH ${weighted} RETURN y.w)`),
          weights[0] ?? 0,
        )
        const legacy = `SHORTEST_PATH(v, e, '0', '1', '${direction}', { weight: 'w' }).distance`
        assert.equal(value(legacy), weights[0] ?? null)
      }
    })
  }

  test('a runaway search ends at the memory limit and at the time limit', () => {
    stored.truncate()
    stored.insert([0, 0, 0].map(() => ({ _from: 'v/0', _to: 'v/0' })))
    const endless = (order) =>
      `FOR x IN 60..60 ANY 'v/0' e OPTIONS { uniqueEdges: 'none', order: '${order}' } FILTER x.no RETURN 1`
    assert.throws(() => rows(endless('bfs'), {}, { memoryLimit: 2 ** 22 }), { errorNum: 32 })
    assert.throws(() => rows(endless('dfs'), {}, { maxRuntime: 0.05 }), { errorNum: 1500 })
    const legacy = "RETURN TRAVERSAL(v, e, '0', 'any', { uniqueness: { edges: 'none' } })"
    assert.throws(() => rows(legacy, {}, { memoryLimit: 2 ** 22 }), { errorNum: 32 })
  })
})

describe('the graph functions of ArangoDB 2', () => {
  const walk = (options) => `TRAVERSAL(town, road, 'town/a', 'outbound', ${JSON.stringify(options)})`
  const visited = (options) => keys(`${walk(options)}[*].vertex._key`)

  test('EDGES and NEIGHBORS', () => {
    assert.equal(keys("EDGES(road, 'town/d', 'inbound')[*]._key"), 'cdad')
    assert.equal(
      keys("EDGES(road, 'town/d', 'any', [{ km: 10 }], { includeVertices: true })[*].vertex._key"),
      'a',
    )
    assert.deepEqual(value("NEIGHBORS(town, road, 'b', 'any')"), ['town/c', 'town/a'])
    assert.equal(
      keys("NEIGHBORS(town, road, 'town/a', 'outbound', { km: 1 }, { includeData: true })[*]._key"),
      'b',
    )
    assert.throws(() => value("EDGES(road, 'town/d', 'up')"), { errorNum: 1936 })
    assert.throws(() => value("EDGES(town, 'town/d', 'any')"), { errorNum: 1218 })
  })

  test('TRAVERSAL in each order', () => {
    assert.equal(visited({}), 'abcdd')
    assert.equal(visited({ itemOrder: 'backward' }), 'adbcd')
    assert.equal(visited({ order: 'postorder' }), 'dcbda')
    assert.equal(visited({ strategy: 'breadthfirst' }), 'abdcd')
    assert.equal(visited({ strategy: 'breadthfirst', order: 'postorder' }), 'dcdba')
    assert.equal(visited({ uniqueness: { vertices: 'global' }, minDepth: 1 }), 'bcd')
    assert.equal(keys(`${walk({ paths: true, minDepth: 3 })}[0].path.edges[*]._key`), 'abbccd')
    assert.throws(() => visited({ maxIterations: 3 }), { errorNum: 1909 })
  })

  test('TRAVERSAL with examples and user functions as filters', () => {
    db.functions.register('test::short', 'function (config, vertex, edge) { return edge.km <= config.data }')
    db.functions.register(
      'test::stop',
      "function (config, vertex, path) { return path.edges.length ? 'prune' : ['exclude'] }",
    )
    assert.equal(visited({ followEdges: [{ km: 10 }] }), 'ad')
    assert.equal(visited({ followEdges: 'test::short', data: 2 }), 'abcd')
    assert.equal(visited({ filterVertices: [{ size: 'big' }] }), 'ad')
    assert.equal(visited({ filterVertices: [{ size: 'big' }], vertexFilterMethod: ['exclude'] }), 'add')
    assert.equal(visited({ filterVertices: 'test::stop' }), 'bd')
  })

  test('TRAVERSAL with visitors', () => {
    db.functions.register(
      'test::leaf',
      'function (c, result, vertex, path, next) { if (!next.length) return path.edges.length }',
    )
    db.functions.register('test::gather', 'function (c, result, vertex) { result.unshift(vertex._key) }')
    assert.deepEqual(
      value(walk({ visitor: 'test::leaf', visitorReturnsResults: true, order: 'preorder-expander' })),
      [3, 1],
    )
    assert.equal(keys(walk({ visitor: 'test::gather' })), 'ddcba')
    assert.deepEqual(value(walk({ visitor: '_AQL::COUNTINGVISITOR' })), [5])
    assert.deepEqual(
      value(walk({ visitor: '_AQL::PROJECTINGVISITOR', maxDepth: 0, data: { attributes: ['size'] } })),
      [{ size: 'big' }],
    )
  })

  test('TRAVERSAL_TREE, PATHS and SHORTEST_PATH', () => {
    const [root] = value("TRAVERSAL_TREE(town, road, 'a', 'outbound', 'next', { maxDepth: 2 })")
    const shape = ({ _key, next }) => (next ? `${_key}(${next.map(shape).join()})` : _key)
    assert.equal(shape(root), 'a(b(c),d)')
    const paths = "PATHS(town, road, 'outbound', { minLength: 2 })[* RETURN CONCAT(CURRENT.vertices[*]._key)]"
    assert.deepEqual(value(paths), ['abc', 'abcd', 'bcd'])
    const shortest = (options) =>
      value(`SHORTEST_PATH(town, road, 'town/a', 'town/d', 'outbound', ${options})`)
    assert.deepEqual(shortest('{}'), { vertices: ['town/a', 'town/d'], edges: ['road/ad'], distance: 1 })
    assert.equal(shortest("{ weight: 'km', includeData: true }").edges[1].km, 2)
    db.functions.register('test::twice', 'function (config, from, to, edge) { return 2 * edge.km }')
    assert.equal(shortest("{ distance: 'test::twice' }").distance, 8)
    assert.equal(value("SHORTEST_PATH(town, road, 'a', 'x', 'any')"), null)
  })

  test('the GRAPH_ family', () => {
    const km = "{ weight: 'km' }"
    assert.equal(keys("GRAPH_VERTICES('roads', { size: 'big' })[*]._key"), 'ad')
    assert.deepEqual(value("GRAPH_EDGES('roads', 'town/c', { direction: 'outbound', maxDepth: 2 })"), [
      'road/cd',
      'ferry/dp',
    ])
    assert.deepEqual(value("GRAPH_NEIGHBORS('roads', 'town/d', { edgeCollectionRestriction: 'ferry' })"), [
      'port/p',
    ])
    assert.deepEqual(value("GRAPH_COMMON_NEIGHBORS('roads', 'town/a', 'town/c')[0].neighbors"), [
      'town/b',
      'town/d',
    ])
    assert.deepEqual(value("GRAPH_COMMON_PROPERTIES('roads', 'town/a', {})"), [
      { 'town/a': [{ _id: 'town/d', size: 'big' }] },
    ])
    assert.equal(value("LENGTH(GRAPH_PATHS('roads', { minLength: 4 }))"), 1)
    assert.deepEqual(value("GRAPH_SHORTEST_PATH('roads', 'town/a', 'port/p')[0].edges"), [
      'road/ad',
      'ferry/dp',
    ])
    assert.equal(value(`GRAPH_DISTANCE_TO('roads', 'town/a', 'port/p', ${km})[0].distance`), 9)
    assert.equal(keys("GRAPH_TRAVERSAL('roads', 'town/c', 'outbound')[0][*].vertex._key"), 'cdp')
    assert.equal(value("GRAPH_TRAVERSAL_TREE('roads', 'town/d', 'outbound', 'to')[0][0][0].to[0]._key"), 'p')
    assert.deepEqual(value(`GRAPH_ABSOLUTE_ECCENTRICITY('roads', 'town/c', ${km})`), { 'town/c': 6 })
    assert.deepEqual(value(`GRAPH_ABSOLUTE_CLOSENESS('roads', 'town/c', ${km})`), { 'town/c': 12 })
    assert.equal(value(`GRAPH_ABSOLUTE_BETWEENNESS('roads', ${km})['town/c']`), 8)
    for (const measure of ['ECCENTRICITY', 'CLOSENESS', 'BETWEENNESS']) {
      assert.equal(value(`GRAPH_${measure}('roads')['town/d']`), 1)
      assert.equal(value(`GRAPH_${measure}('roads')['town/x']`), 0)
    }
    assert.deepEqual(value(`[GRAPH_RADIUS('roads', ${km}), GRAPH_DIAMETER('roads', ${km})]`), [5, 9])
    assert.throws(() => value("GRAPH_PATHS('nowhere')"), { errorNum: 1924 })
  })
})
