import { arangoError } from '../../values/errors.js'

const SLOTS = 4096
const FREE_FAILURES = 10
const SECONDS_PER_FAILURE = 3

// The cells of a slot.
const PAID_OFF_AT = 0
const LAST_GUESS = 1

function hash(text: string, seed: number): number {
  let value = seed
  for (let index = 0; index < text.length; index++)
    value = Math.imul(value ^ text.charCodeAt(index), 16777619)
  return (value ^ (value >>> 15)) >>> 0
}

/**
 * Slows the guessing of passwords, for each pair of client address and user name, across all workers.
 * Each failure is a debt of a few seconds, and past a free allowance no password is looked at, not even
 * the right one. Repeating one wrong password costs nothing, so a stale client locks nobody out.
 */
export class LoginThrottle {
  readonly #cells: Uint32Array
  readonly #seed: number

  static allocate(): SharedArrayBuffer {
    const buffer = new SharedArrayBuffer((2 * SLOTS + 1) * Uint32Array.BYTES_PER_ELEMENT)
    new Uint32Array(buffer)[2 * SLOTS] = Math.random() * 2 ** 32
    return buffer
  }

  constructor(buffer: SharedArrayBuffer) {
    this.#cells = new Uint32Array(buffer)
    this.#seed = this.#cells[2 * SLOTS]!
  }

  /** Runs `logIn`, which gives undefined for wrong credentials, or throws if there were too many of those. */
  attempt<T>(address: string, user: string, secret: string, logIn: () => T | undefined): T | undefined {
    const slot = 2 * (hash(user, hash(address, this.#seed)) % SLOTS)
    const now = Math.floor(process.uptime())
    const paidOffAt = Atomics.load(this.#cells, slot + PAID_OFF_AT)
    if (paidOffAt - now > (FREE_FAILURES - 1) * SECONDS_PER_FAILURE) {
      const message = `too many failed logins: try again in ${SECONDS_PER_FAILURE} s`
      throw arangoError('HTTP_ENHANCE_YOUR_CALM', message, { status: 429 })
    }
    const result = logIn()
    if (result !== undefined) return result
    const guess = hash(secret, this.#seed)
    if (Atomics.exchange(this.#cells, slot + LAST_GUESS, guess) !== guess) {
      if (paidOffAt < now) Atomics.compareExchange(this.#cells, slot + PAID_OFF_AT, paidOffAt, now)
      Atomics.add(this.#cells, slot + PAID_OFF_AT, SECONDS_PER_FAILURE)
    }
    return undefined
  }
}
