import { blockFor } from '../values/time.js'

/** Seconds since 1970, to the microsecond. */
export const time = (): number => Math.round((performance.timeOrigin + performance.now()) * 1000) / 1e6

export function sleep(seconds: number): void {
  blockFor(seconds * 1000 || 0)
}
