const SLOTS = 4096
const KEY_BITS = 48n
const KEY_MASK = (1n << KEY_BITS) - 1n

/**
 * The last key that each `autoincrement` generator has given, which transactions that cannot see each other
 * must not give again. A collection that takes over a slot makes the other fall back on its stored state.
 */
export class KeyMarks {
  private readonly words: BigUint64Array

  static createMemory(): SharedArrayBuffer {
    return new SharedArrayBuffer(SLOTS * BigUint64Array.BYTES_PER_ELEMENT)
  }

  constructor(memory: SharedArrayBuffer) {
    this.words = new BigUint64Array(memory)
  }

  /** `owner` is a 32-bit hash of the collection. `next` gets the last key, or 0, and gives the new one. */
  advance(owner: number, next: (last: number) => number): number {
    const slot = owner & (SLOTS - 1)
    const tag = BigInt(owner >>> 16)
    for (;;) {
      const word = Atomics.load(this.words, slot)
      const key = next(word >> KEY_BITS === tag ? Number(word & KEY_MASK) : 0)
      const marked = (tag << KEY_BITS) | (BigInt(key) & KEY_MASK)
      if (Atomics.compareExchange(this.words, slot, word, marked) === word) return key
    }
  }
}
