const ENTRIES = 2 ** 15
const [VERSION, DATABASE, COLLECTION, NUMBER, POSITION] = [0, 1, 2, 3, 4]
const WORDS = 5
/** After the entries come counters of commits. Databases that share one only see each other's too. */
const COUNTERS = 256

/** Stands for a change to any number of documents. */
export const EVERY_POSITION = 0

/**
 * Tells all threads which documents the latest changes have touched. A collection numbers its changes as
 * part of the transaction, so a reader knows which of them its snapshot holds. A writer notes each change
 * before it commits. What a rollback leaves here is overwritten by the next writer, who takes the same numbers.
 */
export class Journal {
  private readonly words: Int32Array
  private readonly counter: number

  static createMemory(): SharedArrayBuffer {
    return new SharedArrayBuffer((ENTRIES * WORDS + COUNTERS) * Int32Array.BYTES_PER_ELEMENT)
  }

  constructor(
    memory: SharedArrayBuffer,
    private readonly database: number,
  ) {
    this.words = new Int32Array(memory)
    this.counter = ENTRIES * WORDS + (database % COUNTERS)
  }

  get commits(): number {
    return Atomics.load(this.words, this.counter)
  }

  countCommit(): number {
    return (Atomics.add(this.words, this.counter, 1) + 1) | 0
  }

  note(collection: number, number: number, position: number): void {
    const { words } = this
    const at = this.placeOf(collection, number)
    // The version is odd during a write. If a writer to another database is at this place, its entry wins.
    const version = Atomics.load(words, at + VERSION) & ~1
    if (Atomics.compareExchange(words, at + VERSION, version, version + 1) !== version) return
    words[at + DATABASE] = this.database
    words[at + COLLECTION] = collection
    words[at + NUMBER] = number
    words[at + POSITION] = position < 2 ** 31 ? position : EVERY_POSITION
    Atomics.store(words, at + VERSION, version + 2)
  }

  /** The positions of the changes after one number and up to another, if all are still known. */
  positions(collection: number, after: number, upTo: number): Set<number> | undefined {
    const positions = new Set<number>()
    for (let number = after + 1; number <= upTo; number++) {
      const at = this.placeOf(collection, number)
      const read = (word: number): number => Atomics.load(this.words, at + word)
      const version = read(VERSION)
      const isOurs =
        read(DATABASE) === (this.database | 0) &&
        read(COLLECTION) === (collection | 0) &&
        read(NUMBER) === (number | 0)
      const position = read(POSITION)
      if (!isOurs || position === EVERY_POSITION || version & 1 || read(VERSION) !== version) return undefined
      positions.add(position)
    }
    return positions
  }

  private placeOf(collection: number, number: number): number {
    const start = Math.imul(collection + Math.imul(this.database, 0x85ebca6b), 0x9e3779b1) >>> 17
    return ((start + number) & (ENTRIES - 1)) * WORDS
  }
}
