import { seededRandom } from '#support/random.js'

export const CITIES = Array.from({ length: 100 }, (_, index) => `city${index}`)

const WORDS = 'amber birch cedar delta ember fjord grove heath inlet juniper knoll larch moss north'.split(
  ' ',
)
const FOLLOWS_EACH = 3

export const randomKey = (random) =>
  [0, 1]
    .map(() =>
      random
        .below(36 ** 6)
        .toString(36)
        .padStart(6, '0'),
    )
    .join('')

/** A document of about 330 bytes once it is stored. */
export function randomUser(random) {
  const words = (count) => Array.from({ length: count }, () => random.pick(WORDS))
  return {
    name: words(2).join(' '),
    email: `${randomKey(random)}@example.com`,
    age: 18 + random.below(60),
    city: random.pick(CITIES),
    score: random.next() * 1000,
    tags: words(3),
    bio: words(18).join(' '),
  }
}

export function keysOf(count) {
  const random = seededRandom(1)
  return Array.from({ length: count }, () => randomKey(random))
}

/** The same users and edges for every side. Nobody follows themselves or anyone twice. */
export function seedData(count) {
  const random = seededRandom(2)
  const keys = keysOf(count)
  const follows = keys.flatMap((source) => {
    const targets = new Set(Array.from({ length: FOLLOWS_EACH }, () => random.pick(keys)))
    targets.delete(source)
    return Array.from(targets, (target) => [source, target])
  })
  return { users: keys.map((_key) => ({ _key, ...randomUser(random) })), follows }
}

export function* inBatches(items, size = 10_000) {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size)
}
