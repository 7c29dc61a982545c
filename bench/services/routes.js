import { CITIES, randomKey, randomUser } from './data.js'

const read = (random, keys) => ({ method: 'GET', path: `/app/users/${random.pick(keys)}` })

const insert = (random) => ({
  method: 'POST',
  path: '/app/users',
  body: JSON.stringify({ _key: randomKey(random), ...randomUser(random) }),
})

const update = (random, keys) => ({
  method: 'PATCH',
  path: `/app/users/${random.pick(keys)}`,
  body: JSON.stringify({ score: random.next() * 1000 }),
})

const page = (random) => ({
  method: 'GET',
  path: `/app/cities/${random.pick(CITIES)}/users?from=${random.below(900)}`,
})

const network = (random, keys) => ({ method: 'GET', path: `/app/users/${random.pick(keys)}/network` })

const mix = (random, keys) => (random.chance(0.9) ? read : random.pick([insert, update]))(random, keys)

/** Each makes a random request. */
export const ROUTES = { read, insert, update, page, network, mix }
