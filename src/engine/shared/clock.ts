import { encodeRevision } from '../../values/revision.js'
import { atomicMax } from './atomic-max.js'

const TICK = 0
const REVISION = 1
const NEXT_EXPIRY = 2
const COUNTER_BITS = 20n
const COUNTER_MASK = (1n << COUNTER_BITS) - 1n

/** Rising numbers that no two threads share. */
export class Clock {
  private readonly words: BigInt64Array

  static createMemory(): SharedArrayBuffer {
    const memory = new SharedArrayBuffer(3 * BigInt64Array.BYTES_PER_ELEMENT)
    new BigInt64Array(memory)[TICK] = BigInt(Math.floor(Date.now() / 1000))
    return memory
  }

  constructor(memory: SharedArrayBuffer) {
    this.words = new BigInt64Array(memory)
  }

  /** A number for a key or an id. Ticks are not stored, so the caller names the last one that it kept. */
  tick(above: number): number {
    this.passTick(above)
    return Number(Atomics.add(this.words, TICK, 1n)) + 1
  }

  passTick(tick: number): void {
    atomicMax(this.words, TICK, BigInt(tick))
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
