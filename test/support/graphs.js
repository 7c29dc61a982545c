/**
 * The graph `roads`. The direct way from a to d is long, and the way through b and c is short.
 *
 *   a ─1→ b ─2→ c ─1→ d ─5→ port/p      x has no road
 *   └───────10────────┘
 */
export function createRoads(db) {
  db.graphs.create({
    name: 'roads',
    edgeDefinitions: [
      { collection: 'road', from: ['town'], to: ['town'] },
      { collection: 'ferry', from: ['town'], to: ['port'] },
    ],
  })
  const towns = Object.entries({ a: 'big', b: 'small', c: 'small', d: 'big', x: 'tiny' })
  db.collection('town').insert(towns.map(([_key, size]) => ({ _key, size })))
  db.collection('port').insert([{ _key: 'p' }])
  const roads = Object.entries({ ab: 1, bc: 2, cd: 1, ad: 10 })
  db.collection('road').insert(
    roads.map(([_key, km]) => ({ _key, _from: `town/${_key[0]}`, _to: `town/${_key[1]}`, km })),
  )
  db.collection('ferry').insert([{ _key: 'dp', _from: 'town/d', _to: 'port/p', km: 5 }])
}
