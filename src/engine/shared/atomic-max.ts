/** Raises a shared number to `value`, unless it is higher already. */
export function atomicMax(words: BigInt64Array, at: number, value: bigint): void {
  for (let seen = Atomics.load(words, at); seen < value; seen = Atomics.load(words, at)) {
    Atomics.compareExchange(words, at, seen, value)
  }
}
