import { BoundedMap } from '../../values/bounded-map.js'

const CAPACITY = 256
const LONGEST_KEY = 4096

/** Remembers the results of a pure function for the texts it saw last. */
export function memoize<T>(compute: (key: string) => T): (key: string) => T {
  const results = new BoundedMap<string, T>(CAPACITY)
  return (key) => {
    const known = results.get(key)
    if (known !== undefined) return known
    const result = compute(key)
    if (key.length <= LONGEST_KEY) results.set(key, result)
    return result
  }
}
