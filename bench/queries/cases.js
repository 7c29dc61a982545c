import { BATCH, makeUser, randomPlace, randomVertex } from './data.js'

let inserted = 0

const scan = { kind: 'scan', repeats: 1, parameters: () => ({}) }
const lookup = { kind: 'lookup', repeats: 400 }
const write = { kind: 'write', repeats: 1 }

const joinedRange = (length) => (random, size) => {
  const low = random.below(size - length)
  return { low, high: low + length }
}

/**
 * Each side has a query of each name. A sample is the mean of `repeats` runs, each with new parameters.
 * `collection` is the one that is written to in between. Scans come first, since DuckDB sits out the rest.
 */
export const CASES = [
  { name: 'filter and count', ...scan, parameters: (random) => ({ age: 30 + random.below(20) }) },
  { name: 'group and aggregate', ...scan },
  { name: 'top-k sort', ...scan },
  { name: 'distinct', ...scan },
  { name: 'join without an index', ...scan },
  { name: 'array unnest', ...scan },
  { name: 'index range', ...lookup, parameters: joinedRange(500) },
  { name: 'index join', ...lookup, parameters: joinedRange(200) },
  {
    name: 'neighbours at depth 2',
    ...lookup,
    collection: 'follows',
    parameters: (random, size) => ({ start: randomVertex(random, size) }),
  },
  {
    name: 'shortest path',
    ...lookup,
    repeats: 200,
    collection: 'follows',
    parameters: (random, size) => ({ start: randomVertex(random, size), target: randomVertex(random, size) }),
  },
  { name: 'geo nearest', ...lookup, repeats: 200, parameters: randomPlace },
  {
    name: 'bulk insert',
    ...write,
    parameters: (random, size) => ({
      documents: Array.from({ length: BATCH }, () => makeUser(random, inserted++, size)),
    }),
  },
  { name: 'bulk update', ...write, parameters: joinedRange(BATCH) },
]
