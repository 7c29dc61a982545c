import { fileURLToPath } from 'node:url'
import { open } from 'reynard'
import { sql } from '#support/postgres.js'
import { inBatches, seedData } from '../data.js'
import { defineSide } from './side.js'

defineSide(async ({ documents, folder, postgres }) => {
  const app = await open(postgres ? { postgres } : { data: folder })
  await app.install('/app', fileURLToPath(new URL('../service', import.meta.url)))
  const { users, follows } = seedData(documents)
  for (const batch of inBatches(users)) app.db.users.insert(batch, { silent: true })
  for (const batch of inBatches(follows)) {
    const edges = batch.map(([source, target]) => ({ _from: `users/${source}`, _to: `users/${target}` }))
    app.db.follows.insert(edges, { silent: true })
  }
  // As the rewrite does. Otherwise autovacuum would do it during the measurements.
  if (postgres) sql(postgres, 'VACUUM ANALYZE')
  return { ...(await app.listen({ port: 0 })), close: () => app.close() }
})
