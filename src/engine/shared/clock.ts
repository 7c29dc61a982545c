import { encodeRevision } from '../../values/revision.js'
import { atomicMax } from './atomic-max.js'
import { KeyMarks } from './key-marks.js'

const TICK = 0
const REVISION = 1
const NEXT_EXPIRY = 2
const COUNTER_BITS = 20n
const COUNTER_MASK = (1n << COUNTER_BITS) - 1n

/** Rising numbers that no two threads share. */
export class Clock {
  readonly keyMarks: KeyMarks
  private readonly words: BigInt64Array

  static createMemory(): SharedArrayBuffer {
    const memory = new SharedArrayBuffer(3 * BigInt64Array.BYTES_PER_ELEMENT)
    new BigInt64Array(memory)[TICK] = BigInt(Math.floor(Date.now() / 1000))
    return memory
  }

  /** Where other nodes take keys too, ticks leap by up to `maxLeap`, so that two seldom pick the same. */
  constructor(
    memory: SharedArrayBuffer,
    keyMarks: SharedArrayBuffer,
    private readonly maxLeap = 1,
  ) {
    this.words = new BigInt64Array(memory)
    this.keyMarks = new KeyMarks(keyMarks)
  }

  /** A number for a key. Ticks are not stored, so the caller names the last one that it kept. */
  tick(above: number): number {
    const leap = BigInt(1 + Math.floor(Math.random() * this.maxLeap))
    atomicMax(this.words, TICK, BigInt(above))
    return Number(Atomics.add(this.words, TICK, leap) + leap)
  }

  revision(): string {
    atomicMax(this.words, REVISION, BigInt(Date.now()) << COUNTER_BITS)
    const value = Atomics.add(this.words, REVISION, 1n)
    return encodeRevision(Number(value >> COUNTER_BITS), Number(value & COUNTER_MASK))
  }

  /** True for one caller in each period. */
  takeExpiryTurn(periodMs: number): boolean {
    const due = Atomics.load(this.words, NEXT_EXPIRY)
    const now = Date.now()
    return now >= due && Atomics.compareExchange(this.words, NEXT_EXPIRY, due, BigInt(now + periodMs)) === due
  }
}
