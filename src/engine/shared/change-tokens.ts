import { atomicMax } from './atomic-max.js'
import { hashName } from '../../values/hash.js'

const SLOTS = 2 ** 15
const LAST_COMMIT = SLOTS

/** Stands in for a collection's name in the token of a database's schema. */
export const SCHEMA = ''

/**
 * For each collection, the number of the last commit that changed it. Collections that share a slot only
 * see each other's changes too. A writer moves the token after its commit and before it lets go of the lock.
 */
export class ChangeTokens {
  private readonly words: BigInt64Array

  static createMemory(): SharedArrayBuffer {
    return new SharedArrayBuffer((SLOTS + 1) * BigInt64Array.BYTES_PER_ELEMENT)
  }

  constructor(memory: SharedArrayBuffer) {
    this.words = new BigInt64Array(memory)
  }

  get(database: number, collection: string): number {
    return Number(Atomics.load(this.words, slotOf(database, collection)))
  }

  /** A snapshot that begins after this call holds every commit up to the returned one. */
  lastCommit(): number {
    return Number(Atomics.load(this.words, LAST_COMMIT))
  }

  move(database: number, collections: Iterable<string>): void {
    const commit = this.nextCommit()
    for (const collection of collections) atomicMax(this.words, slotOf(database, collection), commit)
  }

  moveAll(): void {
    const commit = this.nextCommit()
    for (let slot = 0; slot < SLOTS; slot++) atomicMax(this.words, slot, commit)
  }

  private nextCommit(): bigint {
    return Atomics.add(this.words, LAST_COMMIT, 1n) + 1n
  }
}

const slotOf = (database: number, collection: string): number =>
  (hashName(collection) + Math.imul(database, 0x9e3779b1)) & (SLOTS - 1)
