import { seededRandom } from '#support/random.js'

const CITY_COUNT = 200
export const BATCH = 10_000
/** The first tenth of the users follow ten others each. */
const EDGES_PER_VERTEX = 10
export const LATITUDES = 50
export const LONGITUDES = 100

const WORDS =
  'amber birch cedar delta ember fjord grove heath inlet jetty knoll larch marsh north oasis prairie'.split(
    ' ',
  )

export const randomPlace = (random) => ({
  lat: (random.next() - 0.5) * LATITUDES,
  lon: (random.next() - 0.5) * LONGITUDES,
})

export const randomVertex = (random, size) => `users/u${random.below(size / EDGES_PER_VERTEX)}`

/** About 330 bytes of JSON. `joined` is different for each, and in no order. */
export function makeUser(random, number, size) {
  return {
    _key: `u${number}`,
    name: `${random.pick(WORDS)} ${random.pick(WORDS)} ${number}`,
    email: `user${number}@example.com`,
    age: 18 + random.below(60),
    city: `city${random.below(CITY_COUNT)}`,
    active: random.chance(0.5),
    score: random.below(1_000_000),
    joined: (number * 7919) % size,
    referrer: `u${random.below(size)}`,
    tags: Array.from({ length: 3 }, () => `tag${random.below(50)}`),
    ...randomPlace(random),
    bio: Array.from({ length: 9 }, () => random.pick(WORDS)).join(' '),
  }
}

const MAKERS = {
  users: makeUser,
  follows: (random, number, size) => ({
    _key: `e${number}`,
    _from: `users/u${(number * 7919) % (size / EDGES_PER_VERTEX)}`,
    _to: randomVertex(random, size),
  }),
  cities: (_random, number) => ({
    _key: `c${number}`,
    name: `city${number}`,
    country: `country${number % 20}`,
  }),
}

/** The documents of a collection, in batches, and the same each time. */
export function* batchesOf(collection, size) {
  const random = seededRandom(collection.length)
  const count = collection === 'cities' ? CITY_COUNT : size
  for (let start = 0; start < count; start += BATCH) {
    yield Array.from({ length: Math.min(BATCH, count - start) }, (_, offset) =>
      MAKERS[collection](random, start + offset, size),
    )
  }
}

export const COLLECTIONS = Object.keys(MAKERS)

/** A change to one document, in attributes that the queries read. */
export function randomChange(random, collection, size) {
  const number = random.below(size)
  return collection === 'follows'
    ? { collection, key: `e${number}`, patch: { _to: randomVertex(random, size) } }
    : { collection, key: `u${number}`, patch: { age: 18 + random.below(60), score: random.below(1_000_000) } }
}
