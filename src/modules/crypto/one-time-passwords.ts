import { nowInSeconds } from '../../values/time.js'
import { constantEquals, hmac } from './hashes.js'

/** How many counts or time steps the token is ahead. */
type Match = { delta: number } | null

const DIGITS = 6

/** The counter-based password of RFC 4226. */
export function hotpGenerate(key: unknown, counter = 0): string {
  const message = Buffer.alloc(8)
  message.writeBigInt64BE(BigInt(counter))
  const digest = Buffer.from(hmac(key, message, 'sha1'), 'hex')
  const code = digest.readUInt32BE(digest.readUInt8(digest.length - 1) % 16) % 2 ** 31
  return String(code % 10 ** DIGITS).padStart(DIGITS, '0')
}

export function hotpVerify(token: unknown, key: unknown, counter = 0, window = 50): Match {
  for (let count = counter - window; count <= counter + window; count++) {
    if (constantEquals(token, hotpGenerate(key, count))) return { delta: count - counter }
  }
  return null
}

const stepsSinceEpoch = (step: number): number => Math.floor(nowInSeconds() / step)

/** The time-based password of RFC 6238. `step` is in seconds. */
export const totpGenerate = (key: unknown, step = 30): string => hotpGenerate(key, stepsSinceEpoch(step))

export const totpVerify = (token: unknown, key: unknown, step = 30, window = 6): Match =>
  hotpVerify(token, key, stepsSinceEpoch(step), window)
