const CAPACITY = 256
const LONGEST_KEY = 4096

/** Remembers the results of a pure function for the texts it saw last. */
export function memoize<T>(compute: (key: string) => T): (key: string) => T {
  const results = new Map<string, T>()
  return (key) => {
    const known = results.get(key)
    if (known !== undefined) return known
    const result = compute(key)
    if (results.size >= CAPACITY) results.clear()
    if (key.length <= LONGEST_KEY) results.set(key, result)
    return result
  }
}
