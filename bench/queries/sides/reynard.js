import { createEngineShare, openEngine } from '#dist/engine/index.js'
import { batchesOf, COLLECTIONS } from '../data.js'

const QUERIES = {
  'filter and count':
    'FOR u IN users FILTER u.age > @age && u.active == true COLLECT WITH COUNT INTO n RETURN [n]',
  'group and aggregate':
    'FOR u IN users COLLECT city = u.city AGGREGATE n = COUNT(), total = SUM(u.score), oldest = MAX(u.age) RETURN [city, n, total, oldest]',
  'top-k sort': 'FOR u IN users SORT u.score DESC, u.joined LIMIT 10 RETURN [u.name, u.score]',
  distinct: 'FOR u IN users RETURN DISTINCT u.city',
  'join without an index':
    'FOR u IN users FOR c IN cities FILTER c.name == u.city COLLECT country = c.country WITH COUNT INTO n RETURN [country, n]',
  'array unnest': 'FOR u IN users FOR tag IN u.tags COLLECT name = tag WITH COUNT INTO n RETURN [name, n]',
  'index range': 'FOR u IN users FILTER u.joined >= @low && u.joined < @high RETURN [u.name, u.score]',
  'index join':
    'FOR u IN users FILTER u.joined >= @low && u.joined < @high FOR r IN users FILTER r._key == u.referrer RETURN [u.name, r.name]',
  'neighbours at depth 2':
    'FOR v IN 2 OUTBOUND @start follows OPTIONS { uniqueEdges: "none" } RETURN DISTINCT v.name',
  'shortest path': 'RETURN [LENGTH(FOR v IN OUTBOUND SHORTEST_PATH @start TO @target follows RETURN 1)]',
  'geo nearest': 'FOR u IN users SORT DISTANCE(u.lat, u.lon, @lat, @lon) LIMIT 10 RETURN [u.name]',
  'bulk insert': 'FOR d IN @documents INSERT d INTO events COLLECT WITH COUNT INTO n RETURN [n]',
  'bulk update':
    'FOR u IN users FILTER u.joined >= @low && u.joined < @high UPDATE u WITH { score: u.score + 1 } IN users COLLECT WITH COUNT INTO n RETURN [n]',
}

export function openReynard(folder, size) {
  const owner = createEngineShare({ dataDirectory: folder })
  let backend = openEngine(owner.share, 0, {})
  let db = backend.database('_system')
  return {
    load() {
      for (const name of COLLECTIONS) {
        const collection = db.createCollection(name, { type: name === 'follows' ? 3 : 2 })
        for (const documents of batchesOf(name, size)) collection.insert(documents)
      }
      db.collection('users').ensureIndex({ type: 'persistent', fields: ['joined'] })
      db.collection('users').ensureIndex({ type: 'geo', fields: ['lat', 'lon'] })
      db.createCollection('events').ensureIndex({ type: 'persistent', fields: ['joined'] })
    },
    reopen() {
      backend.close()
      backend = openEngine(owner.share, 0, {})
      db = backend.database('_system')
      db.queries.run({ query: 'RETURN 1' })
    },
    run: (name, bindVars) => db.queries.run({ query: QUERIES[name], bindVars }).take(Infinity),
    change: ({ collection, key, patch }) => db.collection(collection).update([{ _key: key, ...patch }]),
    close() {
      backend.close()
      owner.close()
    },
  }
}
